// From a file to the workspace, and the report of it.
import "./advantagescope.css";
import type { ComponentChildren } from "preact";
import {
  activeSource,
  attempt,
  Button,
  closeDialog,
  copyText,
  counted,
  Dialog,
  type Given,
  loadedName,
  messageOf,
  Notice,
  openDialog,
  parseWorkspace,
  request,
  type Workspace,
  workspace,
  workspaceText,
} from "../../api.ts";
import { convert, type Omissions } from "./convert.ts";
import { bringBack, isWorthKeeping, replaceWorkspace } from "./earlier.ts";
import { type Layout, looksLikeLayout, readLayout } from "./layout.ts";
import { surroundingsOf } from "./surroundings.ts";

const MAX_FILE_BYTES = 8 << 20;

async function textOf({ file, path = "" }: Given): Promise<string> {
  if (!file) return request("textOfJsonFile", { path });
  if (file.size > MAX_FILE_BYTES) throw new Error("it is over the limit of 8 MiB");
  return request("textOfFile", { bytes: new Uint8Array(await file.arrayBuffer()) });
}

/** A file that cannot be read is left to the next opener, which says why. */
export const isLayout = (item: Given): Promise<boolean> => textOf(item).then(looksLikeLayout, () => false);

async function layoutIn(item: Given): Promise<Layout> {
  try {
    return readLayout(await textOf(item));
  } catch (error) {
    throw new Error(`Cannot import ${item.name} as an AdvantageScope layout: ${messageOf(error)}.`);
  }
}

interface ReportProps {
  name: string;
  panels: number;
  omissions: Omissions[];
  absent: string[];
  unsampled: string[];
  before: Workspace;
}

const Paths = ({ paths, children }: { paths: string[]; children: ComponentChildren }) =>
  paths.length > 0 && (
    <details class="layout-absent">
      <summary>{children}</summary>
      <ul>
        {paths.map((path) => (
          <li key={path}>{path}</li>
        ))}
      </ul>
    </details>
  );

function Report({ name, panels, omissions, absent, unsampled, before }: ReportProps) {
  const text = omissions.flatMap(({ title, notes }) => notes.map((note) => (title ? `${title}: ${note}` : note)));
  const source = activeSource.value;
  return (
    <Dialog
      wide
      title={`Imported ${name}`}
      actions={
        <>
          <Button onClick={() => attempt(() => bringBack(before).then(closeDialog))}>Bring my workspace back</Button>
          {text.length > 0 && <Button onClick={() => attempt(() => copyText(text.join("\n")))}>Copy the list</Button>}
          <Button kind="primary" onClick={closeDialog}>
            Keep it
          </Button>
        </>
      }
    >
      <p>
        The workspace is now {counted(panels, "panel")}.{" "}
        {isWorthKeeping(before) && "The one that you had stays under Earlier workspaces, in the menu. "}
        {omissions.length > 0 ? "These are not as in AdvantageScope:" : "Every tab and signal has its counterpart."}
      </p>
      {!source && <Notice>Open a log or connect to a robot to see it.</Notice>}
      {loadedName.value === "demo-workspace" && (
        <Notice kind="warning">
          This is the demo robot's workspace. For your own logs, open one and import again.
        </Notice>
      )}
      {omissions.length > 0 && (
        <dl class="layout-omissions">
          {omissions.map(({ title = "Windows", notes }, index) => (
            <div key={index}>
              <dt>{title}</dt>
              {notes.map((note) => (
                <dd key={note}>{note}</dd>
              ))}
            </div>
          ))}
        </dl>
      )}
      {source && (
        <>
          <Paths paths={absent}>
            {source.name} lacks {counted(absent.length, "signal")} of the layout. Each shows when a source has it.
          </Paths>
          <Paths paths={unsampled}>
            {source.name} has no sample of {counted(unsampled.length, "signal")} of the layout. For their members and
            units, import again when it has.
          </Paths>
        </>
      )}
    </Dialog>
  );
}

/** Several files become one workspace, as in AdvantageScope. Changes nothing unless all of them are right. */
export async function importLayouts(items: Given[]): Promise<void> {
  const layouts = await Promise.all(items.map(layoutIn));
  const layout = {
    windows: layouts.flatMap(({ windows }) => windows),
    popOuts: layouts.reduce((sum, { popOuts }) => sum + popOuts, 0),
  };
  const { absent, unsampled, ...surroundings } = await surroundingsOf(layout);
  const { workspace: made, omissions } = convert(layout, surroundings);
  const [name, before] = [items.map((item) => item.name).join(", "), workspace.value];
  // As it will be read at the next start. The user's named formulas belong to no panel, and stay.
  const imported = parseWorkspace(workspaceText({ ...made, formulas: before.formulas }));
  await replaceWorkspace(imported, name);
  openDialog(<Report {...{ name, omissions, absent, unsampled, before }} panels={imported.panels.length} />);
}
