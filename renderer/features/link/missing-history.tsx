import { activeSource, formatTime, isHost, Notice, panelPaths, usePulse, useRequest, view } from "../../api.ts";

/** A signal that has just come on screen takes about this long to be asked for. */
const NEGLIGIBLE_US = 500_000;

/** Says why a plotted signal has no history in view, when that is because it was not asked for. */
export function MissingHistory() {
  const [source, paths] = [activeSource.value, panelPaths.value];
  const [pulse] = usePulse(1000);
  const asked = source?.range && paths.length > 0 ? { source: source.id, paths } : undefined;
  const { result = [] } = useRequest("unasked", asked, source?.link ? pulse : source?.dataRevision);
  if (result.length === 0) return null;
  // Not subscribed to: live, the view moves with every frame.
  const { fromUs, toUs } = view.peek();
  const missing = result.flatMap(({ path, spans }) => {
    const span = spans.findLast((s) => Math.min(s.toUs, toUs) - Math.max(s.fromUs, fromUs) > NEGLIGIBLE_US);
    return span ? [{ path, ...span }] : [];
  });
  if (missing.length === 0) return null;
  const [first] = missing;
  const until = first.toUs === Infinity ? "on" : `to ${formatTime(first.toUs, 1)} s`;
  const others = missing.length > 1 ? ` Nor were ${missing.length - 1} more of these signals.` : "";
  return (
    <Notice>
      {first.path} was not received from {formatTime(first.fromUs, 1)} s {until}, because Pitscope asked only for what
      was on
      {isHost.value ? " screen" : " the host's screen"}.{others}
    </Notice>
  );
}
