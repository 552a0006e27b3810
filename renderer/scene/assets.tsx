// The team's own models and pictures.
import type { Assets, ChosenFile } from "../../src/server/protocol/files.ts";
import { fileUrl, serveFile } from "../engine/files.ts";
import { useRequest } from "../engine/use-request.ts";
import { givenFile } from "../shell/opening.ts";
import { isHost } from "../state/sources.ts";
import { Button, Field, Notice, Select } from "../ui/controls.tsx";
import { chooseFiles } from "../ui/files.ts";
import { attempt } from "../ui/toasts.tsx";

const NO_ASSETS: Assets = { robots: [], fields: [], pictures: [], problems: [] };

/** Looked up again when `revision` changes. Nothing until they are known; a viewer has none. */
export function useAssets(isWanted = true, revision?: unknown): Assets | undefined {
  const { result, error } = useRequest("assets", isHost.value && isWanted ? null : undefined, revision);
  return result ?? (error || !isHost.value ? NO_ASSETS : undefined);
}

export async function fetchFile(id: string): Promise<Blob> {
  const response = await fetch(fileUrl(id));
  if (response.ok) return response.blob();
  throw new Error(response.status === 404 ? "it is not on this computer; choose it again" : "only the host can see it");
}

interface AssetFieldProps {
  label: string;
  /** An asset's name, one of `fixed`, or a file. */
  value: string | ChosenFile | undefined;
  /** The choices before the assets. The value "" stands for none. */
  fixed: [value: string, text: string][];
  assets: { name: string }[] | undefined;
  /** The extensions of the files that may be chosen instead. */
  accept?: string;
  onChange(value: string | ChosenFile | undefined): void;
}

const FILE = "\0file";

export function AssetField({ label, value, fixed, assets = [], accept, onChange }: AssetFieldProps) {
  const options = [...fixed, ...assets.map(({ name }) => [name, name] as const)];
  const shown = typeof value === "object" ? FILE : (value ?? "");
  if (!options.some(([known]) => known === shown))
    options.push([shown, typeof value === "object" ? value.name : `${value} (not found)`]);
  async function choose() {
    const [file] = await chooseFiles(accept ?? "");
    if (file) onChange(await serveFile(givenFile(file)));
  }
  return (
    <div class="row asset-field">
      <Field label={label}>
        <Select value={shown} options={options} onChange={(name) => name !== FILE && onChange(name || undefined)} />
      </Field>
      {accept && isHost.value && <Button onClick={() => attempt(choose)}>Choose a file…</Button>}
    </div>
  );
}

export const AssetProblems = ({ assets }: { assets?: Assets }) => (
  <>
    {assets?.problems.map((problem) => (
      <Notice key={problem} kind="warning">
        Left out {problem}
      </Notice>
    ))}
  </>
);
