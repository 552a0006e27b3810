import { AssetField, AssetProblems, Field, Select, useAssets } from "../../api.ts";
import { type Field3dState, PLAIN } from "./state.ts";

export function ModelSettings({ draft, set }: { draft: Field3dState; set(change: Partial<Field3dState>): void }) {
  const assets = useAssets();
  const choices = (usual: string): [string, string][] => [
    ["", usual],
    [PLAIN, "Plain"],
  ];
  return (
    <>
      <AssetField
        label="Robot model"
        value={draft.robot}
        fixed={choices("Your own in AdvantageScope, if any")}
        assets={assets?.robots}
        accept=".glb"
        onChange={(robot) => set({ robot })}
      />
      {typeof draft.robot === "object" && (
        <div class="row">
          <Field label="Up in the file">
            <Select
              value={draft.robotUp ?? "y"}
              options={[
                ["y", "+Y"],
                ["z", "+Z"],
              ]}
              onChange={(robotUp) => set({ robotUp })}
            />
          </Field>
          <Field label="Turn it left by">
            <Select
              value={String(draft.robotTurn ?? 0)}
              options={["0", "90", "180", "270"].map((degrees) => [degrees, `${degrees}°`] as const)}
              onChange={(degrees) => set({ robotTurn: Number(degrees) })}
            />
          </Field>
        </div>
      )}
      <AssetField
        label="Field model"
        value={draft.field}
        fixed={choices("The season's in AdvantageScope, if any")}
        assets={assets?.fields}
        onChange={(field) => set({ field: field as string | undefined })}
      />
      <Field label="Field of view (degrees)">
        <input
          type="number"
          required
          min={10}
          max={160}
          defaultValue={String(draft.fov)}
          onChange={({ currentTarget }) => currentTarget.validity.valid && set({ fov: currentTarget.valueAsNumber })}
        />
      </Field>
      <AssetProblems assets={assets} />
    </>
  );
}
