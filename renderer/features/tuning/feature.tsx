import { computed } from "@preact/signals";
import { Lock, LockOpen, Pencil } from "lucide-preact";
import { useState } from "preact/hooks";
import type { ChannelSummary } from "../../../src/server/protocol/index.ts";
import type {} from "../../../src/server/protocol/tuning.ts";
import {
  activeSourceId,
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
  toast,
} from "../../api.ts";
import "./tuning.css";

const TUNABLE_TYPES = ["boolean", "double", "float", "int64", "string"];

const isOffered = computed(() => isHost.value && link.value !== undefined && robotId.value === activeSourceId.value);
const isOnField = computed(() => link.value?.onField === true);
const isUnlocked = computed(() => isOffered.value && link.value?.tuningIsUnlocked === true);

/** A whole topic of a plain type: a member of a struct cannot be set alone. */
const tunableChannel = ({ path, channel }: SignalRow): ChannelSummary | undefined =>
  channel?.name === path && path.startsWith("NT:") && TUNABLE_TYPES.includes(channel.type) ? channel : undefined;

async function setUnlocked(unlocked: boolean): Promise<void> {
  await request("setTuning", { source: robotId.value ?? -1, unlocked });
  await refreshLink();
}

const UnlockDialog = () => (
  <Dialog title="Unlock tuning" submit="Unlock" onSubmit={() => setUnlocked(true)}>
    <p>
      Numbers, booleans and strings in the signal list become editable. What you enter goes to the robot at once, and
      can make it move.
    </p>
    <p class="muted">Tuning locks again on a competition field.</p>
  </Dialog>
);

const switchLock = () => (isUnlocked.value ? setUnlocked(false) : openDialog(<UnlockDialog />));

async function send({ name, type }: ChannelSummary, text: string): Promise<void> {
  const { held } = await request("tune", { source: robotId.value ?? -1, channel: name, text });
  const topic = name.slice("NT:".length);
  const asNumber = (value: string) => (type === "float" ? Math.fround(Number(value)) : Number(value));
  const isNumeric = type !== "string" && type !== "boolean";
  if (held === undefined) toast(`Sent ${text} to ${topic}. The robot keeps no value of it to read back.`);
  else if (isNumeric ? asNumber(held) === asNumber(text) : held === text) toast(`${topic} is now ${held}`);
  else toast(`${topic} is ${held}, not ${text}: the robot did not keep the new value.`, "warning");
}

/** The tree would take these for its own: Enter and a double click plot the row. */
const keep = (event: Event) => event.stopPropagation();

function ValueEditor({ channel, text }: { channel: ChannelSummary; text: string }) {
  const [draft, setDraft] = useState<string>();
  const label = `Set ${channel.name}`;
  if (channel.type === "boolean") {
    const flip = (event: Event) => {
      event.preventDefault();
      event.stopPropagation();
      void attempt(() => send(channel, String(text !== "true")));
    };
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={text === "true"}
        onClick={flip}
        onDblClick={keep}
        onKeyDown={keep}
      />
    );
  }
  // Only Enter sends: leaving the field must never move a robot.
  const onKeyDown = (event: KeyboardEvent) => {
    event.stopPropagation();
    if (event.key === "Escape") setDraft(undefined);
    if (event.key !== "Enter" || draft === undefined) return;
    void attempt(() => send(channel, draft).then(() => setDraft((now) => (now === draft ? undefined : now))));
  };
  return (
    <input
      class={`tuning-value number ${draft === undefined || draft === text ? "" : "edited"}`}
      aria-label={label}
      title="Enter sends it to the robot"
      spellcheck={false}
      value={draft ?? text}
      onFocus={(event) => event.currentTarget.select()}
      onInput={(event) => setDraft(event.currentTarget.value)}
      onBlur={() => setDraft(undefined)}
      onKeyDown={onKeyDown}
      onClick={keep}
      onDblClick={keep}
      onPointerDown={keep}
    />
  );
}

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
    const channel = isUnlocked.value ? tunableChannel(row) : undefined;
    return channel && <ValueEditor key={channel.name} channel={channel} text={value?.text ?? ""} />;
  },
} satisfies Feature;
