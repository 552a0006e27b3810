// Videos for the tests, in which each frame shows its own number.
import * as bunny from "mediabunny";
import { openPage } from "../support/browser.ts";

const BITS = 10;

/** Encodes in Chromium: frame n begins at `starts[n]` seconds, and shows n in binary, as bars. With a tone. */
export async function videoOf(starts, container = "mp4") {
  // Encoders need a secure context, which a file is and a blank page is not.
  const page = await openPage(new URL("../../renderer/public/icon.svg", import.meta.url).href);
  const { pictures, sounds } = await page.evaluate(
    async ([times, bits]) => {
      const made = { pictures: [], sounds: [] };
      const into = (list) => ({
        error: console.error,
        output(chunk) {
          const data = new Uint8Array(chunk.byteLength);
          chunk.copyTo(data);
          list.push({ data: [...data], type: chunk.type, timestamp: chunk.timestamp / 1e6 });
        },
      });
      const context = new OffscreenCanvas(bits * 16, 96).getContext("2d");
      const video = new VideoEncoder(into(made.pictures));
      video.configure({ codec: "vp09.00.10.08", width: bits * 16, height: 96, framerate: 30, bitrate: 200_000 });
      for (const [n, seconds] of times.entries()) {
        for (let bit = 0; bit < bits; bit++) {
          context.fillStyle = (n >> bit) & 1 ? "white" : "black";
          context.fillRect(bit * 16, 0, 16, 96);
        }
        const frame = new VideoFrame(context.canvas, { timestamp: Math.round(seconds * 1e6) });
        video.encode(frame, { keyFrame: n % 25 === 0 });
        frame.close();
      }
      const audio = new AudioEncoder(into(made.sounds));
      const sound = { sampleRate: 48_000, numberOfChannels: 1 };
      audio.configure({ codec: "opus", bitrate: 8000, ...sound });
      const data = Float32Array.from({ length: Math.round(times.at(-1) * 48_000) }, (_, i) => Math.sin(i / 20) / 4);
      audio.encode(new AudioData({ ...sound, format: "f32", numberOfFrames: data.length, timestamp: 0, data }));
      await Promise.all([video.flush(), audio.flush()]);
      return made;
    },
    [starts, BITS],
  );
  const format = container === "mp4" ? new bunny.Mp4OutputFormat() : new bunny.WebMOutputFormat();
  const output = new bunny.Output({ format, target: new bunny.BufferTarget() });
  const [video, audio] = [new bunny.EncodedVideoPacketSource("vp9"), new bunny.EncodedAudioPacketSource("opus")];
  output.addVideoTrack(video);
  output.addAudioTrack(audio);
  await output.start();
  const packet = ({ data, type, timestamp }, duration) =>
    new bunny.EncodedPacket(Uint8Array.from(data), type, timestamp, duration);
  const pictureConfig = { codec: "vp09.00.10.08", codedWidth: BITS * 16, codedHeight: 96 };
  for (const picture of pictures) await video.add(packet(picture, 1 / 30), { decoderConfig: pictureConfig });
  const soundConfig = { codec: "opus", sampleRate: 48_000, numberOfChannels: 1 };
  for (const sound of sounds) await audio.add(packet(sound, 0.02), { decoderConfig: soundConfig });
  await output.finalize();
  return Buffer.from(output.target.buffer);
}

/** The number of the frame that shows. */
export const shownFrame = (page) =>
  page.locator("video").evaluate((video, bits) => {
    const context = new OffscreenCanvas(bits * 16, 96).getContext("2d");
    context.drawImage(video, 0, 0, bits * 16, 96);
    const isSet = (bit) => context.getImageData(bit * 16 + 8, 48, 1, 1).data[0] > 128;
    return Array.from({ length: bits }, (_, bit) => (isSet(bit) ? 1 << bit : 0)).reduce((a, b) => a + b);
  }, BITS);
