import "./video.css";
import { Copy, FolderOpen, TriangleAlert, Video, VideoOff, Volume2, VolumeX, X } from "lucide-preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { LogVideo } from "../../../src/server/protocol/video.ts";
import {
  activatePanel,
  activeSource,
  activeSourceId,
  activeTimeline,
  attempt,
  Button,
  copyText,
  Empty,
  fileUrl,
  formatDuration,
  IconButton,
  isHost,
  type PanelProps,
  readTimeUs,
  sourceRange,
  useAnswer,
  useRequest,
} from "../../api.ts";
import { choices, chooseVideo, replaceVideo, setVideo, videosRevision } from "./choosing.ts";
import { Controls } from "./controls.tsx";
import { conversionCommand, HOW_TO_CONVERT } from "./conversion.ts";
import { openFrames } from "./frames.ts";
import { Playhead } from "./playhead.ts";
import type { VideoState } from "./state.ts";

/** They outlive the panel, so that looking at another tab does not lose the place while aligning. */
const playheads = new Map<string, Playhead>();

const Choose = ({ children }: { children: string }) => (
  <Button icon={FolderOpen} onClick={() => attempt(chooseVideo)}>
    {children}
  </Button>
);

async function codecOf(id: string): Promise<string | undefined> {
  const frames = openFrames(fileUrl(id));
  return frames.codec().finally(frames.close);
}

function Unplayable({ file }: LogVideo) {
  const codec = useAnswer(codecOf, file.id).result;
  const command = conversionCommand(file.name);
  return (
    <Empty icon={VideoOff} title={`${file.name} cannot be played`}>
      <p>
        {codec === "hevc"
          ? "It is HEVC (H.265), as phones record, which this computer cannot show."
          : "It is damaged, or in a format that this computer cannot show."}{" "}
        {HOW_TO_CONVERT}
      </p>
      <p class="mono video-command">{command}</p>
      <div class="row wrap centered">
        <Button icon={Copy} onClick={() => attempt(() => copyText(command))}>
          Copy the command
        </Button>
        <Choose>Open the converted video…</Choose>
      </div>
    </Empty>
  );
}

/** Covers the picture while the cursor is outside the video, so that its first or last frame is not taken for then. */
function Outside({ playhead }: { playhead: Playhead }) {
  const [seconds, duration, lockedUs] = [playhead.seconds.value, playhead.duration.value, playhead.lockedUs.value];
  if (lockedUs === undefined || duration === undefined || (seconds > -1e-5 && seconds <= duration + 1e-5)) return null;
  const text =
    seconds < 0
      ? `The video starts ${formatDuration(-seconds * 1e6)} later`
      : `The video ended ${formatDuration((seconds - duration) * 1e6)} earlier`;
  const firstUs = activeTimeline.value?.enabledAtUs ?? sourceRange.value.fromUs;
  const firstS = (firstUs - lockedUs) / 1e6;
  return (
    <div class="video-outside column centered">
      <span>{readTimeUs.value === undefined ? "Click the timeline or a plot to see that moment" : text}</span>
      <Button onClick={() => playhead.goTo(firstS < duration ? firstS : 0)}>Go to the video</Button>
    </div>
  );
}

interface PlayerProps {
  id: string;
  source: number;
  video: LogVideo;
  playhead: Playhead;
  muted: boolean;
}

function Player({ id, source, video, playhead, muted }: PlayerProps) {
  const element = useRef<HTMLVideoElement>(null);
  const [phase, setPhase] = useState<"loading" | "ready" | "failed">("loading");
  useLayoutEffect(() => {
    playhead.startUs.value = video.startUs;
  }, [video.startUs]);
  useLayoutEffect(() => (phase === "ready" && element.current ? playhead.attach(element.current) : undefined), [phase]);
  // A removed element would keep its connection, of which a browser has only six, until it is collected.
  useLayoutEffect(() => {
    const shown = element.current;
    return () => {
      shown?.removeAttribute("src");
      shown?.load();
    };
  }, []);
  function fail(): void {
    setPhase("failed");
    // It may have gone meanwhile, as with a USB stick.
    videosRevision.value++;
  }
  if (phase === "failed") return <Unplayable file={video.file} />;
  return (
    <>
      <div class="video-picture">
        <video
          ref={element}
          src={playhead.url}
          aria-label={video.file.name}
          preload="auto"
          playsInline
          disablePictureInPicture
          muted={muted}
          // With a picture that it cannot decode, a browser plays the sound alone and reports nothing.
          onLoadedMetadata={({ currentTarget }) => (currentTarget.videoWidth > 0 ? setPhase("ready") : fail())}
          onError={fail}
        />
        <Outside playhead={playhead} />
      </div>
      {phase === "ready" && (
        <Controls id={id} playhead={playhead} remember={(startUs) => setVideo(source, { file: video.file, startUs })} />
      )}
    </>
  );
}

/** Takes the keys from the tree or a field, which a click on a button would leave them with. */
function takeKeys(id: string, { currentTarget }: PointerEvent): void {
  activatePanel(id);
  (currentTarget as HTMLElement).closest<HTMLElement>("[data-panel]")?.focus();
}

export function VideoPanel({ id, state: { muted }, update }: PanelProps<VideoState>) {
  const source = activeSourceId.value;
  const asked = isHost.value && source !== undefined ? { source } : undefined;
  // The channels' revision also rises when a log is read again, which may make it another log.
  const revision = `${videosRevision.value} ${activeSource.value?.channelsRevision}`;
  const { result: video, params, error } = useRequest("video", asked, revision);
  if (!isHost.value) return <Empty icon={VideoOff} title="Videos play only on the computer that shares this page" />;
  if (source === undefined || params?.source !== source) return null;
  if (error) return <Empty icon={TriangleAlert} title={error} />;
  if (!video) {
    return (
      <Empty icon={Video} title="This log has no video yet">
        <p>Drop one here, and mark one moment in it. It then follows the cursor, whenever this log is open.</p>
        <Choose>Open a video…</Choose>
      </Empty>
    );
  }
  const key = `${id} ${source} ${video.file.id}`;
  const playhead = playheads.get(key) ?? new Playhead(fileUrl(video.file.id));
  playheads.set(key, playhead);
  return (
    <div class="video" onPointerDown={(event) => takeKeys(id, event)}>
      <div class="panel-bar">
        <span class="grow ellipsis muted">{video.file.name}</span>
        <IconButton
          icon={muted ? VolumeX : Volume2}
          label={muted ? "Turn the sound on" : "Turn the sound off"}
          onClick={() => update(() => ({ muted: !muted }))}
        />
        <IconButton icon={FolderOpen} label="Open another video" onClick={() => attempt(chooseVideo)} />
        <IconButton icon={X} label="Forget this video" onClick={() => attempt(() => replaceVideo(source, null))} />
      </div>
      {video.isGone ? (
        <Empty icon={VideoOff} title={`${video.file.name} is no longer where it was`}>
          <p>It was moved or deleted, or its drive is not plugged in. Open it again, and it keeps its alignment.</p>
          <Choose>Find the video…</Choose>
        </Empty>
      ) : (
        <Player key={`${key} ${choices.value}`} {...{ id, source, video, playhead, muted }} />
      )}
    </div>
  );
}
