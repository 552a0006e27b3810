// Where a team says, once, which signal is its battery and what each power channel feeds.
import { useState } from "preact/hooks";
import type { Result } from "../../../src/server/protocol/index.ts";
import type {} from "../../../src/server/protocol/roles.ts";
import { activeSourceId, Dialog, Field, openDialog, request, rolesOf } from "../../api.ts";
import { checkAgain } from "./report.ts";

/** Of the largest power hub. */
const MOST_CHANNELS = 24;

function RobotDialog({ source, roles: { paths, robot } }: { source: number; roles: Result<"roles"> }) {
  const [battery, setBattery] = useState(robot.battery ?? "");
  const [labels, setLabels] = useState(robot.channels);

  async function save(): Promise<void> {
    const path = battery.trim() || undefined;
    if (path && path !== robot.battery) {
      const found = await request("expand", { source, pattern: path, limit: 2 });
      if (found.length !== 1 || path.includes("*")) throw new Error(`This source has no single signal ${path}`);
    }
    const channels = Object.fromEntries(Object.entries(labels).filter(([, label]) => label.trim() !== ""));
    await request("setTeamRobot", { robot: { version: 1, battery: path, channels } });
    checkAgain();
    await rolesOf(source);
  }

  const found = paths.battery[0] ? `In this source it is ${paths.battery[0]}.` : "None was found in this source.";
  return (
    <Dialog title="Your robot" wide submit="Save" onSubmit={save}>
      <Field label="The battery's voltage" hint={`Leave it empty to have it found in each log. ${found}`}>
        <input list="battery-paths" value={battery} onInput={(event) => setBattery(event.currentTarget.value)} />
      </Field>
      <datalist id="battery-paths">
        {paths.battery.map((path) => (
          <option key={path} value={path} />
        ))}
      </datalist>
      <fieldset class="channel-labels">
        <legend>What each power channel feeds</legend>
        {Array.from({ length: paths.powerChannel.length || MOST_CHANNELS }, (_, channel) => (
          <label key={channel} class="row">
            <span class="number muted">{channel}</span>
            <input
              class="grow"
              aria-label={`Channel ${channel}`}
              maxLength={80}
              value={labels[channel] ?? ""}
              onInput={({ currentTarget: { value } }) => setLabels((old) => ({ ...old, [channel]: value }))}
            />
          </label>
        ))}
      </fieldset>
    </Dialog>
  );
}

export async function editRobot(): Promise<void> {
  const source = activeSourceId.value;
  if (source !== undefined) openDialog(<RobotDialog source={source} roles={await request("roles", { source })} />);
}
