// All that a feature may use of the shell. What two features share moves into the shell, and is listed here.

// What a feature contributes, and the commands.

export {
  type Command,
  definePanel,
  type Feature,
  type Given,
  type Icon,
  type MenuItem,
  type PanelProps,
  panelType,
  panelTypes,
  type SignalRow,
} from "./feature.ts";
export { CommandButton } from "./shell/command-button.tsx";
export { allCommands, isAvailable, keyLabel, menuItemOf, runCommand } from "./shell/commands.ts";
export { Contributions } from "./shell/contributions.tsx";
export { chordsOf, keyHint } from "./shell/keys.ts";
export { filesBelow, givenFile, openAsLogs, openGiven, openPaths } from "./shell/opening.ts";

// The engine.

export { engineState, engineUrl, onEngineEvent, request, session } from "./engine/client.ts";
export { chosenFileSchema, fileUrl, serveFile } from "./engine/files.ts";
export { newestOnly } from "./engine/newest-only.ts";
export { pageVisible, useAnswer, useRequest } from "./engine/use-request.ts";

// What is open, and where in time.

export { comparing, comparingPanels, offsetsUs, originUs, shiftUs, sourceLabel, timeUnit } from "./state/alignment.ts";
export { channels } from "./state/channels.ts";
export { ownConsoles, showInConsole } from "./state/consoles.ts";
export { droppedLeaves, isFormula, leavesOf } from "./state/expand.ts";
export { activeLink, followLink, link, refreshLink, robotId, setLinkMode } from "./state/link.ts";
export {
  claimPaths,
  panelPaths,
  pathsBeyondView,
  pathsOnScreen,
  selectedRow,
  usePathsOnScreen,
} from "./state/on-screen.ts";
export { activeRoles, rolesOf } from "./state/roles.ts";
export { screenId, shownScreen } from "./state/screen.ts";
export {
  activeSource,
  activeSourceId,
  activeTimeline,
  adoptSource,
  closeSource,
  hasSource,
  isHost,
  isLive,
  liveSources,
  openSource,
  revisionAt,
  sources,
  timelines,
} from "./state/sources.ts";
export { setSpeed, speed } from "./state/speed.ts";
export { canvasColors, canvasFont, prefer, preferences, theme } from "./state/theme.ts";
export {
  activeModes,
  activeOpModes,
  calmView,
  cursorUs,
  extent,
  fitView,
  follow,
  following,
  formatTime,
  hoverUs,
  marks,
  panBy,
  pause,
  playing,
  readTimeUs,
  reveal,
  selection,
  setCursor,
  setView,
  shifted,
  sourceRange,
  spanOf,
  view,
  zoomBy,
} from "./state/time.ts";
export { useUnasked } from "./state/unasked.ts";

// The signal tree, and formulas.

export { FormulaInput } from "./formula/formula-input.tsx";
export { focusSearch, toggleSidebar } from "./tree/sidebar.tsx";
export { openRowsAbove } from "./tree/tree.tsx";
export { Highlighted } from "./tree/use-search.tsx";

// Controls, charts and formatting.

export { Bounds, linearAxis, logAxis } from "./ui/axis.ts";
export { AXIS_WIDTH, type ChartFrame, pixelMap, useChart } from "./ui/chart.ts";
export { ColorField } from "./ui/color-field.tsx";
export { COLOR_NAMES, type Color, canvasColor, colorSchema, freeColor } from "./ui/colors.ts";
export { Button, Empty, Field, IconButton, Notice, Section, Select } from "./ui/controls.tsx";
export { closeDialog, Dialog, Modal, openDialog } from "./ui/dialog.tsx";
export { signalDrop, trackPointer } from "./ui/drag.ts";
export { EmptyOfSignals } from "./ui/empty-of-signals.tsx";
export { chooseFiles, copyText, download } from "./ui/files.ts";
export {
  counted,
  fileNameOf,
  formatBytes,
  formatCount,
  formatDate,
  formatDistinct,
  formatDuration,
  formatHeld,
  formatNumber,
  shortNames,
} from "./ui/format.ts";
export { lazy } from "./ui/lazy.tsx";
export { LegendEntry, LegendList } from "./ui/legend-entry.tsx";
export { openMenu } from "./ui/menu.tsx";
export { MODE_NAMES, Modes, placed } from "./ui/mode-bar.tsx";
export { MODE_CHOICES } from "./ui/mode-choices.ts";
export { usePagedRows } from "./ui/paged-rows.ts";
export { acceptLeaves, mayHoldNumbers, whyUnavailable, withoutPath } from "./ui/path-list.ts";
export { PayloadView } from "./ui/payload/payload-view.tsx";
export { ruleTitle } from "./ui/rule-titles.ts";
export { attempt, messageOf, toast } from "./ui/toasts.tsx";
export { type Conversion, conversion, UNIT_SYMBOLS, unitInName, unitsLike } from "./ui/units.ts";
export { useDrawing } from "./ui/use-drawing.ts";
export { usePulse } from "./ui/use-pulse.ts";
export { useSize } from "./ui/use-size.ts";
export { useVirtualRows } from "./ui/virtual-rows.ts";

// Whole values, and what the fields share. What only lazy views use stays out of the first chunk.

export { AssetField, AssetProblems, fetchFile, useAssets } from "./scene/assets.tsx";
export { bareName, isFrom2027 } from "./scene/folders.ts";
export type { ChangeLayer } from "./scene/layer-menu.ts";
export { type Mechanism, mechanismOf } from "./scene/mechanism.ts";
export { isNumbers, isRecord, type ModuleState, type Pose } from "./scene/poses.ts";
export { isPlaced, type Scene, type SceneItem } from "./scene/read-scene.ts";
export { acceptLayers, belongsOnField, isMechanism, mayBeOnField } from "./scene/rows.ts";
export { SceneHead, Suggestions } from "./scene/scene-head.tsx";
export { SceneSettings } from "./scene/scene-settings.tsx";
export { arrowLength, fromFrame, modulePosition, type Stage, TAG_PATTERNS, tagsOf } from "./scene/stage.ts";
export { type Layer, type Look, sceneSchema } from "./scene/state.ts";
export { useScene } from "./scene/use-scene.ts";
export { useStructures } from "./scene/use-structures.ts";

// Panels, and what is saved.

export { loadedName, startAutosave } from "./workspace/autosave.ts";
export { resizePanel, toggleMaximized } from "./workspace/dock.tsx";
export { addPanelMenu } from "./workspace/dock-parts.tsx";
export {
  explain,
  FIRST_WORKSPACE,
  newPanelId,
  parseWorkspace,
  pathsSchema,
  type Workspace,
  workspaceText,
} from "./workspace/document.ts";
export { forgetFormula, formulas, type NamedFormula, namesOf, saveFormula } from "./workspace/formulas.ts";
export { groupsOf, reconciled } from "./workspace/layout.ts";
export { LoosePanel } from "./workspace/loose-panel.tsx";
export { panelOpener } from "./workspace/panel-files.ts";
export {
  activatePanel,
  activePanelId,
  addPanel,
  closePanel,
  currentPanel,
  findPanel,
  plotPaths,
  sendToPanel,
  showPanel,
} from "./workspace/panels.ts";
export {
  type AxisSettings,
  changePlot,
  changeTrace,
  type Plot,
  type PlotPanelState,
  plotPanelSchema,
  type Side,
  type Trace,
  withoutTrace,
  withTraces,
} from "./workspace/plots.ts";
export { canRedo, canUndo, changeWorkspace, redo, undo, workspace } from "./workspace/store.ts";
