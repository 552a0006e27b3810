// Reading what members hold at one time.
import type { Shape, Value } from "../../decoders/contract.ts";
import { newRecord, viewOf } from "../../decoders/values.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import { type RawRecord, recordsAt } from "../../log/records-at.ts";
import { countUpTo } from "../../platform/search.ts";
import type { ChannelDecoding } from "../decoding/channel-decoding.ts";
import { leafFacts, type Member } from "../members/catalog.ts";
import { childrenOf } from "../members/shapes.ts";
import type { Channel, HeldSample, Payload, Recording } from "../recording.ts";
import { type Sink, stepsFor } from "./decoding-step.ts";
import { PayloadDecoder } from "./payload-decoder.ts";

/** A larger record of a partial channel shows its last payload instead. */
const MOST_GATHERED_LEAVES = 500;

const inOrder = (a: RawRecord, b: RawRecord): number => a.timeUs - b.timeUs || a.position - b.position;

/** From each channel's last record up to the time. */
export async function lastDecoded(
  log: IndexedLog,
  decodingOf: (channel: Channel) => ChannelDecoding,
  members: readonly Member[],
  atUs: number,
): Promise<(HeldSample | undefined)[]> {
  const found: (HeldSample | undefined)[] = members.map(() => undefined);
  const targets = members.flatMap(({ parts }, i) => {
    const keep = (timeUs: number, value?: Value | Error): void => {
      found[i] = value === undefined ? undefined : { timeUs, value };
    };
    const sink: Sink = { push: keep, pushWhole: keep, absent: keep };
    return parts.map((part) => ({ ...part, sink }));
  });
  const { steps, byNumber } = stepsFor(log, decodingOf, targets);
  const records = await recordsAt(
    log,
    steps.map(({ decoding }) => decoding.channel),
    atUs,
  );
  for (const { channel, timeUs, position, payload } of records.sort(inOrder)) {
    if (byNumber[channel].payloads.hasState) await byNumber[channel].payloads.seek(position);
    byNumber[channel].take(timeUs, position, viewOf(payload), 0, payload.length);
  }
  return found;
}

/** The leaves that make up a member whose last payload does not tell, or nothing if that payload must do. */
export async function leavesToGather(recording: Recording, member: Member): Promise<Member[] | undefined> {
  if (!member.parts.some(({ channel }) => recording.decoding(channel).isPartial)) return undefined;
  if (leafFacts(member)) return [member];
  const leaves = await recording.catalog.expand(member.path, MOST_GATHERED_LEAVES + 1);
  return leaves.length > MOST_GATHERED_LEAVES ? undefined : leaves;
}

/** A member put together from its leaves' whole signals, which must have been read. */
export async function gathered(
  recording: Recording,
  member: Member,
  leaves: Member[],
  atUs: number,
): Promise<HeldSample | undefined> {
  const signals = await recording.signals(
    leaves,
    leaves.map(() => atUs),
  );
  const last = new Map<string, { timeUs: number; value: Value }>();
  for (const [i, signal] of signals.entries()) {
    const index = countUpTo(signal.times, atUs, signal.length) - 1;
    const isThere = index >= 0 && signal.absentAfter(index) > Math.min(atUs, Number.MAX_VALUE);
    if (isThere) last.set(leaves[i].path, { timeUs: signal.times[index], value: signal.valueAt(index) });
  }
  const timeUs = Math.max(...[...last.values()].map((sample) => sample.timeUs));
  const build = (path: string, shape: Shape): Value | undefined => {
    const leaf = last.get(path);
    if (leaf) return signals[0].lapses.hasEnded(leaf.timeUs, timeUs) && leaf.timeUs < timeUs ? undefined : leaf.value;
    const entries = [...childrenOf(shape)]
      .map(([name, child]) => [name, build(`${path}/${name}`, child)] as const)
      .filter(([, value]) => value !== undefined);
    if (entries.length === 0) return undefined;
    return shape.kind === "list"
      ? entries.map(([, value]) => value as Value)
      : Object.assign(newRecord(), Object.fromEntries(entries));
  };
  const value = build(member.path, member.parts[0].shape);
  return value === undefined ? undefined : { timeUs, value };
}

/** Among the decodings of one name's channels. */
export async function lastPayload(
  log: IndexedLog,
  decodings: readonly ChannelDecoding[],
  atUs: number,
): Promise<{ decoding: ChannelDecoding; payload?: Payload }> {
  const last = (
    await recordsAt(
      log,
      decodings.map(({ channel }) => channel),
      atUs,
    )
  )
    .sort(inOrder)
    .at(-1);
  const decoding = decodings.find(({ channel }) => channel.number === last?.channel) ?? decodings[decodings.length - 1];
  if (!last) return { decoding };
  const payloads = new PayloadDecoder(log, decoding);
  await payloads.seek(last.position);
  return { decoding, payload: { timeUs: last.timeUs, bytes: last.payload, decoder: payloads.at(last.position) } };
}
