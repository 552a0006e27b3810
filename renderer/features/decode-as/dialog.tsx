import { useId, useState } from "preact/hooks";
import type { DecoderChoice, Decoding } from "../../../src/server/protocol/decoding.ts";
import type { ChannelSummary, Result } from "../../../src/server/protocol/index.ts";
import {
  activeSource,
  attempt,
  Button,
  closeDialog,
  cursorUs,
  Dialog,
  Field,
  Notice,
  PayloadView,
  request,
  revisionAt,
  Select,
  usePathsOnScreen,
  useRequest,
} from "../../api.ts";
import { SchemaFiles } from "./schema-files.tsx";
import { StructSchema, structFileName, structOf, withNewStruct } from "./struct-schema.tsx";
import "./decode-as.css";

interface Props {
  source: number;
  channel: ChannelSummary;
  current: Result<"decoding">;
}

function OptionFields(props: { decoder: DecoderChoice; decoding: Decoding; onChange(decoding: Decoding): void }) {
  const { decoder, decoding, onChange } = props;
  const set = (key: string, value: string): void => {
    const others = Object.entries(decoding.options).filter(([other]) => other !== key);
    onChange({ ...decoding, options: Object.fromEntries(value === "" ? others : [...others, [key, value]]) });
  };
  return (
    <div class="row decode-options">
      {decoder.options.map(({ key, description, choices, default: usual }) => {
        const value = decoding.options[key] ?? "";
        const unset = ["", usual ? `default (${usual})` : "not set"] as const;
        return (
          <Field key={key} label={key} hint={description}>
            {choices ? (
              <Select
                value={value}
                options={[unset, ...choices.map((choice) => [choice, choice] as const)]}
                onChange={(choice) => set(key, choice)}
              />
            ) : (
              <input value={value} placeholder={usual} onInput={(event) => set(key, event.currentTarget.value)} />
            )}
          </Field>
        );
      })}
    </div>
  );
}

export function DecodeAsDialog({ source, channel, current }: Props) {
  const [decoding, setDecoding] = useState<Decoding>(
    current.decoding ?? { type: channel.decodedAs ?? channel.type, options: {}, schemas: [] },
  );
  // A decoder that has no type to offer until it is given a schema.
  const [awaited, setAwaited] = useState<string>();
  // The types on offer before the latest schema files were added.
  const [typesBefore, setTypesBefore] = useState<string[]>();
  // The schema that is open for typing, by its place among the decoding's.
  const [written, setWritten] = useState(() =>
    decoding.schemas.findIndex(({ fileName }) => fileName === structFileName(structOf(decoding.type) ?? "")),
  );
  usePathsOnScreen([channel.name]);
  // A live preview holds still, once there is a sample to show.
  const [hasSample, setHasSample] = useState(false);
  const revision = hasSample || revisionAt(activeSource.value);
  const asked = { source, channel: channel.name, timeUs: cursorUs.value, decoding };
  const { result, params, error } = useRequest("previewDecoding", asked, revision);
  if (result?.inspection.sample && !hasSample) setHasSample(true);
  const decoders = result?.decoders ?? [];
  const decoder = decoders.find(({ name }) => name === (awaited ?? result?.decoder));
  const typesId = useId();

  function pick(name: string): void {
    const [type = ""] = decoders.find((other) => other.name === name)?.types ?? [];
    setAwaited(type === "" ? name : undefined);
    setDecoding({ ...decoding, type, options: {} });
  }
  if (awaited && decoder?.types.length) pick(awaited);

  const offered = decoders.flatMap(({ types }) => types);
  if (typesBefore && JSON.stringify(params?.decoding.schemas) === JSON.stringify(decoding.schemas)) {
    const brought = offered.filter((type) => !typesBefore.includes(type));
    setTypesBefore(undefined);
    // A bare type, such as zcm, finds its own among the schemas.
    const isSettled = brought.includes(decoding.type) || (decoder !== undefined && !decoding.type.includes(":"));
    if (brought.length > 0 && !isSettled && !awaited) setDecoding({ ...decoding, type: brought[0] });
  }

  const forget = async (): Promise<void> => {
    await request("setDecoding", { channel: channel.name });
    closeDialog();
  };
  const isPreviewed = params?.decoding.type === decoding.type && result?.decoder !== undefined;
  return (
    <Dialog
      title={`Decode ${channel.name} as`}
      wide
      submit="Decode"
      submitDisabled={!isPreviewed}
      onSubmit={() => request("setDecoding", { channel: channel.name, decoding })}
      actions={current.decoding && <Button onClick={() => attempt(forget)}>Back to {channel.type}</Button>}
    >
      <div class="row decode-options">
        <Field label="Decoder">
          <Select
            value={decoder?.name ?? ""}
            options={[
              ...(decoder ? [] : [["", "Choose…"] as const]),
              ...decoders.map(({ name }) => [name, name] as const),
            ]}
            onChange={pick}
          />
        </Field>
        <Field
          label="Type"
          hint={`Recorded as ${channel.type}. Pick a type, or write one such as spinel:Cc or struct:Pose2d[].`}
        >
          <input
            class="mono"
            list={typesId}
            spellcheck={false}
            value={decoding.type}
            onInput={(event) => {
              setAwaited(undefined);
              setDecoding({ ...decoding, type: event.currentTarget.value.trim() });
            }}
          />
        </Field>
        <datalist id={typesId}>
          {(decoder ? decoder.types : offered).map((type) => (
            <option key={type} value={type} />
          ))}
        </datalist>
      </div>
      <SchemaFiles
        schemas={decoding.schemas}
        extensions={decoder ? decoder.extensions : decoders.flatMap(({ extensions }) => extensions)}
        onChange={(schemas) => {
          setTypesBefore(offered);
          setWritten(-1);
          setDecoding({ ...decoding, schemas });
        }}
        onWrite={(index) => {
          setAwaited(undefined);
          setWritten(index ?? decoding.schemas.length);
          if (index === undefined) setDecoding(withNewStruct(decoding, channel.name, offered));
        }}
      />
      {written >= 0 && <StructSchema decoding={decoding} index={written} onChange={setDecoding} />}
      {decoder && decoder.options.length > 0 && (
        <OptionFields decoder={decoder} decoding={decoding} onChange={setDecoding} />
      )}
      <section class="decode-preview" aria-label="Preview">
        {error && <Notice kind="error">{error}</Notice>}
        {awaited && <Notice>Add a schema file, or write the type.</Notice>}
        {result && !awaited && <PayloadView inspection={result.inspection} />}
        {result && !result.inspection.sample && <p class="muted padded">This channel has no sample to show yet.</p>}
      </section>
      {current.problems.map((problem) => (
        <Notice key={problem} kind="warning">
          {problem}
        </Notice>
      ))}
      <small class="muted">
        The choice is remembered for this channel's name. Your own decoders go in {current.pluginFolder}
      </small>
    </Dialog>
  );
}
