/** The robot modes, as a list offers them. */
export const MODE_CHOICES = [
  ["enabled", "Enabled"],
  ["autonomous", "Autonomous"],
  ["teleop", "Teleop"],
  ["test", "Test"],
  ["disabled", "Disabled"],
] as const;
