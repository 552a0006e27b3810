// Files that the page shows: models, pictures and videos. The page knows them by id, never by path.

/**
 * With the page's `token`, and for the host only. GET with `&id=…` gives a file, or a `Range` of it. POST a file's bytes
 * with `&name=…` to choose it from a browser, which hides its path: that answers a `ChosenFile` or `{error}`.
 */
export const FILE_PATH = "/file";

/** Its id stays good across restarts, so it can be saved. It means nothing on another computer. */
export interface ChosenFile {
  id: string;
  name: string;
}

/** Rotations in order about the fixed axes, and then a move in metres. */
export interface Placement {
  rotations: { axis: "x" | "y" | "z"; degrees: number }[];
  position: [x: number, y: number, z: number];
}

/** A file's id, unless it is missing. */
export type PlacedModel = Placement & { file?: string };

export interface RobotAsset extends PlacedModel {
  name: string;
  /** The user put it there. The others were downloaded. */
  isOwn: boolean;
  /** `fov` is horizontal, in degrees. Each looks along its +X. */
  cameras: (Placement & { name: string; resolution: [number, number]; fov: number })[];
  /** Each placement is the component's zeroing. */
  components: PlacedModel[];
}

/** Centred, with +X towards blue. */
export interface FieldAsset extends PlacedModel {
  name: string;
  /** From before AdvantageScope 26: +X points at red. */
  isTurned: boolean;
  /** Blue 1 to 3, then red 1 to 3. */
  driverStations: [x: number, y: number][];
  /** `stagedObjects` are the field's nodes to hide while logged pieces show. */
  gamePieces: (PlacedModel & { name: string; stagedObjects: string[] })[];
}

/** Red is on the left. */
export interface PictureAsset {
  name: string;
  file?: string;
  /** From before AdvantageScope 26: blue is on the left. */
  isTurned: boolean;
  /** The field's corners, in pixels. */
  topLeft: [number, number];
  bottomRight: [number, number];
}

export interface Assets {
  robots: RobotAsset[];
  fields: FieldAsset[];
  pictures: PictureAsset[];
  /** Why an asset was left out. */
  problems: string[];
}

declare module "./index.ts" {
  interface Requests {
    /** The user picked or dropped this file, so from now on it is served. */
    chooseFile(params: { path: string }): ChosenFile;
    /** What lies in AdvantageScope's folders of assets. Their files are served from now on. */
    assets(params: null): Assets;
  }
}
