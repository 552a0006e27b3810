import { CircleDot, DatabaseZap, Disc3, HardDriveDownload, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import type { RecordingsReport } from "../../../src/server/protocol/live.ts";
import {
  attempt,
  Button,
  closeDialog,
  Dialog,
  type Feature,
  Field,
  formatBytes,
  formatDate,
  IconButton,
  isHost,
  Notice,
  openDialog,
  openSource,
  request,
  runCommand,
  Section,
  usePulse,
  useRequest,
} from "../../api.ts";
import { CacheDialog } from "./cache-dialog.tsx";
import "./recordings.css";

type Recording = RecordingsReport["recordings"][number];

const ON_FIRST_SCREEN = 5;

function useRecordings(everyMs = 3000): [RecordingsReport | undefined, refresh: () => void] {
  const [pulse, refresh] = usePulse(everyMs);
  return [useRequest("recordings", isHost.value ? null : undefined, pulse).result, refresh];
}

const usage = ({ totalBytes, budget }: RecordingsReport): string =>
  `${formatBytes(totalBytes)} of ${formatBytes(budget.bytes)} used`;

/** The event and match from a recording's name, since its date is shown better in the user's own form. */
function titleOf({ name }: Recording): string {
  const [, day, time, match] = /^Pitscope_([\d-]{10})_([\d-]{8})(?:-\d+)?(?:_(.+))?\.wpilog$/.exec(name) ?? [];
  if (!day) return name;
  const started = formatDate(new Date(`${day}T${time.replaceAll("-", ":")}`).getTime());
  return match ? `${match.replaceAll("_", " ")} · ${started}` : started;
}

function RecordingButton({ recording }: { recording: Recording }) {
  const open = () => openSource({ kind: "log", location: recording.path }).then(closeDialog);
  return (
    <button type="button" class="list-row grow" title={recording.path} onClick={() => attempt(open)}>
      {recording.isBeingWritten ? <CircleDot size={15} class="error" /> : <Disc3 size={15} class="muted" />}
      <span class="grow ellipsis">{titleOf(recording)}</span>
      <span class="muted number">{formatBytes(recording.bytes)}</span>
    </button>
  );
}

function DeletableRecording({ recording, onDeleted }: { recording: Recording; onDeleted(): void }) {
  const [isAsking, setAsking] = useState(false);
  const remove = () => request("deleteRecording", { name: recording.name }).then(onDeleted);
  return (
    <li class="row">
      <RecordingButton recording={recording} />
      {isAsking ? (
        <>
          <Button kind="danger" onClick={() => attempt(remove)}>
            Delete for good
          </Button>
          <Button onClick={() => setAsking(false)}>Keep</Button>
        </>
      ) : (
        <IconButton
          icon={Trash2}
          label={`Delete ${recording.name}`}
          disabled={recording.isBeingWritten}
          onClick={() => setAsking(true)}
        />
      )}
    </li>
  );
}

function RecordingsForm({ report, refresh }: { report: RecordingsReport; refresh(): void }) {
  const [gigabytes, setGigabytes] = useState(String(report.budget.bytes / 1e9));
  const [deletesOldest, setDeletesOldest] = useState(report.budget.deletesOldest);
  const bytes = Math.round(Number(gigabytes) * 1e9);
  const save = () => request("setRecordingBudget", { bytes, deletesOldest });
  return (
    <Dialog title="Recordings" wide submit="Save" submitDisabled={!(bytes > 0)} onSubmit={save}>
      <p class="muted">
        {usage(report)} in {report.folder}
      </p>
      {report.warning && <Notice kind="warning">{report.warning}</Notice>}
      <div class="row recordings-budget">
        <Field label="Budget in GB">
          <input inputMode="decimal" value={gigabytes} onInput={(event) => setGigabytes(event.currentTarget.value)} />
        </Field>
        <label class="row">
          <input
            type="checkbox"
            checked={deletesOldest}
            onChange={(event) => setDeletesOldest(event.currentTarget.checked)}
          />
          Delete the oldest recordings to stay within it
        </label>
      </div>
      {deletesOldest && bytes > 0 && report.totalBytes > bytes && (
        <Notice kind="warning">
          Saving deletes about {formatBytes(report.totalBytes - bytes)} of recordings at once.
        </Notice>
      )}
      <ul class="list scroll">
        {report.recordings.map((recording) => (
          <DeletableRecording key={recording.name} recording={recording} onDeleted={refresh} />
        ))}
      </ul>
    </Dialog>
  );
}

function RecordingsDialog() {
  const [report, refresh] = useRecordings();
  return report ? <RecordingsForm report={report} refresh={refresh} /> : null;
}

const showRecordings = () => openDialog(<RecordingsDialog />);

function RecordingsSection() {
  const [report] = useRecordings();
  if (!report) return null;
  return (
    <Section title="Recordings">
      {report.warning && <Notice kind="warning">{report.warning}</Notice>}
      {report.recordings.length === 0 ? (
        <p class="muted">Every connection to a robot is recorded, and will be listed here.</p>
      ) : (
        <ul class="list">
          {report.recordings.slice(0, ON_FIRST_SCREEN).map((recording) => (
            <li key={recording.name}>
              <RecordingButton recording={recording} />
            </li>
          ))}
        </ul>
      )}
      <div class="row wrap">
        <Button onClick={showRecordings}>Manage…</Button>
        <Button icon={HardDriveDownload} onClick={() => runCommand("fetch-logs")}>
          Fetch robot logs…
        </Button>
        <small class="muted">{usage(report)}</small>
      </div>
    </Section>
  );
}

function BudgetWarning() {
  const [report] = useRecordings(10_000);
  return report?.warning ? (
    <Button kind="quiet" icon={Disc3} title={report.warning} onClick={showRecordings}>
      <span class="warning">Space for recordings is low</span>
    </Button>
  ) : null;
}

export default {
  welcome: RecordingsSection,
  statusBar: BudgetWarning,
  commands: [
    {
      id: "recordings",
      title: "Recordings…",
      icon: Disc3,
      inMenu: true,
      available: () => isHost.value,
      run: showRecordings,
    },
    {
      id: "cache",
      title: "Cache…",
      icon: DatabaseZap,
      inMenu: true,
      available: () => isHost.value,
      run: () => openDialog(<CacheDialog />),
    },
  ],
} satisfies Feature;
