import type { Icon } from "../feature.ts";
import { panelPaths } from "../state/on-screen.ts";
import { Button, Empty } from "./controls.tsx";
import { attempt } from "./toasts.tsx";

/** An empty panel that offers to take what the other panels show. */
export const EmptyOfSignals = ({
  icon,
  title,
  onTake,
}: {
  icon: Icon;
  title: string;
  onTake(paths: string[]): unknown;
}) => (
  <Empty icon={icon} title={title}>
    <p>Drag signals here from the list, or use a signal's menu.</p>
    {panelPaths.value.length > 0 && (
      <Button onClick={() => attempt(() => onTake(panelPaths.value))}>Use the signals on screen</Button>
    )}
  </Empty>
);
