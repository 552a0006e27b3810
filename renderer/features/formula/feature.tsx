import { Pencil, SquareFunction, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import {
  activeSourceId,
  Button,
  Dialog,
  type Feature,
  Field,
  FormulaInput,
  forgetFormula,
  formulas,
  hasSource,
  isFormula,
  type NamedFormula,
  openDialog,
  plotPaths,
  request,
  runCommand,
  saveFormula,
  shortNames,
  useRequest,
} from "../../api.ts";

function Functions() {
  const functions = useRequest("formulaFunctions", null).result ?? [];
  return (
    <details>
      <summary>Functions</summary>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="formula-help" tabIndex={0}>
        <table class="table">
          <tbody>
            {functions.map(({ name, signature, description }) => (
              <tr key={name}>
                <th class="mono">{signature}</th>
                <td class="muted">{description}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </details>
  );
}

function FormulaDialog({ editing, start = "" }: { editing?: NamedFormula; start?: string }) {
  const [text, setText] = useState(editing?.formula.slice(1) ?? start);
  const [name, setName] = useState(editing?.name ?? "");

  async function save() {
    const formula = `=${text.trim()}`;
    const problem = await request("checkFormula", { source: activeSourceId.value as number, formula });
    if (problem) {
      document.querySelector<HTMLElement>("dialog .formula input")?.focus();
      return false;
    }
    saveFormula({ name: name.trim() || shortNames([formula])[0], formula }, editing?.formula);
    if (!editing) await plotPaths([formula]);
    return true;
  }

  return (
    <Dialog
      wide
      title={editing ? "Edit formula" : "New formula"}
      submit={editing ? "Save" : "Plot"}
      submitDisabled={!text.trim()}
      onSubmit={save}
    >
      <p class="muted">Type part of a signal's name to complete it. Each input holds its value between samples.</p>
      <FormulaInput label="Formula" placeholder="{/Arm/Setpoint} - {/Arm/Angle}" value={text} onChange={setText} />
      <Field label="Name" hint="It is listed under Formulas, from where it can go to any panel.">
        <input value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </Field>
      <Functions />
    </Dialog>
  );
}

export default {
  order: 30,
  toolbar: () =>
    hasSource.value && (
      <Button kind="quiet" icon={SquareFunction} title="New formula (=)" onClick={() => runCommand("formula")}>
        Formula
      </Button>
    ),
  rowActions({ path, shape }) {
    const editing = formulas.value.find(({ formula }) => formula === path);
    if (editing) {
      return [
        "separator",
        { label: "Edit formula…", icon: Pencil, run: () => openDialog(<FormulaDialog editing={editing} />) },
        { label: "Delete formula", icon: Trash2, run: () => forgetFormula(path) },
      ];
    }
    if (!shape || shape.kind === "record" || shape.kind === "list" || isFormula(path)) return [];
    return [
      {
        label: "Use in a formula…",
        icon: SquareFunction,
        run: () => openDialog(<FormulaDialog start={`{${path}} `} />),
      },
    ];
  },
  commands: [
    {
      id: "formula",
      title: "New formula…",
      icon: SquareFunction,
      keys: ["="],
      available: () => hasSource.value,
      run: () => openDialog(<FormulaDialog />),
    },
  ],
} satisfies Feature;
