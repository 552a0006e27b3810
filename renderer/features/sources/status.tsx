import { TriangleAlert } from "lucide-preact";
import type { SourceStatus } from "../../../src/server/protocol/index.ts";
import {
  activeSource,
  channels,
  counted,
  Dialog,
  engineState,
  formatBytes,
  Notice,
  openDialog,
  session,
  sources,
} from "../../api.ts";

export const LINK_STATES = {
  connecting: { tone: "warning", text: "Connecting" },
  connected: { tone: "good", text: "Connected" },
  lost: { tone: "error", text: "Link lost" },
};

function allWarnings(): string[] {
  const several = sources.value.length > 1;
  const activeFirst = sources.value.toSorted(
    (a, b) => Number(b === activeSource.value) - Number(a === activeSource.value),
  );
  return activeFirst.flatMap(({ name, warnings }) => warnings.map((text) => (several ? `${name}: ${text}` : text)));
}

const WarningsDialog = () => (
  <Dialog wide title="Warnings">
    {allWarnings().map((text) => (
      <Notice key={text} kind="warning">
        {text}
      </Notice>
    ))}
  </Dialog>
);

function Link({ source }: { source: SourceStatus }) {
  if (!source.link || engineState.value === "lost") return null;
  const { tone, text } = LINK_STATES[source.link.state];
  return (
    <span class="row status-link" role="status" title={`${source.name}: ${source.link.detail}`}>
      <span class={`dot ${tone}`} />
      <span class={tone}>{text}</span>
      <span class="ellipsis">{source.link.detail.replace(new RegExp(`^${text}:? `), "")}</span>
    </span>
  );
}

export function SourceStatusItems() {
  const source = activeSource.value;
  const warnings = allWarnings();
  return (
    <>
      {session.value?.role === "viewer" && <span class="badge">View only</span>}
      {sources.value.map((each) => (
        <Link key={each.id} source={each} />
      ))}
      {source?.progress !== undefined && (
        <span class="row number">
          <progress aria-label="Reading the log" value={source.progress} />
          {`Reading ${Math.floor(source.progress * 100)}%`}
        </span>
      )}
      {source?.onDisk === "growing" && <span class="badge">Still being written</span>}
      {source ? (
        <span class="number status-counts">
          {[
            counted(channels.value.channels.length, "channel"),
            counted(source.records, "sample"),
            formatBytes(source.bytes),
          ].join(" · ")}
        </span>
      ) : (
        <span>{session.value && `Pitscope ${session.value.version}`}</span>
      )}
      <span class="grow row">
        {warnings.length > 0 && (
          <button type="button" class="row warning status-warnings" onClick={() => openDialog(<WarningsDialog />)}>
            <TriangleAlert size={13} />
            <strong>{counted(warnings.length, "warning")}</strong>
            <span class="ellipsis">{warnings[0]}</span>
          </button>
        )}
      </span>
    </>
  );
}
