import { Bot, Cable, FileChartLine, FolderOpen, Folders } from "lucide-preact";
import { attempt, Button, formatDate, isHost, openSource, runCommand, Section, useRequest } from "../../api.ts";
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

function Recents() {
  const recents = useRequest("recents", null).result ?? [];
  return (
    <Section title="Recent sources">
      {recents.length === 0 && <p class="muted">The robots and logs that you open will be listed here.</p>}
      <ul class="list">
        {recents.slice(0, 8).map(({ kind, location, name, openedAt }) => (
          <li key={kind + location}>
            <button
              type="button"
              class="list-row"
              title={location}
              onClick={() => attempt(() => openSource({ kind, location }))}
            >
              {kind === "log" ? <FileChartLine size={15} /> : <Cable size={15} />}
              <span class="grow ellipsis">{name}</span>
              <span class="muted">{formatDate(openedAt)}</span>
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
