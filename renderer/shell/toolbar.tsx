import { Menu } from "lucide-preact";
import { features, type MenuItem } from "../feature.ts";
import { hasSource } from "../state/sources.ts";
import { IconButton } from "../ui/controls.tsx";
import { openMenu } from "../ui/menu.tsx";
import { CommandButton } from "./command-button.tsx";
import { isAvailable, menuItemOf } from "./commands.ts";
import { Contributions } from "./contributions.tsx";
import { ScreenTabs } from "./screen-tabs.tsx";

function mainMenu(): MenuItem[] {
  return features.flatMap(({ commands = [], order }) => {
    const items = commands.filter((command) => command.inMenu && isAvailable(command)).map(menuItemOf);
    return order !== undefined && items.length > 0 ? [...items, "separator" as const] : items;
  });
}

export const Toolbar = () => (
  <header class="toolbar">
    <IconButton icon={Menu} label="Menu" onClick={(event) => openMenu(event, mainMenu())} />
    {hasSource.value && <CommandButton id="toggle-sidebar" />}
    <ScreenTabs />
    <Contributions to="toolbar" />
    <CommandButton id="palette" />
    <CommandButton id="toggle-theme" />
  </header>
);
