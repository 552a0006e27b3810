import type { Endpoint } from "./addresses.ts";
import { Connection } from "./connection.ts";
import { dial } from "./dialer.ts";
import type { Value } from "./protocol.ts";

/** Long enough for a robot that sets the topic in every loop to have set it back. */
const SETTLE_MS = 150;
const GIVE_UP_MS = 3000;

/**
 * Sets a topic, and gives the payload that the server holds afterwards: nothing if it keeps none.
 *
 * A server never echoes a client's own values, so this has a short connection of its own. The main one then hears of
 * the change like any other, and no publisher is left behind to write a stale value into the robot's next run.
 */
export function writeValue(
  endpoint: Endpoint,
  { name, type }: { name: string; type: string },
  value: Value,
): Promise<Uint8Array | undefined> {
  return new Promise((resolve, reject) => {
    let connection: Connection | undefined;
    let held: Uint8Array | undefined;
    let isSent = false;
    const finish = (failure?: string): void => {
      if (failure) reject(new Error(`${name} ${isSent ? "may not have been" : "was not"} set: ${failure}`));
      else resolve(held);
      clearTimeout(timer);
      stopDialling();
      connection?.close("done");
    };
    let timer = setTimeout(() => finish(isSent ? undefined : "the robot did not answer"), GIVE_UP_MS);
    const hold = (_: number, payload: Uint8Array): void => {
      if (!held) {
        clearTimeout(timer);
        timer = setTimeout(finish, SETTLE_MS);
      }
      held = payload.slice();
    };
    const stopDialling = dial({
      endpoints: () => [endpoint],
      clientName: "pitscope-tuning",
      onOpen(dialled) {
        connection = new Connection(dialled, {
          opened() {},
          ready() {
            connection?.publish(name, type, value);
            connection?.subscribe([name], { all: true, periodic: 0.02 });
            isSent = true;
          },
          announced: (topic) => ({ value: topic.name === name && topic.type === type ? hold : () => {} }),
          problem() {},
          closed: finish,
        });
      },
    });
  });
}
