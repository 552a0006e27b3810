import { canvasColors } from "../state/theme.ts";
import { COLOR_NAMES, type Color, canvasColor, cssColor } from "./colors.ts";

export const ColorField = ({ color, onChange }: { color: Color; onChange(color: Color): void }) => (
  <fieldset class="colors">
    <legend>Colour</legend>
    {COLOR_NAMES.map((name, index) => (
      <input
        key={name}
        type="radio"
        name="color"
        aria-label={name}
        style={{ background: cssColor(index) }}
        checked={typeof color === "number" && color % COLOR_NAMES.length === index}
        onChange={() => onChange(index)}
      />
    ))}
    <input
      type="color"
      aria-label="Another colour"
      title="Another colour"
      value={canvasColor(color, canvasColors.value)}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  </fieldset>
);
