// The parts of a layout file of AdvantageScope.

/** A file of 3.1 or later, with a list of tabs for each window. */
export const hubsOf = (version, ...windows) => ({
  hubs: windows.map((tabs) => ({ x: 0, y: 0, state: { sidebar: { width: 300 }, tabs: { selected: 0, tabs } } })),
  satellites: [],
  version,
});

/** A signal of 4.0 or later. */
export const source = (type, logKey, options = {}, logType = "Number") => ({
  type,
  logKey,
  logType,
  visible: true,
  options,
});
