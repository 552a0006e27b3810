import { Bot, Cable, FileChartLine, FolderOpen, Folders } from "lucide-preact";
import type { RecentSource } from "../../../src/server/protocol/index.ts";
import {
  attempt,
  Button,
  formatDate,
  isHost,
  openPaths,
  openSource,
  runCommand,
  Section,
  useRequest,
} from "../../api.ts";
import { ADDRESS_LABEL, connectTo, SimulatorButton, useAddress } from "./connect.tsx";

function Connect() {
  const [address, onInput] = useAddress();
  return (
    <form
      class="column"
      onSubmit={(event) => {
        event.preventDefault();
        void attempt(() => connectTo(address));
      }}
    >
      <input
        aria-label={ADDRESS_LABEL}
        placeholder={ADDRESS_LABEL}
        required
        spellcheck={false}
        value={address}
        onInput={onInput}
      />
      <div class="row">
        <Button kind="primary" type="submit" icon={Cable}>
          Connect
        </Button>
        <SimulatorButton />
      </div>
    </form>
  );
}

async function reopen({ kind, location, isFolder }: RecentSource): Promise<void> {
  if (isFolder) return openPaths([location], false);
  await openSource({ kind, location });
}

function Recents() {
  const recents = useRequest("recents", null).result ?? [];
  return (
    <Section title="Recent sources">
      {recents.length === 0 && <p class="muted">The robots and logs that you open will be listed here.</p>}
      <ul class="list">
        {recents.slice(0, 8).map((recent) => (
          <li key={recent.kind + recent.location}>
            <button
              type="button"
              class="list-row"
              title={recent.location}
              onClick={() => attempt(() => reopen(recent))}
            >
              {recent.isFolder ? (
                <Folders size={15} />
              ) : recent.kind === "log" ? (
                <FileChartLine size={15} />
              ) : (
                <Cable size={15} />
              )}
              <span class="grow ellipsis">
                {recent.name}
                {recent.joins && <span class="muted">{` and ${recent.joins.length} more, joined`}</span>}
              </span>
              <span class="muted">{formatDate(recent.openedAt)}</span>
            </button>
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function Start() {
  if (!isHost.value) {
    return (
      <Section title="Nothing is open yet">
        <p class="muted">This page shows the robot or the log that is open on the computer that shares it.</p>
      </Section>
    );
  }
  return (
    <>
      <div class="welcome-start">
        <Section title="Connect to a robot">
          <p class="muted">Watch it live. Every sample is recorded as it arrives.</p>
          <Connect />
        </Section>
        <Section title="Open a log">
          <p class="muted">
            From the robot, the Driver Station, REV or CTRE, or a CSV file, of any size. A folder lists its matches. You
            can also drop either on this window.
          </p>
          <div class="row wrap">
            <Button icon={FolderOpen} onClick={() => runCommand("open-log")}>
              Open a log…
            </Button>
            <Button icon={Folders} onClick={() => runCommand("open-folder")}>
              Open a folder…
            </Button>
          </div>
        </Section>
        <Section title="No robot at hand?">
          <p class="muted">A simulated swerve robot plays a match on this computer, with something already plotted.</p>
          <div>
            <Button icon={Bot} onClick={() => runCommand("demo")}>
              Start the demo robot
            </Button>
          </div>
        </Section>
      </div>
      <Recents />
    </>
  );
}
