import { FilePlus, Pencil, X } from "lucide-preact";
import type { Decoding } from "../../../src/server/protocol/decoding.ts";
import { attempt, Button, chooseFiles, IconButton } from "../../api.ts";

type SchemaFile = Decoding["schemas"][number];

/** As the engine's limit on a schema; checked here so that a log picked by mistake is not read. */
const LARGEST_FILE = 1 << 20;

export const schemaFile = (fileName: string, bytes: Uint8Array): SchemaFile => ({
  fileName,
  base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")),
});

export const bytesOf = ({ base64 }: SchemaFile): Uint8Array =>
  Uint8Array.from(atob(base64), (each) => each.charCodeAt(0));

async function read(file: File): Promise<SchemaFile> {
  if (file.size > LARGEST_FILE) throw new Error(`${file.name} is too large to be a schema.`);
  return schemaFile(file.name, new Uint8Array(await file.arrayBuffer()));
}

interface Props {
  schemas: SchemaFile[];
  extensions: string[];
  onChange(schemas: SchemaFile[]): void;
  /** Opens a struct's schema for typing: one of `schemas`, or a new one. */
  onWrite(index?: number): void;
}

export function SchemaFiles({ schemas, extensions, onChange, onWrite }: Props) {
  const without = (names: string[]): SchemaFile[] => schemas.filter(({ fileName }) => !names.includes(fileName));
  async function add(): Promise<void> {
    const added = await Promise.all((await chooseFiles(extensions.join(), true)).map(read));
    onChange([...without(added.map(({ fileName }) => fileName)), ...added]);
  }
  return (
    <div class="row wrap">
      <Button icon={Pencil} onClick={() => onWrite()}>
        Write a struct schema
      </Button>
      {extensions.length > 0 && (
        <Button icon={FilePlus} onClick={() => attempt(add)}>
          Add schema files…
        </Button>
      )}
      {extensions.length > 0 && schemas.length === 0 && (
        <span class="muted">{extensions.join(", ")}, unless the robot publishes them</span>
      )}
      {schemas.map(({ fileName }, index) => (
        <span key={fileName} class="row schema-file">
          {fileName}
          {/\.struct$/i.test(fileName) && (
            <IconButton icon={Pencil} label={`Edit ${fileName}`} onClick={() => onWrite(index)} />
          )}
          <IconButton icon={X} label={`Remove ${fileName}`} onClick={() => onChange(without([fileName]))} />
        </span>
      ))}
    </div>
  );
}
