/** The robot modes, as a list offers them. Workspaces store `test`, which also stands for its newer name. */
export const MODE_CHOICES = [
  ["enabled", "Enabled"],
  ["autonomous", "Autonomous"],
  ["teleop", "Teleop"],
  ["test", "Utility or test"],
  ["disabled", "Disabled"],
] as const;
