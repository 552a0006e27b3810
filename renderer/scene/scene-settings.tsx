import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Field, Select } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import type { Scene } from "./read-scene.ts";
import { SEASONS } from "./stage.ts";
import type { SceneState } from "./state.ts";

const ORIGINS = [
  ["blue-corner", "Blue wall's corner, +X towards red (2023 to 2026)"],
  ["centre", "Centre, +X towards blue (2027)"],
  ["red-corner", "Red wall's corner, +X towards blue"],
] as const;

interface SceneSettingsProps<State> {
  title: string;
  state: State;
  scene: Scene;
  onSave(state: State): void;
  /** The panel's own settings. */
  children(draft: State, set: (change: Partial<State>) => void): ComponentChildren;
}

export function SceneSettings<State extends SceneState>(props: SceneSettingsProps<State>) {
  const { stage, toldOrigin } = props.scene;
  const [draft, setDraft] = useState(props.state);
  const set = (change: Partial<SceneState> | Partial<State>) => setDraft((old) => ({ ...old, ...change }));
  const number = (key: "length" | "width" | "robotSize" | "trailSeconds", label: string) => (
    <Field label={label}>
      <input
        type="number"
        step="any"
        required
        min={key === "trailSeconds" ? 0 : 0.1}
        max={key === "trailSeconds" ? undefined : 1000}
        defaultValue={String(draft[key] ?? stage[key as "length" | "width"])}
        onChange={({ currentTarget }) => currentTarget.validity.valid && set({ [key]: currentTarget.valueAsNumber })}
      />
    </Field>
  );
  const isCustom = draft.length !== undefined || draft.width !== undefined;
  const seasons = Object.keys(SEASONS).sort().reverse();
  return (
    <Dialog title={props.title} submit="Save" onSubmit={() => props.onSave(draft)}>
      <Field label="Origin">
        <Select
          value={draft.origin ?? ""}
          options={[["", `Told by the poses: the ${toldOrigin.replace("-", " ")}`], ...ORIGINS]}
          onChange={(origin) => set({ origin: origin || undefined })}
        />
      </Field>
      <div class="row">
        <Field label="Season">
          <Select
            value={draft.season ?? ""}
            options={[
              ["", "That of the source"],
              ...seasons.map((season) => [season, season.replace("-andymark", ", AndyMark")] as const),
              ["plain", "None: a plain field"],
            ]}
            onChange={(season) => set({ season: season || undefined })}
          />
        </Field>
        <Field label="Size">
          <Select
            value={isCustom ? "custom" : "season"}
            options={[
              ["season", "That of the season"],
              ["custom", "Custom"],
            ]}
            onChange={(size) =>
              set(
                size === "custom"
                  ? { length: stage.length, width: stage.width }
                  : { length: undefined, width: undefined },
              )
            }
          />
        </Field>
      </div>
      {isCustom && (
        <div class="row">
          {number("length", "Length (m)")}
          {number("width", "Width (m)")}
        </div>
      )}
      <div class="row">
        {number("robotSize", "Robot size (m)")}
        {number("trailSeconds", "Trail (s)")}
      </div>
      {props.children(draft, set)}
      <label class="row">
        <input
          type="checkbox"
          checked={draft.landmarks}
          onChange={(event) => set({ landmarks: event.currentTarget.checked })}
        />
        Draw the hubs on the 2026 field
      </label>
    </Dialog>
  );
}
