import "./joysticks.css";
import { useComputed } from "@preact/signals";
import { Gamepad2, X } from "lucide-preact";
import { Button, channels, Empty, IconButton, isFrom2027, type PanelProps, Select, useStructures } from "../../api.ts";
import { Gamepad } from "./gamepad.tsx";
import { type Joystick, joystickOf } from "./joystick.ts";
import { type Layout, layoutNamed } from "./layouts.ts";
import { JOYSTICK_PATH, type JoysticksState, type LayoutName } from "./state.ts";

const LAYOUTS: [LayoutName, string][] = [
  ["xbox", "Xbox"],
  ["playstation", "PlayStation"],
  ["numbers", "Numbers only"],
];

/** By port. A log may hold a joystick twice, and then the folder with the most samples is taken. */
function foldersInSource(): Map<number, string> {
  const samples = new Map<string, { port: number; count: number }>();
  for (const { name, count } of channels.value.channels) {
    const [, folder, port] = JOYSTICK_PATH.exec(name) ?? [];
    if (folder) samples.set(folder, { port: Number(port), count: count + (samples.get(folder)?.count ?? 0) });
  }
  const sorted = [...samples].sort(([, a], [, b]) => a.port - b.port || a.count - b.count);
  return new Map(sorted.map(([folder, { port }]) => [port, folder]));
}

const spoken = (name: string): string =>
  name.replace(/[A-Z][a-z]+/, (word) => word.toLowerCase()).replace(/^(left|right)/, "$1 ");

function Numbers({ joystick, layout }: { joystick: Joystick; layout?: Layout }) {
  const labelOf = (number: number) => layout?.labels[layout.buttons[number - (joystick.isFrom2027 ? 0 : 1)]];
  return (
    <div class="joystick-numbers present-picture">
      <ul class="joystick-buttons" aria-label="Buttons">
        {[...joystick.buttons].map(([number, isDown]) => (
          <li
            key={number}
            class={isDown ? "number on" : "number"}
            title={labelOf(number)}
            aria-label={`${number}${isDown ? " pressed" : ""}`}
          >
            {number}
          </li>
        ))}
      </ul>
      <ul class="joystick-axes" aria-label="Axes and hats">
        {[...joystick.axes].map(([number, value]) => {
          const share = Math.min(Math.max(value, -1), 1) * 50 || 0;
          return (
            <li key={number}>
              <span class="muted">
                Axis {number} {spoken(layout?.axes[number] ?? "")}
              </span>
              <span class="joystick-bar">
                <span style={{ left: `${50 + Math.min(share, 0)}%`, width: `${Math.abs(share)}%` }} />
              </span>
              <span class="number" title={String(value)}>
                {value.toFixed(3)}
              </span>
            </li>
          );
        })}
        {[...joystick.hats].map(([number, { logged, directions }]) => (
          <li key={`hat ${number}`}>
            <span class="muted">Hat {number}</span>
            <span>{directions.join(" and ") || "centred"}</span>
            <span class="number">{logged}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function JoysticksPanel({ state, update }: PanelProps<JoysticksState>) {
  const folders = useComputed(foldersInSource).value;
  const isLater = useComputed(isFrom2027).value;
  const answers = useStructures([...folders.values()]);
  const answerOf = (port: number) => answers[[...folders.keys()].indexOf(port)];
  const joystickAt = (port: number) => {
    const answer = answerOf(port);
    return answer && "value" in answer ? joystickOf(answer.value, isLater) : undefined;
  };
  const plugged = [...folders.keys()].filter(joystickAt);
  const ports = state.ports.length > 0 ? state.ports : plugged;
  const showPorts = (chosen: number[]) => update((old) => ({ ...old, ports: chosen }));

  if (ports.length === 0) {
    const failure = answers.find((answer) => answer && "error" in answer && !answer.absent);
    return folders.size > 0 ? (
      <Empty icon={Gamepad2} title="No joystick at this time">
        {failure && "error" in failure ? failure.error : "None is plugged in, or none has been logged yet."}
      </Empty>
    ) : (
      <Empty icon={Gamepad2} title="This source has no joysticks">
        AdvantageKit logs them. With DataLogManager, call DriverStation.startDataLog, and open the robot's own log.
      </Empty>
    );
  }
  return (
    <div class="joysticks scroll">
      {ports.map((port) => {
        const joystick = joystickAt(port);
        const layoutName = state.layouts[port] ?? joystick?.likelyLayout ?? "numbers";
        const layout = joystick && layoutNamed(layoutName, joystick.isFrom2027);
        return (
          <article key={port} aria-label={`Port ${port}`}>
            <header class="row">
              <strong>Port {port}</strong>
              <span class="muted grow ellipsis">{joystick?.name}</span>
              <Select
                label={`Layout of port ${port}`}
                value={layoutName}
                options={LAYOUTS}
                onChange={(name) => update((old) => ({ ...old, layouts: { ...old.layouts, [port]: name } }))}
              />
              {ports.length > 1 && (
                <IconButton
                  icon={X}
                  label={`Hide port ${port}`}
                  onClick={() => showPorts(ports.filter((other) => other !== port))}
                />
              )}
            </header>
            {joystick && layout && <Gamepad joystick={joystick} layout={layout} />}
            {joystick ? (
              <Numbers joystick={joystick} layout={layout} />
            ) : (
              <p class="muted">
                {answerOf(port) || !folders.has(port) ? "Nothing is plugged in." : "No value at this time."}
              </p>
            )}
          </article>
        );
      })}
      {plugged.some((port) => !ports.includes(port)) && (
        <div>
          <Button onClick={() => showPorts([])}>Show every joystick</Button>
        </div>
      )}
    </div>
  );
}
