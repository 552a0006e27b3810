import { formatTime, isHost, Notice, panelPaths, pathsBeyondView, useUnasked, view } from "../../api.ts";

/** Says why a signal lacks time that is shown or searched, when that is because it was not asked for. */
export function MissingHistory() {
  // Not subscribed to: live, the view moves with every frame.
  const inView = useUnasked(panelPaths.value, view.peek());
  const beyond = useUnasked(pathsBeyondView.value);
  const missing = [...inView, ...beyond.filter(({ path }) => !inView.some((other) => other.path === path))];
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
