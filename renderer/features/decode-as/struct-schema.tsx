// A struct's schema that is typed or pasted. It is kept as the file NAME.struct would be.
import type { Decoding } from "../../../src/server/protocol/decoding.ts";
import { Field } from "../../api.ts";
import { bytesOf, schemaFile } from "./schema-files.tsx";

export const structFileName = (name: string): string => `${name}.struct`;

/** The struct that a type such as `struct:Arm[]` names. */
export const structOf = (type: string): string | undefined => /^struct:(.*?)(\[\])?$/.exec(type)?.[1];

/** Makes a struct the channel's type, unless that is one of the user's already, which may hold the new one. */
export function withNewStruct(decoding: Decoding, channel: string, offered: string[]): Decoding {
  const present = structOf(decoding.type);
  const isOwn = decoding.schemas.some(({ fileName }) => present !== undefined && fileName === structFileName(present));
  const isMissing = Boolean(present) && !offered.includes(`struct:${present}`);
  // Schemas serve every channel, so a name in use would change how others read.
  const stem =
    channel
      .replace(/.*[/:]/, "")
      .replace(/\W/g, "")
      .replace(/^\d+/, "") || "Struct";
  let name = isMissing && present ? present : stem;
  for (let number = 2; offered.includes(`struct:${name}`); number++) name = stem + number;
  const type = isOwn || isMissing ? decoding.type : `struct:${name}`;
  const options = present === undefined ? {} : decoding.options;
  return { type, options, schemas: [...decoding.schemas, schemaFile(structFileName(name), new Uint8Array())] };
}

interface Props {
  decoding: Decoding;
  /** Of the schema among the decoding's. */
  index: number;
  onChange(decoding: Decoding): void;
}

export function StructSchema({ decoding, index, onChange }: Props) {
  const file = decoding.schemas[index];
  const name = file.fileName.replace(/\.struct$/i, "");
  const change = (newName: string, bytes: Uint8Array) =>
    onChange({
      ...decoding,
      type:
        structOf(decoding.type) === name
          ? `struct:${newName}${decoding.type.endsWith("[]") ? "[]" : ""}`
          : decoding.type,
      schemas: decoding.schemas.with(index, schemaFile(structFileName(newName), bytes)),
    });
  return (
    <div class="row decode-options">
      <Field label="Struct name">
        <input
          class="mono"
          spellcheck={false}
          value={name}
          onInput={(event) => change(event.currentTarget.value.trim(), bytesOf(file))}
        />
      </Field>
      <Field label="Struct schema">
        <textarea
          class="mono"
          rows={2}
          spellcheck={false}
          placeholder="double angle; int16 ticks[2]; enum {idle=0, busy=1} int8 state"
          value={new TextDecoder().decode(bytesOf(file))}
          onInput={(event) => change(name, new TextEncoder().encode(event.currentTarget.value))}
        />
      </Field>
    </div>
  );
}
