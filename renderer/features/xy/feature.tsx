import "./xy.css";
import { ArrowLeftRight, ChartScatter, Spline, X } from "lucide-preact";
import {
  activeSource,
  calmView,
  conversion,
  counted,
  definePanel,
  droppedLeaves,
  Empty,
  type Feature,
  formatHeld,
  IconButton,
  mayHoldNumbers,
  namesOf,
  type PanelProps,
  readTimeUs,
  revisionAt,
  signalDrop,
  usePathsOnScreen,
  useRequest,
} from "../../api.ts";
import { type XyState, xySchema } from "./state.ts";
import { XyChart } from "./xy-chart.tsx";

const AXES = ["x", "y"] as const;

/** A struct or a pair of rows fills both axes with its first two members. One signal fills the first free axis. */
async function accept(paths: string[]): Promise<(state: XyState) => XyState> {
  const [first, second] = await droppedLeaves(paths, 1000);
  return (state) =>
    second ? { ...state, x: first, y: second } : { ...state, [state.x === undefined ? "x" : "y"]: first };
}

function XyPanel({ state, update }: PanelProps<XyState>) {
  const source = activeSource.value;
  const { x, y } = state;
  const paths = [x, y].filter((path) => path !== undefined);
  const range = calmView.value;
  const timeUs = readTimeUs.value;
  const { result, error } = useRequest(
    "pairs",
    source && x && y ? { source: source.id, x, y, range } : undefined,
    revisionAt(source, range.toUs),
  );
  const held = useRequest("values", source && { source: source.id, paths, timeUs }, revisionAt(source, timeUs));
  const heldBy = (path = "") => held.result?.[held.params?.paths.indexOf(path) ?? -1] ?? undefined;
  const nameOf = (path = "") => namesOf(paths)[paths.indexOf(path)];
  const titleOf = (path?: string, unit?: string) =>
    unit ? `${nameOf(path)} (${conversion(unit, undefined).symbol})` : nameOf(path);
  const set = (change: Partial<XyState>) => update((old) => ({ ...old, ...change }));
  const pairs = result && "xs" in result ? result : undefined;
  usePathsOnScreen(paths);

  return (
    <>
      <div class="panel-bar">
        {AXES.map((axis) => {
          const value = heldBy(state[axis]);
          return (
            <fieldset
              key={axis}
              class="xy-slot"
              aria-label={`${axis.toUpperCase()} axis`}
              {...signalDrop(async (dropped) => set({ [axis]: (await droppedLeaves(dropped, 1000))[0] }))}
            >
              <strong>{axis.toUpperCase()}</strong>
              <span class="muted ellipsis from-start" title={state[axis]}>
                <bdi>{nameOf(state[axis]) ?? "Drop a signal here"}</bdi>
              </span>
              <span class="number xy-value present-text">{value && formatHeld(value)}</span>
              {state[axis] && (
                <IconButton
                  icon={X}
                  label={`Clear the ${axis.toUpperCase()} axis`}
                  onClick={() => set({ [axis]: undefined })}
                />
              )}
            </fieldset>
          );
        })}
        <div class="row xy-actions">
          <span class="muted number xy-count">{pairs && counted(pairs.count, "pair")}</span>
          <IconButton icon={ArrowLeftRight} label="Swap the axes" onClick={() => set({ x: y, y: x })} />
          <IconButton
            icon={Spline}
            label="Join the points"
            pressed={state.lines}
            onClick={() => set({ lines: !state.lines })}
          />
        </div>
      </div>
      {pairs ? (
        <XyChart
          pairs={pairs}
          lines={state.lines}
          titles={{ x: titleOf(x, pairs.xUnit), y: titleOf(y, pairs.yUnit) }}
          current={{ x: heldBy(x)?.number, y: heldBy(y)?.number }}
        />
      ) : (
        <Empty icon={ChartScatter} title="One signal against another">
          {error ??
            (result && "error" in result
              ? result.error
              : "Drag a signal to each axis. They are paired by the values that they hold, over the time in view.")}
        </Empty>
      )}
    </>
  );
}

export default {
  order: 24,
  panels: [
    definePanel<XyState>({
      type: "xy",
      title: "XY plot",
      icon: ChartScatter,
      restore: xySchema.parse,
      component: XyPanel,
      suits: mayHoldNumbers,
      accept,
    }),
  ],
} satisfies Feature;
