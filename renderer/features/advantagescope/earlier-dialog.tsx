import "./advantagescope.css";
import { attempt, Button, closeDialog, Dialog, formatDate, openDialog, panelType, parseWorkspace } from "../../api.ts";
import { bringBack, type Earlier, earlierWorkspaces } from "./earlier.ts";

function titlesOf({ workspace }: Earlier): string {
  try {
    const { panels } = parseWorkspace(JSON.stringify(workspace));
    return panels.map(({ title, type }) => title ?? panelType(type)?.title ?? type).join(", ");
  } catch {
    return "One that this version cannot read";
  }
}

export async function showEarlierWorkspaces(): Promise<void> {
  const all = await earlierWorkspaces();
  const choose = ({ workspace }: Earlier) => attempt(() => bringBack(workspace).then(closeDialog));
  openDialog(
    <Dialog title="Earlier workspaces">
      <p class="muted">
        {all.length > 0
          ? "The workspace that you have now is kept here in its turn."
          : "No imported layout has replaced a workspace yet."}
      </p>
      <ul class="earlier-workspaces">
        {all.map((earlier) => (
          <li key={earlier.replacedAt} class="row">
            <div class="grow">
              <div class="ellipsis">{titlesOf(earlier)}</div>
              <div class="muted ellipsis">
                Replaced by {earlier.replacedBy}, {formatDate(earlier.replacedAt)}
              </div>
            </div>
            <Button onClick={() => choose(earlier)}>Bring back</Button>
          </li>
        ))}
      </ul>
    </Dialog>,
  );
}
