import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { packageFile } from "../platform/package-files.ts";

const CONTENT_TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".svg", "image/svg+xml"],
  [".png", "image/png"],
  [".woff2", "font/woff2"],
]);

/** Only names that the page's folder lists are served, so that no URL can lead out of it. */
export function pageFile(urlPath: string): { type: string; bytes: Buffer } | undefined {
  let path = packageFile("dist", "page");
  for (const name of urlPath === "/" ? ["index.html"] : urlPath.split("/").slice(1)) {
    if (CONTENT_TYPES.has(extname(path)) || !existsSync(path) || !readdirSync(path).includes(name)) return undefined;
    path = join(path, name);
  }
  const type = CONTENT_TYPES.get(extname(path));
  return type === undefined ? undefined : { type, bytes: readFileSync(path) };
}
