import type { Endpoint } from "./addresses.ts";
import { Connection } from "./connection.ts";
import { dial } from "./dialer.ts";
import type { Properties, Value } from "./protocol.ts";

/** Long enough for a robot that sets the topic in every loop to have set it back. */
const SETTLE_MS = 150;
const GIVE_UP_MS = 3000;

/** A value of the topic that is watched, packed as in a .wpilog. */
export interface Heard {
  payload: Uint8Array;
  /** It is the write itself, which the server kept. That says nothing of the robot's program. */
  isOurs: boolean;
}

interface Exchange {
  /** What goes to the robot, if anything. Gives the time that it is stamped with. */
  send?(connection: Connection): number;
  watched: { name: string; type: string };
  /** Whether there is nothing more to wait for. */
  settles(heard: Heard): boolean;
  settleMs: number;
}

/**
 * A server never echoes a client's own values, so this has a short connection of its own. The main one then hears of
 * the change like any other, and no publisher is left behind to write a stale value into the robot's next run.
 */
function exchange(endpoint: Endpoint, { send, watched, settles, settleMs }: Exchange): Promise<Heard | undefined> {
  return new Promise((resolve, reject) => {
    let connection: Connection | undefined;
    let last: Heard | undefined;
    let sentAtUs: number | undefined;
    let isSettling = false;
    const finish = (failure?: string): void => {
      if (!failure) resolve(last);
      else reject(new Error(`The value ${sentAtUs === undefined ? "was not" : "may not have been"} set: ${failure}`));
      clearTimeout(timer);
      stopDialling();
      connection?.close("done");
    };
    const giveUp = (): void => finish("the robot did not answer");
    let timer = setTimeout(giveUp, GIVE_UP_MS);
    const finishIn = (ms: number, how: () => void = finish): void => {
      clearTimeout(timer);
      timer = setTimeout(how, ms);
    };
    // Silence is the robot's answer only if the link still carries.
    const finishIfCarrying = (): void => {
      finishIn(GIVE_UP_MS, giveUp);
      connection?.afterRoundTrip(() => {
        if (!isSettling) finish();
      });
    };
    const hear = (timeUs: number, payload: Uint8Array): void => {
      last = { payload: Uint8Array.from(payload), isOurs: timeUs === sentAtUs };
      if (isSettling || !settles(last)) return;
      isSettling = true;
      finishIn(settleMs);
    };
    const stopDialling = dial({
      endpoints: () => [endpoint],
      clientName: "pitscope-tuning",
      onOpen(dialled) {
        const opened: Connection = new Connection(dialled, {
          opened() {},
          ready() {
            sentAtUs = send?.(opened);
            opened.subscribe([watched.name], { all: true, periodic: 0.02 });
            finishIn(GIVE_UP_MS, finishIfCarrying);
          },
          announced: ({ name, type }) => ({ value: name === watched.name && type === watched.type ? hear : () => {} }),
          problem() {},
          closed: finish,
        });
        connection = opened;
      },
    });
  });
}

/** The payload that the server holds of a topic, whether or not the main connection asks for it. */
export const readValue = async (endpoint: Endpoint, watched: Exchange["watched"]): Promise<Uint8Array | undefined> =>
  (await exchange(endpoint, { watched, settles: () => true, settleMs: 0 }))?.payload;

/** Sets a topic, and gives the last that was heard of `watched`, which has the same type. */
export const writeValue = (
  endpoint: Endpoint,
  { name, properties, value }: { name: string; properties: Properties; value: Value },
  watched: Exchange["watched"],
  settles: Exchange["settles"],
): Promise<Heard | undefined> =>
  exchange(endpoint, {
    send: (connection) => connection.publish(name, watched.type, value, properties),
    watched,
    settles,
    settleMs: SETTLE_MS,
  });
