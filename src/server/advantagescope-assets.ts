// Finds a team's robots, fields and field pictures where AdvantageScope keeps them.
import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { z } from "zod";
import { messageOf } from "../decoders/errors.ts";
import { readTextFile } from "../platform/text-file.ts";
import type { Assets } from "./protocol/files.ts";

const MAX_CONFIG_BYTES = 4 << 20;

const pair = z.tuple([z.number(), z.number()]);
const rotations = z.array(z.object({ axis: z.enum(["x", "y", "z"]), degrees: z.number() })).default([]);
const position = z.tuple([z.number(), z.number(), z.number()]).default([0, 0, 0]);
const placed = z.object({ name: z.string(), rotations, position });
const isFTC = z.boolean().optional();

const robotSchema = placed.extend({
  cameras: z
    .array(placed.extend({ resolution: pair.default([200, 100]), fov: z.number().gt(0).lt(180).default(90) }))
    .default([]),
  components: z.array(z.object({ zeroedRotations: rotations, zeroedPosition: position })).default([]),
});
const fieldSchema = placed.extend({
  isFTC,
  driverStations: z.array(pair).default([]),
  gamePieces: z.array(placed.extend({ stagedObjects: z.array(z.string()).default([]) })).default([]),
});
const pictureSchema = z.object({ name: z.string(), isFTC, topLeft: pair, bottomRight: pair });

function dataFolder(): string {
  const { PITSCOPE_ADVANTAGESCOPE, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (PITSCOPE_ADVANTAGESCOPE) return PITSCOPE_ADVANTAGESCOPE;
  if (process.platform === "win32") return join(APPDATA || join(homedir(), "AppData", "Roaming"), "AdvantageScope");
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support", "AdvantageScope");
  return join(XDG_CONFIG_HOME || join(homedir(), ".config"), "AdvantageScope");
}

const readJson = (path: string): unknown => JSON.parse(readTextFile(path, MAX_CONFIG_BYTES));

function reasonOf(error: unknown): string {
  if (!(error instanceof z.ZodError)) return messageOf(error);
  return `${error.issues[0].path.join(".")}: ${error.issues[0].message}`;
}

/** The user's own first. Teams point that one into their repository. */
function assetFolders(problems: string[]): string[] {
  const data = dataFolder();
  const prefs = join(data, "prefs.json");
  let chosen: string | null | undefined;
  try {
    if (existsSync(prefs))
      chosen = z.object({ userAssetsFolder: z.string().nullish() }).parse(readJson(prefs)).userAssetsFolder;
  } catch (error) {
    problems.push(`${prefs}: ${reasonOf(error)}`);
  }
  return [chosen || join(data, "userAssets"), join(data, "autoAssets")];
}

/** `offer` serves a file, and gives its id. */
export async function findAssets(offer: (path: string) => string): Promise<Assets> {
  const assets: Assets = { robots: [], fields: [], pictures: [], problems: [] };
  const add = <Asset extends { name: string }>(list: Asset[], asset: Asset) => {
    if (!list.some(({ name }) => name === asset.name)) list.push(asset);
  };

  function read(folder: string, kind: string, isOwn: boolean): void {
    const config = readJson(join(folder, "config.json"));
    const fileOf = (name: string) => (existsSync(join(folder, name)) ? offer(join(folder, name)) : undefined);
    const main = kind === "Field2d" ? "image.png" : "model.glb";
    const file = fileOf(main);
    if (!file) throw new Error(`it has no ${main}`);
    if (kind === "Robot") {
      const robot = robotSchema.parse(config);
      const components = robot.components.map(({ zeroedRotations, zeroedPosition }, index) => ({
        rotations: zeroedRotations,
        position: zeroedPosition,
        file: fileOf(`model_${index}.glb`),
      }));
      add(assets.robots, { ...robot, file, isOwn, components });
    } else if (kind === "Field3d") {
      const { isFTC, ...field } = fieldSchema.parse(config);
      const gamePieces = field.gamePieces.map((piece, index) => ({ ...piece, file: fileOf(`model_${index}.glb`) }));
      if (!isFTC) add(assets.fields, { ...field, file, gamePieces, isTurned: isFTC === undefined });
    } else {
      const { isFTC, ...picture } = pictureSchema.parse(config);
      if (!isFTC) add(assets.pictures, { ...picture, file, isTurned: isFTC === undefined });
    }
  }

  for (const [index, parent] of assetFolders(assets.problems).entries()) {
    // Of two with one name, the folder that sorts last wins.
    for (const name of (await readdir(parent).catch(() => [])).sort().reverse()) {
      const kind = /^(Robot|Field3d|Field2d)_/.exec(name)?.[1];
      const folder = join(parent, name);
      try {
        if (kind && !/\.zip$/i.test(name)) read(folder, kind, index === 0);
      } catch (error) {
        assets.problems.push(`${folder}: ${reasonOf(error)}`);
      }
    }
  }
  return assets;
}
