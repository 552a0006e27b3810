import { FilePlus, X } from "lucide-preact";
import type { Decoding } from "../../../src/server/protocol/decoding.ts";
import { attempt, Button, chooseFiles, IconButton } from "../../api.ts";

type SchemaFile = Decoding["schemas"][number];

/** As the engine's limit on a schema; checked here so that a log picked by mistake is not read. */
const LARGEST_FILE = 1 << 20;

async function read(file: File): Promise<SchemaFile> {
  if (file.size > LARGEST_FILE) throw new Error(`${file.name} is too large to be a schema.`);
  const characters = Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte));
  return { fileName: file.name, base64: btoa(characters.join("")) };
}

interface Props {
  schemas: SchemaFile[];
  extensions: string[];
  onChange(schemas: SchemaFile[]): void;
}

export function SchemaFiles({ schemas, extensions, onChange }: Props) {
  const without = (names: string[]): SchemaFile[] => schemas.filter(({ fileName }) => !names.includes(fileName));
  async function add(): Promise<void> {
    const added = await Promise.all((await chooseFiles(extensions.join(), true)).map(read));
    onChange([...without(added.map(({ fileName }) => fileName)), ...added]);
  }
  if (extensions.length === 0 && schemas.length === 0) return null;
  return (
    <div class="row wrap">
      <Button icon={FilePlus} onClick={() => attempt(add)}>
        Add schema files…
      </Button>
      {schemas.length === 0 && <span class="muted">{extensions.join(", ")}, unless the robot publishes them</span>}
      {schemas.map(({ fileName }) => (
        <span key={fileName} class="row schema-file">
          {fileName}
          <IconButton icon={X} label={`Remove ${fileName}`} onClick={() => onChange(without([fileName]))} />
        </span>
      ))}
    </div>
  );
}
