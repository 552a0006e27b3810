/** What to plot when the demo robot opens: recorded paths, one list for each plot. */
export const DEMO_PLOTS: string[][] = [
  ["NT:/Shooter/SetpointRPM", "NT:/Shooter/VelocityRPM", "NT:/Superstructure/Status/state"],
  [0, 1, 2, 3].map((module) => `NT:/Drive/ModuleStates/${module}/speed`),
  ["NT:/Power/BatteryVoltage"],
];
