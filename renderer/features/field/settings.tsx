import { useState } from "preact/hooks";
import { Dialog, Field, Select } from "../../api.ts";
import type { FieldState } from "./state.ts";

const SIZES = {
  welded: { length: 16.541, width: 8.069 },
  andymark: { length: 16.518, width: 8.043 },
};

const ORIGINS = [
  ["blue-corner", "Blue wall's corner, +X towards red (2023 to 2026)"],
  ["centre", "Centre, +X towards blue (2027)"],
  ["red-corner", "Red wall's corner, +X towards blue"],
] as const;

export function FieldSettings({ state, onSave }: { state: FieldState; onSave(state: FieldState): void }) {
  const [draft, setDraft] = useState(state);
  const [preset, setPreset] = useState(
    Object.entries(SIZES).find(([, size]) => size.length === state.length && size.width === state.width)?.[0] ??
      "custom",
  );
  const set = (change: Partial<FieldState>) => setDraft((old) => ({ ...old, ...change }));
  const number = (key: "length" | "width" | "robotSize" | "trailSeconds", label: string, disabled = false) => (
    <Field label={label}>
      <input
        key={disabled && preset}
        type="number"
        step="any"
        required
        min={key === "trailSeconds" ? 0 : 0.1}
        max={key === "trailSeconds" ? undefined : 1000}
        disabled={disabled}
        defaultValue={String(draft[key])}
        onChange={({ currentTarget }) => currentTarget.validity.valid && set({ [key]: currentTarget.valueAsNumber })}
      />
    </Field>
  );
  return (
    <Dialog title="Field settings" submit="Save" onSubmit={() => onSave(draft)}>
      <Field label="Origin">
        <Select value={draft.origin} options={ORIGINS} onChange={(origin) => set({ origin })} />
      </Field>
      <Field label="Size">
        <Select
          value={preset}
          options={[
            ["welded", "2026, welded"],
            ["andymark", "2026, AndyMark"],
            ["custom", "Custom"],
          ]}
          onChange={(chosen) => {
            setPreset(chosen);
            set(SIZES[chosen as keyof typeof SIZES] ?? {});
          }}
        />
      </Field>
      <div class="row">
        {number("length", "Length (m)", preset !== "custom")}
        {number("width", "Width (m)", preset !== "custom")}
      </div>
      <div class="row">
        {number("robotSize", "Robot size (m)")}
        {number("trailSeconds", "Trail (s)")}
      </div>
      <label class="row">
        <input
          type="checkbox"
          checked={draft.landmarks}
          onChange={(event) => set({ landmarks: event.currentTarget.checked })}
        />
        Draw the hubs of the 2026 game, except for older logs
      </label>
    </Dialog>
  );
}
