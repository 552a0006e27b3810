import { useState } from "preact/hooks";
import {
  type AxisSettings,
  ColorField,
  conversion,
  Dialog,
  Field,
  FormulaInput,
  isFormula,
  type Plot,
  Select,
  type Side,
  type Trace,
  UNIT_SYMBOLS,
  unitsLike,
} from "../../api.ts";
import type { Series } from "./series.ts";

export function TraceDialog({ series, onSave }: { series: Series; onSave(trace: Trace): void }) {
  const [trace, setTrace] = useState(series.trace);
  const set = (change: Partial<Trace>) => setTrace({ ...trace, ...change });
  const found = series.trace.sourceUnit ? undefined : series.sourceUnit;
  const targets = unitsLike(trace.sourceUnit ?? found);
  const same = (symbol: string) => [symbol, symbol] as const;
  return (
    <Dialog title="Edit trace" wide={isFormula(series.trace.path)} submit="Save" onSubmit={() => onSave(trace)}>
      {isFormula(series.trace.path) ? (
        <FormulaInput label="Formula" value={trace.path.slice(1)} onChange={(text) => set({ path: `=${text}` })} />
      ) : (
        <Field label="Path">
          <input
            required
            spellcheck={false}
            value={trace.path}
            onInput={(event) => set({ path: event.currentTarget.value })}
          />
        </Field>
      )}
      <Field label="Name in the legend">
        <input value={trace.name ?? ""} onInput={(event) => set({ name: event.currentTarget.value || undefined })} />
      </Field>
      <div class="row">
        <Field label="Recorded in">
          <Select
            value={trace.sourceUnit ?? ""}
            options={[
              ["", found ? `${conversion(found, undefined).symbol} (detected)` : "Automatic"],
              ...UNIT_SYMBOLS.map(same),
            ]}
            onChange={(symbol) => set({ sourceUnit: symbol || undefined, unit: undefined })}
          />
        </Field>
        <Field label="Shown in">
          <Select
            value={trace.unit ?? ""}
            options={[["", "The same"], ...targets.map(same)]}
            onChange={(symbol) => set({ unit: symbol || undefined })}
          />
        </Field>
      </div>
      <ColorField color={trace.color} onChange={(color) => set({ color })} />
    </Dialog>
  );
}

const SIDES = [
  ["left", "Left"],
  ["right", "Right"],
] as const;

export function AxesDialog({ plot, onSave }: { plot: Plot; onSave(axes: Pick<Plot, Side>): void }) {
  const [axes, setAxes] = useState<Pick<Plot, Side>>({ left: plot.left, right: plot.right });
  const set = (side: Side, change: AxisSettings) => setAxes((old) => ({ ...old, [side]: { ...old[side], ...change } }));

  function save() {
    for (const [side, name] of SIDES) {
      const { min = -Infinity, max = Infinity, log } = axes[side] ?? {};
      if (min >= max) throw new Error(`${name} axis: the minimum must be below the maximum.`);
      if (log && (max <= 0 || (min <= 0 && min > -Infinity)))
        throw new Error(`${name} axis: a logarithmic axis has only positive limits.`);
    }
    onSave(axes);
  }

  return (
    <Dialog title="Axes" submit="Save" onSubmit={save}>
      {SIDES.map(([side, name]) => (
        <div key={side} class="column">
          <div class="row">
            {(["min", "max"] as const).map((end) => (
              <Field key={end} label={`${name} ${end}imum`}>
                <input
                  type="number"
                  step="any"
                  placeholder="Automatic"
                  defaultValue={plot[side]?.[end]?.toString()}
                  onInput={({ currentTarget }) =>
                    set(side, { [end]: currentTarget.value === "" ? undefined : currentTarget.valueAsNumber })
                  }
                />
              </Field>
            ))}
          </div>
          <label class="row">
            <input
              type="checkbox"
              checked={axes[side]?.log ?? false}
              onChange={(event) => set(side, { log: event.currentTarget.checked || undefined })}
            />
            {name} axis is logarithmic
          </label>
        </div>
      ))}
    </Dialog>
  );
}
