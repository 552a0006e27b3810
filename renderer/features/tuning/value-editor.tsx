// On the Driver Station's laptop, Enter disables the robot and Space stops it, whichever window has the focus.
// So no key sends a value, and neither does leaving the field: only the button.
import { useState } from "preact/hooks";
import type { ChannelSummary } from "../../../src/server/protocol/index.ts";
import type { Tuned } from "../../../src/server/protocol/tuning.ts";
import {
  activeSource,
  attempt,
  Button,
  channels,
  request,
  revisionAt,
  robotId,
  toast,
  useAnswer,
  usePathsOnScreen,
} from "../../api.ts";

const MOST_OPTIONS = 500;

function report(topic: string, text: string, { outcome, held }: Tuned): void {
  if (outcome === "taken") toast(`The robot took it: ${topic} is now ${held}`);
  else if (outcome === "sent") toast(`Sent ${text} to ${topic}. The robot does not show whether its program uses it.`);
  else toast(`${topic} is ${held || "empty"}, not ${text}: the robot has not taken it.`, "warning");
}

async function askOptions({ source, list }: { source: number; list: string }): Promise<string[]> {
  const paths = await request("expand", { source, pattern: list, limit: MOST_OPTIONS });
  return (await request("values", { source, paths })).flatMap((value) => value?.text ?? []);
}

/** The channel that lists a chooser's options: from 2027, and until 2026. */
function optionsListOf({ name, type }: ChannelSummary): string | undefined {
  const list = name.replace(/\/(selected\/(value|tune)|selected|active)$/, "/options");
  return type === "string" && list !== name && channels.value.channels.some((other) => other.name === list)
    ? list
    : undefined;
}

interface FieldProps {
  label: string;
  value: string;
  onChange(value: string): void;
}

function Chooser({ list, label, value, onChange }: FieldProps & { list: string }) {
  usePathsOnScreen([list]);
  const options =
    useAnswer(askOptions, { source: robotId.value ?? -1, list }, revisionAt(activeSource.value)).result ?? [];
  return (
    <select
      class="tuning-value"
      aria-label={label}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
    >
      {!options.includes(value) && (
        <option value={value} disabled>
          {value || "(default)"}
        </option>
      )}
      {options.map((option) => (
        <option key={option} value={option}>
          {option}
        </option>
      ))}
    </select>
  );
}

function ValueField({ channel, ...field }: FieldProps & { channel: ChannelSummary }) {
  const { label, value, onChange } = field;
  const list = optionsListOf(channel);
  if (list) return <Chooser list={list} {...field} />;
  return channel.type === "boolean" ? (
    <input
      type="checkbox"
      aria-label={label}
      checked={value === "true"}
      onChange={(event) => onChange(String(event.currentTarget.checked))}
    />
  ) : (
    <input
      class="tuning-value number"
      aria-label={label}
      spellcheck={false}
      value={value}
      onFocus={(event) => event.currentTarget.select()}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}

/** The tree would take these for its own. */
const keep = (event: Event) => event.stopPropagation();

export function ValueEditor({ channel, text }: { channel: ChannelSummary; text: string }) {
  const [draft, setDraft] = useState<string>();
  const [isSending, setSending] = useState(false);

  async function send(value: string): Promise<void> {
    setSending(true);
    await attempt(async () => {
      const tuned = await request("tune", { source: robotId.value ?? -1, channel: channel.name, text: value });
      report(channel.name.slice("NT:".length), value, tuned);
      setDraft((now) => (now === value ? undefined : now));
    });
    setSending(false);
  }

  function onKeyDown(event: KeyboardEvent): void {
    keep(event);
    if (event.key === "Escape") setDraft(undefined);
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: only keeps its controls' events from the tree
    <span
      class={draft === undefined ? "tuning present-picture" : "tuning edited"}
      onKeyDown={onKeyDown}
      onClick={keep}
      onPointerDown={keep}
    >
      <ValueField channel={channel} label={`Set ${channel.name}`} value={draft ?? text} onChange={setDraft} />
      {draft !== undefined && (
        <Button
          kind="primary"
          disabled={isSending}
          title="Send this value to the robot. Esc discards it"
          onClick={() => send(draft)}
        >
          Send
        </Button>
      )}
    </span>
  );
}
