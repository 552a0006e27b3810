import { readFileSync, writeFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import * as z from "zod";
import { consoleSchema } from "../../renderer/features/console/state.ts";
import { fieldSchema } from "../../renderer/features/field/state.ts";
import { field3dSchema } from "../../renderer/features/field3d/state.ts";
import { joysticksSchema } from "../../renderer/features/joysticks/state.ts";
import { mechanismSchema } from "../../renderer/features/mechanism/state.ts";
import { statisticsSchema } from "../../renderer/features/statistics/state.ts";
import { tableSchema } from "../../renderer/features/table/state.ts";
import { videoSchema } from "../../renderer/features/video/state.ts";
import { xySchema } from "../../renderer/features/xy/state.ts";
import { panelSchema, workspaceSchema } from "../../renderer/workspace/document.ts";
import { plotPanelSchema } from "../../renderer/workspace/plots.ts";

// The rest of the shell needs a browser.
vi.mock("../../renderer/api.ts", async () => ({
  ...(await import("../../renderer/engine/files.ts")),
  ...(await import("../../renderer/ui/colors.ts")),
  ...(await import("../../renderer/scene/state.ts")),
  ...(await import("../../renderer/workspace/document.ts")),
}));

const file = new URL("../../schemas/workspace.schema.json", import.meta.url);
const states = {
  plot: plotPanelSchema,
  table: tableSchema,
  console: consoleSchema,
  field: fieldSchema,
  statistics: statisticsSchema,
  xy: xySchema,
  field3d: field3dSchema,
  mechanism: mechanismSchema,
  joysticks: joysticksSchema,
  video: videoSchema,
};

// After a change to a panel's state, run this with UPDATE_SCHEMA=1 and format the file.
it("publishes a JSON Schema that says what the page accepts", () => {
  const known = Object.entries(states).map(([type, state]) =>
    panelSchema.extend({ type: z.literal(type), state: state.optional() }),
  );
  const other = panelSchema.extend({ type: z.string().meta({ not: { enum: Object.keys(states) } }) });
  const whole = workspaceSchema
    .extend({ panels: z.array(z.union([...known, other])) })
    .meta({ title: "Pitscope workspace" });
  const generated = z.toJSONSchema(whole, { io: "input" });
  if (process.env.UPDATE_SCHEMA) writeFileSync(file, JSON.stringify(generated));
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(JSON.parse(JSON.stringify(generated)));
});
