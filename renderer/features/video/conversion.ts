/** A name that a shell could take for more than a name is left out. */
export function conversionCommand(name: string): string {
  const input = /^[\p{L}\p{N}_][\p{L}\p{N} ()._-]*$/u.test(name) ? name : `video${/\.\w+$/.exec(name)?.[0] ?? ""}`;
  return `ffmpeg -i "${input}" -c:v libx264 -pix_fmt yuv420p -g 30 -c:a aac "${input.replace(/\.\w+$/, "")}-h264.mp4"`;
}

export const HOW_TO_CONVERT = "Convert it to an H.264 MP4, with HandBrake or with this command in its folder:";
