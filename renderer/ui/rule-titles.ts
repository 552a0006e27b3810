const RULE_TITLES = new Map([
  ["brownout", "Brownout"],
  ["exception", "Exception"],
  ["restart", "Restart"],
  ["ds-contact", "Driver Station contact"],
  ["emergency-stop", "Emergency stop"],
  ["battery-low", "Low battery"],
  ["device-lost", "Device lost"],
  ["can-errors", "CAN errors"],
  ["battery-sag", "Battery sag"],
  ["can-saturation", "CAN saturation"],
  ["device-fault", "Device fault"],
  ["gap", "Gap in the data"],
  ["loop-overrun", "Loop overrun"],
  ["nan", "Not a number"],
  ["alert", "Alert"],
  ["joystick", "Joystick"],
  ["log-damage", "Log damage"],
]);

/** A team's rule goes by the name that the team gave it. */
export const ruleTitle = (rule: string): string => RULE_TITLES.get(rule) ?? rule;
