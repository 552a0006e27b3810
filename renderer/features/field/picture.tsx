// The team's own picture of the field.
import { AssetField, AssetProblems, fetchFile, useAnswer, useAssets } from "../../api.ts";
import type { FieldState } from "./state.ts";

export interface Picture {
  image: ImageBitmap;
  /** The field's part of it, in pixels. */
  crop: [left: number, top: number, width: number, height: number];
  redOnLeft: boolean;
}

const decode = async (id: string): Promise<ImageBitmap> => createImageBitmap(await fetchFile(id));

export function usePicture({ picture, redOnLeft = false }: FieldState): { picture?: Picture; problem?: string } {
  const name = typeof picture === "object" ? picture.name : picture;
  const assets = useAssets(typeof picture === "string", name);
  const asset = assets?.pictures.find((each) => each.name === picture);
  const id = typeof picture === "object" ? picture.id : asset?.file;
  const { result: image, params, error } = useAnswer(decode, id);
  if (name && assets && !id) return { problem: `${name} is not among AdvantageScope's assets here.` };
  if (params !== id || !image) return { problem: error && `Cannot show ${name}: ${error}` };
  const [left, top] = asset?.topLeft ?? [0, 0];
  const [right, bottom] = asset?.bottomRight ?? [image.width, image.height];
  const crop: Picture["crop"] = [left, top, right - left, bottom - top];
  return { picture: { image, crop, redOnLeft: asset ? !asset.isTurned : redOnLeft } };
}

export function PictureSettings({ draft, set }: { draft: FieldState; set(change: Partial<FieldState>): void }) {
  const assets = useAssets();
  return (
    <>
      <AssetField
        label="Picture"
        value={draft.picture}
        fixed={[["", "None"]]}
        assets={assets?.pictures}
        accept=".png,.jpg,.jpeg,.webp"
        onChange={(picture) => set({ picture })}
      />
      {typeof draft.picture === "object" && (
        <label class="row">
          <input
            type="checkbox"
            checked={draft.redOnLeft ?? false}
            onChange={(event) => set({ redOnLeft: event.currentTarget.checked })}
          />
          Red is on the picture's left
        </label>
      )}
      <AssetProblems assets={assets} />
    </>
  );
}
