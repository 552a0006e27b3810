// A tab of any version, in one form. The words in it are those of AdvantageScope 26.
import * as z from "zod";

export type TabKind =
  | "documentation"
  | "graph"
  | "field"
  | "field3d"
  | "table"
  | "console"
  | "statistics"
  | "video"
  | "joysticks"
  | "swerve"
  | "mechanism"
  | "points"
  | "metadata"
  | "unknown";

export interface Source {
  key: string;
  /** What it is drawn as, such as `ghost` or `stepped`. One that ends in `Legacy` is an array of plain numbers. */
  type: string;
  /** Such as `Pose2d` or `NumberArray`, where the file says. */
  logType?: string;
  visible: boolean;
  options: Record<string, string | undefined>;
}

export const presetSchema = z.object({
  type: z.string().nullish(),
  from: z.string().optional(),
  to: z.string().optional(),
  factor: z.number(),
});

export const rangeSchema = z.tuple([z.number().nullable(), z.number().nullable()]).nullish();

export interface Axis {
  sources: Source[];
  /** In converted values. */
  range?: z.infer<typeof rangeSchema>;
  /** A conversion that the user spelled out. Without one, the signals' own units are converted. */
  preset?: z.infer<typeof presetSchema>;
  /** The unit to convert to without a preset; the first signal's when absent. */
  autoTarget?: string;
  /** 1 is the derivative, and 2 the integral. */
  filter?: number;
}

export interface Tab {
  kind: TabKind;
  title?: string;
  /** Of a graph, the discrete ones. */
  sources: Source[];
  axes?: { left: Axis; right: Axis };
  /** The field's name among the assets. */
  game?: string;
  /** `blue`, `red` or `auto`. From 26 on, the field tells. */
  origin?: string;
  /** Why the poses are not metres from a corner that Pitscope knows. */
  foreignFrame?: string;
  /** In metres. */
  robotSize?: number;
  camera?: z.infer<typeof cameraSchema>;
  timeRange?: string;
  /** The name of the picture for each port that is shown. */
  pads?: [port: number, name: string][];
  /** Settings that only change how the tab looks, and that the user has changed. */
  looks?: string[];
}

export const cameraSchema = z.object({ cameraIndex: z.int().optional(), orbitFov: z.number().optional() });

export const plainSource = (key: string): Source => ({ key, type: "", visible: true, options: {} });

export const sourcesOf = ({ axes, sources }: Tab): Source[] => [
  ...(axes?.left.sources ?? []),
  ...(axes?.right.sources ?? []),
  ...sources,
];
