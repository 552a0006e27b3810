import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isolatedDeclarationSync } from "rolldown/experimental";
import { root } from "./project.mjs";

/** The only files whose types are public. They refer to no others. */
const PUBLIC_FILES = ["index.ts", "library/types.ts", "library/decoders.ts", "decoders/contract.ts"];

export function writeLibraryTypes(folder) {
  for (const file of PUBLIC_FILES) {
    const { code, errors } = isolatedDeclarationSync(file, readFileSync(join(root, "src", file), "utf8"));
    if (errors.length > 0) throw new Error(`src/${file}: ${errors[0].message}`);
    const path = join(folder, file.replace(/\.ts$/, ".d.ts"));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code.replaceAll('.ts";', '.js";'));
  }
}
