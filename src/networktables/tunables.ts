// How a robot's program listens for a setting, and how it shows that it took one.
import type { Topic, TopicTable } from "./topic-table.ts";

export interface Tunable {
  /** Where the robot shows the value. */
  shown: Topic;
  /** The topic that the robot listens on, which need not exist yet. Where it is not `shown`, the program answers. */
  written: string;
  /** For a chooser, the list of what it can be set to. */
  options?: Topic;
}

type Topics = Pick<TopicTable, "named">;

const parentOf = (name: string): string => name.slice(0, Math.max(name.lastIndexOf("/"), 0));

/** Throws for a topic that the robot does not listen to, since the server would keep a write to it all the same. */
export function tunableOf(topics: Topics, name: string): Tunable {
  const folder = parentOf(name);
  const leaf = name.slice(name.lastIndexOf("/") + 1);
  const robust = ["value", "tune"].includes(leaf) ? topics.named(`${folder}/value`) : undefined;
  const shown = robust?.properties.robust === true ? robust : topics.named(name);
  if (!shown) throw new Error(`The robot has no topic ${name}`);
  const { mutable } = shown.properties;
  // Before 2027, /Telemetry was a name like any other.
  const isOutput = name.startsWith("/Telemetry/") && topics.named("/DriverStation/ControlWord") !== undefined;
  if (mutable === false || leaf.startsWith(".") || (isOutput && mutable !== true)) {
    throw new Error(`${name} cannot be set: the robot does not listen to it`);
  }
  const optionsIn = (chooser: string): Topic | undefined => {
    const options = topics.named(`${chooser}/options`);
    return shown.type === "string" && options?.type === "string[]" ? options : undefined;
  };
  if (shown.properties.robust === true && shown === robust) {
    const options = folder.endsWith("/selected") ? optionsIn(parentOf(folder)) : undefined;
    return { shown, written: `${folder}/tune`, options };
  }
  // A SendableChooser, until 2026.
  const active = ["active", "selected"].includes(leaf) ? topics.named(`${folder}/active`) : undefined;
  const options = optionsIn(folder);
  if (active && options) return { shown: active, written: `${folder}/selected`, options };
  return { shown, written: name };
}
