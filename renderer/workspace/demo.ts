// The workspace that the demo robot starts with: plots, and each view. The 3D field is a tab away, as it is costly without a GPU.
import { WORKSPACE_VERSION, type Workspace } from "./document.ts";

/** By name, each with a place in the palette. */
const colored = (colors: Record<string, number>) =>
  Object.entries(colors).map(([name, color]) => ({ path: `NT:/${name}`, color }));

const MECHANISM = "SmartDashboard/Superstructure";

const PLOTS: Record<string, number>[] = [
  { "Shooter/SetpointRPM": 0, "Shooter/VelocityRPM": 1, "Superstructure/Status/state": 2 },
  Object.fromEntries([0, 1, 2, 3].map((module) => [`Drive/ModuleStates/${module}/speed`, module])),
  { "Power/BatteryVoltage": 0 },
];
const plots = PLOTS.map((colors) => ({ traces: colored(colors) }));

const in2d = colored({ "Drive/Pose": 0, "Drive/ModuleStates": 1, "Drive/Trajectory": 2 });
const in3d = colored({
  "Drive/Pose": 0,
  "Vision/VisibleTags": 2,
  "Field/Fuel": 1,
  [MECHANISM]: 5,
});

export const DEMO_WORKSPACE: Workspace = {
  version: WORKSPACE_VERSION,
  layout: {
    split: "row",
    children: [
      { size: 0.42, tabs: ["plot-1"] },
      {
        size: 0.58,
        split: "column",
        children: [
          { size: 0.58, tabs: ["field-1", "field3d-1"] },
          {
            size: 0.42,
            split: "row",
            children: [
              { size: 0.42, tabs: ["mechanism-1"] },
              { size: 0.58, tabs: ["joysticks-1"] },
            ],
          },
        ],
      },
    ],
  },
  panels: [
    { id: "plot-1", type: "plot", state: { plots } },
    { id: "field3d-1", type: "field3d", state: { layers: in3d } },
    { id: "field-1", type: "field", state: { layers: in2d } },
    { id: "mechanism-1", type: "mechanism", state: { paths: [`NT:/${MECHANISM}`] } },
    { id: "joysticks-1", type: "joysticks" },
  ],
};
