// What a live source and the thread that holds its socket say to each other.
import type { RobotAddress } from "../networktables/addresses.ts";
import type { MeterReading } from "../networktables/link-meter.ts";

/** All of the robot's topics, or only those on screen with the schemas and the match's state. */
export type LinkMode = "everything" | "on-screen";

export interface LiveStatus {
  state: "connecting" | "connected" | "lost";
  /** For the user, after the state's name: where the link goes, or why it is down. */
  detail: string;
  warnings: string[];
  /** The IP address that answered last. */
  host?: string;
  mode: LinkMode;
  /** The mode was chosen because of the field, not by the user. */
  modeIsAutomatic: boolean;
  /** The robot is attached to a competition field. */
  onField: boolean;
  /** Nothing while the link is down, or if the robot does not say. */
  enabled?: boolean;
  meter?: MeterReading;
  /** Values recorded so far. */
  values: number;
  /** Why the recording is not reaching the disk. */
  diskProblem?: string;
  /** Some of what was received is not in the file, and never will be. */
  isIncomplete: boolean;
}

export interface SessionOptions {
  address: RobotAddress;
  /** The address as the user gave it. */
  label: string;
  driverStationPorts?: number[];
  file: string;
  /** The user did not name the file, so it is only made once the robot answers, and is renamed after its match. */
  namesItself: boolean;
  /** Stays with every topic on a competition field too. */
  alwaysEverything: boolean;
  /** Nobody reads the store, so bytes go to the file alone. */
  fileOnly: boolean;
}

/** A stretch of the recording that is on disk. After a spell with a full disk, the two positions differ. */
export interface Extent {
  position: number;
  filePosition: number;
  length: number;
}

/**
 * What came of setting a value. "taken": the robot's program shows it. "differs": the robot shows `held` instead.
 * "sent": nothing tells whether the program reads it.
 */
export interface Tuned {
  outcome: "taken" | "differs" | "sent";
  held?: string;
}

export type SessionMessage =
  | { kind: "data"; bytes: Uint8Array }
  | { kind: "status"; status: LiveStatus; clockOffsetUs?: number }
  /** The descriptor is for reading, and is the receiver's to close. */
  | { kind: "file"; path: string; descriptor?: number }
  | { kind: "written"; extent: Extent }
  | { kind: "tuned"; id: number; answer: Tuned | { error: string } };

export type SessionCommand =
  | { kind: "mode"; mode: LinkMode }
  | { kind: "watch"; topics: string[] }
  | { kind: "tune"; id: number; topic: string; text: string }
  | { kind: "close" };
