import { useState } from "preact/hooks";
import type { SourceStatus } from "../../../src/server/protocol/index.ts";
import {
  Button,
  Dialog,
  Field,
  Notice,
  openDialog,
  panelPaths,
  request,
  Select,
  selection,
  timelines,
  view,
} from "../../api.ts";
import {
  canNameEnums,
  type ExportForm,
  FIRST_FORM,
  FORMATS,
  isTable,
  MODES,
  secondsText,
  settingsOf,
  withExtension,
} from "./form.ts";
import { ProgressDialog } from "./progress.tsx";

const LAYOUTS = [
  ["wide", "A column for each signal"],
  ["long", "A row for each value"],
] as const;

const ROWS = [
  ["samples", "Every sample once"],
  ["held", "Every sample, others held"],
  ["period", "At a fixed period"],
] as const;

/** The next export is usually like the last. */
let lastForm = FIRST_FORM;

const rangeFields = (range?: { fromUs: number; toUs: number }) => ({
  from: range ? secondsText(range.fromUs) : "",
  to: range ? secondsText(range.toUs) : "",
});

interface Props {
  source: SourceStatus;
  /** Without an extension. */
  suggestedPath: string;
  /** What to export, if that was chosen already. */
  pattern?: string;
}

export function ExportDialog({ source, suggestedPath, pattern }: Props) {
  const onScreen = panelPaths.value;
  const hasModes = (timelines.value.get(source.id)?.modes.length ?? 0) > 0;
  const [form, setForm] = useState<ExportForm>(() => ({
    ...lastForm,
    ...rangeFields(selection.value),
    mode: "",
    ...(pattern !== undefined && { which: "listed", listed: pattern }),
  }));
  const [path, setPath] = useState(withExtension(suggestedPath, form.format));
  const [existing, setExisting] = useState<string>();
  const desktop = window.pitscopeDesktop;
  const change = (changed: Partial<ExportForm>) => setForm((old) => ({ ...old, ...changed }));
  const text = (key: "listed" | "from" | "to" | "period") => ({
    value: form[key],
    spellcheck: false,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => change({ [key]: currentTarget.value }),
  });
  const checkbox = (key: "enumNames" | "keepsHeld" | "plain", label: string) => (
    <label class="row">
      <input type="checkbox" checked={form[key]} onChange={(event) => change({ [key]: event.currentTarget.checked })} />
      {label}
    </label>
  );
  // Windows' "Copy as path" adds quotes.
  const typed = withExtension(path.trim().replace(/^"(.*)"$/, "$1"), form.format);
  const isAsking = existing !== undefined && (desktop !== undefined || existing === typed);

  async function start(): Promise<false> {
    const settings = settingsOf(form, onScreen);
    const chosen = isAsking ? existing : desktop ? await desktop.chooseSavePath(typed) : typed;
    if (chosen === undefined) return false;
    const target = withExtension(chosen, form.format);
    // The system's dialog has asked about the name that it gave, but not about one that gained an extension.
    const replace = isAsking || (desktop !== undefined && target === chosen);
    const answer = await request("startExport", { source: source.id, path: target, replace, settings });
    lastForm = form;
    if (answer === "exists") setExisting(target);
    else openDialog(<ProgressDialog />);
    return false;
  }

  const which = [
    ["all", "All signals"],
    ["screen", `Those on screen (${onScreen.length})`],
    ["listed", "Those that I list"],
  ] as const;
  return (
    <Dialog title={`Export ${source.name}`} wide submit={isAsking ? "Replace" : "Export"} onSubmit={start}>
      <div class="export-pair">
        <Field label="Format">
          <Select
            value={form.format}
            options={FORMATS}
            onChange={(format) => {
              change({ format });
              setPath(withExtension(typed, format));
              setExisting(undefined);
            }}
          />
        </Field>
        <Field label="Signals">
          <Select
            value={form.which}
            options={which}
            onChange={(chosen) => change({ which: chosen, listed: form.listed || onScreen.join("\n") })}
          />
        </Field>
      </div>
      {form.which === "listed" && (
        <Field label="Paths" hint="One on each line. * and ** match any text, and a formula starts with =.">
          <textarea class="mono" rows={4} placeholder="/Drive/**" {...text("listed")} />
        </Field>
      )}
      <div class="export-pair">
        <div class="row export-times">
          <Field label="From (s)">
            <input inputMode="decimal" placeholder="The start" {...text("from")} />
          </Field>
          <Field label="To (s)">
            <input inputMode="decimal" placeholder={source.kind === "log" ? "The end" : "Now"} {...text("to")} />
          </Field>
          <Button title="The time that the plots show" onClick={() => change(rangeFields(view.value))}>
            In view
          </Button>
        </div>
        <Field label="Robot mode">
          <Select
            value={form.mode}
            options={hasModes ? MODES : MODES.slice(0, 1)}
            onChange={(mode) => change({ mode })}
          />
        </Field>
      </div>
      {isTable(form.format) && (
        <div class="export-pair">
          <Field label="Layout">
            <Select value={form.layout} options={LAYOUTS} onChange={(layout) => change({ layout })} />
          </Field>
          <div class="row export-rows">
            <Field label="Rows">
              <Select value={form.rows} options={ROWS} onChange={(rows) => change({ rows })} />
            </Field>
            {form.rows === "period" && (
              <Field label="Period (s)">
                <input inputMode="decimal" {...text("period")} />
              </Field>
            )}
          </div>
        </div>
      )}
      {canNameEnums(form.format) && checkbox("enumNames", "Write the names of enum values, not their numbers")}
      {form.format === "wpilog" && checkbox("plain", "For SysId: a plain entry for each signal and struct member")}
      {form.format === "wpilog" &&
        !form.plain &&
        checkbox("keepsHeld", "Also keep the earlier values that still hold at the start")}
      {!desktop && (
        <Field label="Save as">
          <input value={path} spellcheck={false} onInput={(event) => setPath(event.currentTarget.value)} />
        </Field>
      )}
      {isAsking && <Notice kind="warning">{existing} is there already. Replace it?</Notice>}
    </Dialog>
  );
}
