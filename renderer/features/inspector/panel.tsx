import { Binary, ChevronLeft, ChevronRight, FileCode, Pin } from "lucide-preact";
import { useState } from "preact/hooks";
import {
  activeSource,
  counted,
  Empty,
  formatTime,
  IconButton,
  Notice,
  type PanelProps,
  PayloadView,
  readTimeUs,
  revisionAt,
  selectedRow,
  usePathsOnScreen,
  useRequest,
} from "../../api.ts";

export interface InspectorState {
  /** A channel or one of its members. Without it, the panel follows the row that is selected in the tree. */
  path?: string;
  showSchema: boolean;
}

const STEPS = [
  { by: -1, icon: ChevronLeft, label: "Previous message" },
  { by: 1, icon: ChevronRight, label: "Next message" },
];

export function InspectorPanel({ state, update }: PanelProps<InspectorState>) {
  const source = activeSource.value;
  const path = state.path ?? (selectedRow.value?.channel && selectedRow.value.path);
  const timeUs = readTimeUs.value;
  usePathsOnScreen(path ? [path] : []);
  const asked = source && path ? { source: source.id, path, timeUs } : undefined;
  const { result, params, error } = useRequest("inspect", asked, revisionAt(source, timeUs));
  // A choice among a stream's messages holds for that sample alone.
  const [chosen, choose] = useState<{ sample: string; index: number }>();
  if (!asked) {
    return (
      <Empty icon={Binary} title="See how a sample is decoded">
        Select a channel in the list, or drop one here, to see its members beside its bytes.
      </Empty>
    );
  }

  const stream = result?.inspection.stream;
  const sampleKey = `${params?.source} ${params?.path} ${stream?.timeUs}`;
  const index = chosen?.sample === sampleKey ? chosen.index : (stream?.shown ?? 0);
  const messageAt = (at: number) => stream?.messages[at - stream.first];
  const other = index === stream?.shown ? undefined : messageAt(index);
  const inspection = result && (other ? { ...other, type: result.inspection.type } : result.inspection);
  const schemaText = result?.inspection.schemaText;
  const sample = inspection?.sample;
  return (
    <>
      <div class="panel-bar inspector-bar">
        <strong class="ellipsis from-start">
          <bdi>{result?.channel ?? path}</bdi>
        </strong>
        {inspection && <span class="badge ellipsis">{inspection.type}</span>}
        <span class="grow muted number ellipsis">
          {sample && `${counted(sample.size, "byte")} at ${formatTime(sample.timeUs)} s`}
        </span>
        <IconButton
          icon={FileCode}
          label="Show the schema"
          pressed={state.showSchema}
          onClick={() => update((old) => ({ ...old, showSchema: !old.showSchema }))}
        />
        <IconButton
          icon={Pin}
          label="Stay on this channel"
          pressed={state.path !== undefined}
          onClick={() => update((old) => ({ ...old, path: old.path === undefined ? path : undefined }))}
        />
      </div>
      {stream && stream.count > 1 && (
        <div class="panel-bar inspector-bar">
          {STEPS.map(({ by, ...button }) => (
            <IconButton
              key={by}
              {...button}
              disabled={!messageAt(index + by)}
              onClick={() => choose({ sample: sampleKey, index: index + by })}
            />
          ))}
          <span class="muted ellipsis" role="status">
            Message {index + 1} of {stream.count} at this time
          </span>
        </div>
      )}
      {error && <Notice kind="warning">{error}</Notice>}
      {result && inspection && (sample || inspection.error) && (
        <PayloadView key={params?.path} inspection={inspection} member={result.member} />
      )}
      {inspection && !sample && !inspection.error && (
        <Empty icon={Binary} title="This channel has no sample by this time" />
      )}
      {state.showSchema && schemaText && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys must be able to scroll it
        <pre class="inspector-schema mono" tabIndex={0}>
          {schemaText}
        </pre>
      )}
    </>
  );
}
