import type { Shape } from "../decoders/contract.ts";
import { distinctChannels, type Recording } from "../recording/recording.ts";
import type { MemberShape, Result } from "./protocol/index.ts";

function toMemberShape(shape: Shape): MemberShape {
  const { type, labels } = shape;
  if (shape.kind === "list") return { kind: "list", type, element: toMemberShape(shape.element), length: shape.length };
  if (shape.kind !== "record") return { kind: shape.kind, type, labels };
  return { kind: "record", type, members: [...shape.members].map(([name, member]) => [name, toMemberShape(member)]) };
}

/** Channels of one shape share it, so that 20,000 poses cost one description. */
export function listChannels(recording: Recording): Result<"channels"> {
  const shapes: MemberShape[] = [];
  const numbers = new Map<string, number>();
  const summaries = distinctChannels(recording).map((channel) => {
    const { name, type, count, metadata } = channel;
    const decoding = recording.decoding(channel);
    const shape = toMemberShape(decoding.shape);
    const key = JSON.stringify(shape);
    const number = numbers.get(key) ?? shapes.push(shape) - 1;
    numbers.set(key, number);
    const decodedAs = decoding.type === type ? undefined : decoding.type;
    return { name, type, decodedAs, count, metadata, shape: number, note: decoding.note, problem: decoding.problem };
  });
  return { channels: summaries, shapes };
}
