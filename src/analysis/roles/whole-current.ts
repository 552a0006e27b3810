import { quotePath } from "../formula/parser.ts";
import type { Roles } from "./roles.ts";

/** What plots the robot's whole draw: a path, or a formula that adds up the power channels. */
export async function wholeCurrentOf(roles: Roles): Promise<string | undefined> {
  const channels = await roles.paths("powerChannel");
  const sum = channels.length > 0 ? `=${channels.map(quotePath).join(" + ")}` : undefined;
  // Some hubs' own total stays at 0.
  const total = (await roles.players("totalCurrent")).find(({ signal }) => signal.length > 1 || !sum);
  return total?.path ?? sum;
}
