import { computed } from "@preact/signals";
import { Lock, LockOpen, Pencil } from "lucide-preact";
import type { ChannelSummary } from "../../../src/server/protocol/index.ts";
import {
  activeLink,
  attempt,
  Button,
  Dialog,
  type Feature,
  isHost,
  link,
  openDialog,
  refreshLink,
  request,
  robotId,
  type SignalRow,
} from "../../api.ts";
import { ValueEditor } from "./value-editor.tsx";
import "./tuning.css";

const TUNABLE_TYPES = ["boolean", "double", "float", "int64", "string"];

const isOffered = computed(() => isHost.value && activeLink.value !== undefined);
const isOnField = computed(() => link.value?.onField === true);
const isUnlocked = computed(() => isOffered.value && link.value?.tuningIsUnlocked === true);

function isImmutable({ metadata }: ChannelSummary): boolean {
  try {
    return JSON.parse(metadata).properties.mutable === false;
  } catch {
    return false;
  }
}

/** A whole topic of a plain type: a member of a struct cannot be set alone. One such as `.type` is no setting. */
function tunableChannel({ path, channel }: SignalRow): ChannelSummary | undefined {
  if (channel?.name !== path || !path.startsWith("NT:") || /\/\.[^/]*$/.test(path)) return undefined;
  return TUNABLE_TYPES.includes(channel.type) && !isImmutable(channel) ? channel : undefined;
}

/** A field has one line, and a long text arrives cut short. Editing either would send back less than the robot has. */
const fitsAField = (text = ""): boolean => !/[\r\n]/.test(text) && !(text.length > 1000 && text.endsWith("…"));

async function setUnlocked(unlocked: boolean): Promise<void> {
  await request("setTuning", { source: robotId.value ?? -1, unlocked });
  await refreshLink();
}

const UnlockDialog = () => (
  <Dialog title="Unlock tuning" submit="Unlock" onSubmit={() => setUnlocked(true)}>
    <p>
      Numbers, booleans and strings in the signal list become editable. A value goes to the robot when you click Send,
      and can make it move.
    </p>
    <p class="muted">Tuning locks again on a competition field.</p>
  </Dialog>
);

const switchLock = () => (isUnlocked.value ? setUnlocked(false) : openDialog(<UnlockDialog />));

const TuningLock = () =>
  isOffered.value && (
    <Button
      kind="quiet"
      icon={isUnlocked.value ? LockOpen : Lock}
      pressed={isUnlocked.value}
      disabled={isOnField.value}
      title={isOnField.value ? "Tuning is locked on a competition field" : "Edit values on the robot"}
      onClick={() => attempt(switchLock)}
    >
      {isUnlocked.value ? "Tuning unlocked" : "Tuning locked"}
    </Button>
  );

export default {
  statusBar: TuningLock,
  commands: [
    {
      id: "tuning",
      title: "Unlock or lock tuning",
      icon: LockOpen,
      available: () => isOffered.value && !isOnField.value,
      run: switchLock,
    },
  ],
  rowActions: (row) =>
    isOffered.value && !isUnlocked.value && tunableChannel(row)
      ? [{ label: "Unlock tuning to edit…", icon: Pencil, disabled: isOnField.value, run: switchLock }]
      : [],
  rowEditor(row, value) {
    const channel = isUnlocked.value && fitsAField(value?.text) ? tunableChannel(row) : undefined;
    return channel && <ValueEditor key={channel.name} channel={channel} text={value?.text ?? ""} />;
  },
} satisfies Feature;
