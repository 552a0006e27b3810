import { House, LayoutDashboard } from "lucide-preact";
import { availableScreens, screenId, shownScreen } from "../state/screen.ts";
import { hasSource } from "../state/sources.ts";
import { Button } from "../ui/controls.tsx";

export function ScreenTabs() {
  const own = hasSource.value ? { title: "Workspace", icon: LayoutDashboard } : { title: "Start", icon: House };
  const tabs = [...availableScreens(), { ...own, id: undefined }];
  if (tabs.length === 1) return null;
  return (
    <nav class="screen-tabs" aria-label="Screens">
      {tabs.map(({ id, title, icon }) => (
        <Button
          key={title}
          kind="quiet"
          icon={icon}
          title={title}
          pressed={id === shownScreen.value?.id}
          onClick={() => {
            screenId.value = id;
          }}
        >
          {title}
        </Button>
      ))}
    </nav>
  );
}
