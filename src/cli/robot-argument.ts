import { InvalidArgumentError } from "commander";
import { isRobotAddress } from "../networktables/addresses.ts";

export function parseAddress(text: string): string {
  if (!isRobotAddress(text)) throw new InvalidArgumentError("It must be a team number, host[:port] or sim.");
  return text;
}
