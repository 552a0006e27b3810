// The only files of the host's that a page can fetch: those that the user chose, and those that a route has offered.
import { createHash, randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdir, rm, stat } from "node:fs/promises";
import { basename, extname, join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { z } from "zod";
import { dataPath } from "../platform/data-folder.ts";
import { fileProblem } from "../platform/file-errors.ts";
import { renameFile } from "../platform/rename-file.ts";
import { StoredJson } from "../platform/stored-json.ts";
import type { Engine } from "./engine.ts";
import type { ChosenFile } from "./protocol/files.ts";

/** None of these can run as a page. */
const CONTENT_TYPES = new Map([
  [".glb", "model/gltf-binary"],
  [".png", "image/png"],
  [".jpg", "image/jpeg"],
  [".jpeg", "image/jpeg"],
  [".webp", "image/webp"],
  [".mp4", "video/mp4"],
  [".m4v", "video/mp4"],
  [".mov", "video/quicktime"],
  [".mkv", "video/x-matroska"],
  [".webm", "video/webm"],
]);

const ID_LENGTH = 32;

/** A path that is not absolute is that of a copy, in the data folder. */
const storedSchema = z.object({ version: z.literal(1), paths: z.record(z.string(), z.string()) });

const idOf = (path: string): string => createHash("sha256").update(path).digest("hex").slice(0, ID_LENGTH);

function extensionOf(name: string): string {
  const extension = extname(name).toLowerCase();
  if (CONTENT_TYPES.has(extension)) return extension;
  throw new Error(`Cannot show ${basename(name)}: it is none of ${[...CONTENT_TYPES.keys()].join(", ")}`);
}

class ServedFiles {
  readonly #offered = new Map<string, string>();
  readonly #chosen = new StoredJson(dataPath("chosen-files.json"), storedSchema.parse);

  constructor() {
    // A damaged list is set aside at the start, like the other settings.
    this.#chosen.load();
  }

  /** Serves a file until the engine stops, and returns its id. */
  offer(path: string): string {
    this.#offered.set(idOf(path), path);
    return idOf(path);
  }

  /** Serves a file from where it lies, for good. */
  async choose(given: string): Promise<ChosenFile> {
    const path = resolve(given);
    extensionOf(path);
    try {
      if (!(await stat(path)).isFile()) throw new Error("it is not a file");
      return { id: this.#remember(idOf(path), path), name: basename(path) };
    } catch (error) {
      throw new Error(`Cannot open ${path}: ${fileProblem(error)}`);
    }
  }

  /** Serves a copy, for good. It is named after its contents, so that choosing a file again takes no more room. */
  async keep(name: string, body: Readable): Promise<ChosenFile> {
    const extension = extensionOf(name);
    const part = dataPath("files", `${randomUUID()}.part`);
    const hash = createHash("sha256");
    try {
      await mkdir(dataPath("files"), { recursive: true });
      const hashed = async function* (chunks: AsyncIterable<Buffer>) {
        for await (const chunk of chunks) {
          hash.update(chunk);
          yield chunk;
        }
      };
      await pipeline(body, hashed, createWriteStream(part));
      const id = hash.digest("hex").slice(0, ID_LENGTH);
      const copy = `files/${id}${extension}`;
      renameFile(part, join(dataPath(), copy));
      return { id: this.#remember(id, copy), name };
    } catch (error) {
      await rm(part, { force: true });
      throw new Error(`Cannot keep a copy of ${name}: ${fileProblem(error)}`);
    }
  }

  find(id: string): { path: string; type: string } | undefined {
    const path = this.#offered.get(id) ?? new Map(Object.entries(this.#chosen.load()?.paths ?? {})).get(id);
    const type = path && CONTENT_TYPES.get(extname(path).toLowerCase());
    return path && type ? { path: resolve(dataPath(), path), type } : undefined;
  }

  #remember(id: string, path: string): string {
    this.#chosen.save({ version: 1, paths: { ...this.#chosen.load()?.paths, [id]: path } });
    return id;
  }
}

const all = new WeakMap<Engine, ServedFiles>();

export function servedFilesOf(engine: Engine): ServedFiles {
  const files = all.get(engine) ?? new ServedFiles();
  all.set(engine, files);
  return files;
}
