import { ChevronLeft, ChevronRight, FastForward, Lock, LockOpen, Pause, Play, Rewind } from "lucide-preact";
import { activeModes, attempt, Button, cursorUs, formatTime, IconButton, MODE_NAMES, timeUnit } from "../../api.ts";
import { usePanelKeys } from "./keys.ts";
import type { Playhead } from "./playhead.ts";

const SKIP_S = 5;

/** As a video player shows it: 1:07.25. */
function clockText(seconds: number): string {
  const hundredths = Math.round(seconds * 100);
  return `${Math.floor(hundredths / 6000)}:${((hundredths % 6000) / 100).toFixed(2).padStart(5, "0")}`;
}

function Position({ playhead }: { playhead: Playhead }) {
  const duration = playhead.duration.value ?? 0;
  const seconds = Math.min(Math.max(playhead.seconds.value, 0), duration);
  return (
    <>
      <input
        class="video-position"
        type="range"
        aria-label="Place in the video"
        aria-valuetext={clockText(seconds)}
        max={Number.isFinite(duration) ? duration : seconds + 60}
        step="any"
        value={seconds}
        onInput={(event) => playhead.goTo(event.currentTarget.valueAsNumber)}
      />
      <span class="number muted">{clockText(seconds)}</span>
    </>
  );
}

/** What is easiest to see in a video: the robot starting to move. In the pit, a match's log may begin with tests. */
function landmark(): { name: string; timeUs: number } | undefined {
  const enabled = activeModes.value.filter(({ mode }) => mode !== "disabled");
  const autos = enabled.filter(({ mode }) => mode === "autonomous");
  const nearest = autos.findLast(({ fromUs }) => fromUs <= (cursorUs.value ?? Infinity)) ?? autos[0] ?? enabled[0];
  return nearest && { name: MODE_NAMES[nearest.mode].toLowerCase(), timeUs: nearest.fromUs };
}

interface Props {
  id: string;
  playhead: Playhead;
  remember(startUs: number): Promise<void>;
}

function Aligning({ playhead, lockAt }: { playhead: Playhead; lockAt(timeUs: number | undefined): Promise<void> }) {
  const moment = landmark();
  return (
    <div class="video-aligning row wrap">
      <span>Find a moment in the video. This frame is at:</span>
      {moment && (
        <Button
          kind="primary"
          title={`${formatTime(moment.timeUs)} ${timeUnit.value}`}
          onClick={() => attempt(() => lockAt(moment.timeUs))}
        >
          The start of {moment.name}
        </Button>
      )}
      <Button title="↑ or ↓" onClick={() => attempt(() => lockAt(cursorUs.value))}>
        The cursor
      </Button>
      {playhead.startUs.value !== undefined && (
        <Button kind="quiet" onClick={() => playhead.relock()}>
          Cancel
        </Button>
      )}
    </div>
  );
}

/** The keys are AdvantageScope's. */
export function Controls({ id, playhead, remember }: Props) {
  const isLocked = playhead.lockedUs.value !== undefined;
  const isPlaying = playhead.isPlaying.value;
  async function lockAt(timeUs: number | undefined): Promise<void> {
    if (timeUs === undefined)
      throw new Error("Click the timeline or a plot first, at the moment that the video shows.");
    await playhead.lockAt(timeUs, remember);
  }
  const toggleLock = () => (isLocked ? playhead.unlock() : lockAt(cursorUs.value));
  const keys = {
    ArrowLeft: () => playhead.step(-1),
    ArrowRight: () => playhead.step(1),
    ArrowUp: toggleLock,
    ArrowDown: toggleLock,
    ",": () => playhead.skip(-SKIP_S),
    ".": () => playhead.skip(SKIP_S),
    "/": () => playhead.togglePlay(),
  };
  usePanelKeys(id, keys);
  return (
    <>
      <div class="video-controls">
        <IconButton icon={Rewind} label={`Back ${SKIP_S} s (,)`} onClick={keys[","]} />
        <IconButton icon={ChevronLeft} label="Previous frame (←)" onClick={keys.ArrowLeft} />
        <IconButton
          icon={isPlaying ? Pause : Play}
          label={isPlaying ? "Stop the video (/)" : "Run the video (/)"}
          onClick={keys["/"]}
        />
        <IconButton icon={ChevronRight} label="Next frame (→)" onClick={keys.ArrowRight} />
        <IconButton icon={FastForward} label={`Forward ${SKIP_S} s (.)`} onClick={keys["."]} />
        <Position playhead={playhead} />
        <IconButton
          icon={isLocked ? Lock : LockOpen}
          label={isLocked ? "Align again (↑)" : "Lock this frame to the cursor (↑)"}
          pressed={isLocked}
          onClick={() => attempt(toggleLock)}
        />
      </div>
      {!isLocked && <Aligning playhead={playhead} lockAt={lockAt} />}
    </>
  );
}
