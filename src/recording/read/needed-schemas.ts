// Which schemas a trimmed log needs.

import { decodeText } from "../../decoders/values.ts";
import type { Channel } from "../../log/channel.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import { schemaOfChannel } from "../../log/schema-history.ts";
import type { DecodeSettings } from "../decoding/decode-settings.ts";
import { decoderFor, typeFor } from "../decoding/decode-settings.ts";

export interface NeededSchemas {
  /** Those of the source that carry one. */
  channels: Channel[];
  /** The user's own, which the source lacks. */
  files: { name: string; type: string; bytes: Uint8Array }[];
}

const wordsOf = (text: string): string[] => text.split(/[\s;:[\]{}?]+/);

/** A protobuf message's first fields, as far as they are number 1 and have a length. */
function leadingFields(bytes: Uint8Array): Uint8Array[] {
  const fields: Uint8Array[] = [];
  for (let at = 0; bytes[at] === 0x0a; ) {
    let length = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      length += (bytes[++at] & 127) * scale;
      more = bytes[at] >= 128;
    }
    fields.push(bytes.subarray(at + 1, at + 1 + length));
    at += 1 + length;
  }
  return fields;
}

/** A user's file is a set of descriptors, each of which starts with its name. A log has an entry for each. */
const splitDescriptorSet = (set: Uint8Array): { name: string; bytes: Uint8Array }[] =>
  leadingFields(set).map((bytes, i) => ({ name: decodeText(leadingFields(bytes)[0] ?? Buffer.from(`${i}`)), bytes }));

/** A struct's schema bears its type's name, so those are followed by name. Other languages' files are all kept. */
export function neededSchemas(
  log: IndexedLog,
  settings: DecodeSettings,
  chosen: readonly Pick<Channel, "name" | "type">[],
): NeededSchemas {
  const types = [...new Set(chosen.flatMap((channel) => [channel.type, typeFor(settings, channel)]))];
  const languages = new Set(
    types.flatMap((type) => decoderFor(settings, type)?.languages?.map(({ name }) => name) ?? []),
  );
  const published = [...languages].flatMap((language) =>
    log.schemas
      .changes([language])
      .flatMap((position) => log.schemas.at(language, position).map((schema) => ({ ...schema, language }))),
  );
  const isPublished = new Set(published.map(({ language, name }) => `${language}:${name}`));
  const files = settings.schemas.filter(
    ({ language, name }) => languages.has(language) && !isPublished.has(`${language}:${name}`),
  );

  const mentioned = new Set(types.flatMap(wordsOf));
  const isNeeded = ({ language, name }: { language: string; name: string }): boolean =>
    languages.has(language) && (language !== "struct" || wordsOf(name).every((word) => mentioned.has(word)));
  for (let known = -1; known < mentioned.size; ) {
    known = mentioned.size;
    for (const { bytes } of [...published, ...files].filter(isNeeded)) {
      for (const word of wordsOf(decodeText(bytes))) mentioned.add(word);
    }
  }

  const entries = files.filter(isNeeded).flatMap(({ language, name, bytes }) => {
    if (language !== "proto") return [{ name: `/.schema/${language}:${name}`, type: `${language}schema`, bytes }];
    return splitDescriptorSet(bytes)
      .filter((file) => !isPublished.has(`proto:${file.name}`))
      .map((file) => ({ name: `/.schema/proto:${file.name}`, type: "proto:FileDescriptorProto", bytes: file.bytes }));
  });
  return {
    channels: log.index.channels.filter(({ name }) => isNeeded(schemaOfChannel(name) ?? { language: "", name })),
    files: [...new Map(entries.map((entry) => [entry.name, entry])).values()],
  };
}
