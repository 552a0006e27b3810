import type { Icon } from "../feature.ts";
import { IconButton } from "../ui/controls.tsx";
import { findCommand, isAvailable, keyLabel, runCommand } from "./commands.ts";

/** A command as an icon, with its key in the tooltip. */
export function CommandButton({ id, icon, label }: { id: string; icon?: Icon; label?: string }) {
  const command = findCommand(id);
  const shownIcon = icon ?? command?.icon;
  if (!command || !shownIcon) return null;
  const name = label ?? command.title.replace("…", "");
  const key = keyLabel(command);
  return (
    <IconButton
      icon={shownIcon}
      label={name}
      title={key ? `${name} (${key})` : name}
      disabled={!isAvailable(command)}
      onClick={() => runCommand(id)}
    />
  );
}
