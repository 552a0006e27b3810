import { quotePath } from "../formula/parser.ts";
import type { Roles } from "./roles.ts";

const OF_STATION = /(^|\/)DSLog\//;

/** What plots the robot's whole draw: a path, or a formula that adds up the power channels. */
export async function wholeCurrentOf(roles: Roles): Promise<string | undefined> {
  const channels = await roles.paths("powerChannel");
  // Some hubs' own total stays at 0.
  const total = (await roles.players("totalCurrent")).find(({ signal }) => signal.length > 1 || channels.length === 0);
  if (total || channels.length === 0) return total?.path ?? (await roles.paths("totalCurrent"))[0];
  const sum = channels.map(quotePath).join(" + ");
  // Without contact a Driver Station repeats the last currents, but has no voltage. Nor then has a formula that reads it.
  const voltage = OF_STATION.test(channels[0]) && roles.named("battery").find((path) => OF_STATION.test(path));
  return voltage ? `=${sum} + 0 * ${quotePath(voltage)}` : `=${sum}`;
}
