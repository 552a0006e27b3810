import { useState } from "preact/hooks";
import type { FetchSettings, FetchState } from "../../../src/server/protocol/fetch.ts";
import {
  attempt,
  Button,
  closeDialog,
  Dialog,
  Field,
  formatBytes,
  Notice,
  openSource,
  request,
  usePulse,
  useRequest,
} from "../../api.ts";

type Log = FetchState["logs"][number];

const STATES = { present: "Already here", new: "New", partial: "Partly here", copied: "Copied", failed: "Failed" };

function LogRow({ name, bytes, localBytes, state, localPath, error }: Log) {
  const open = (location: string) => openSource({ kind: "log", location }).then(closeDialog);
  return (
    <tr>
      <td class="ellipsis" title={name}>
        {name}
      </td>
      <td class="number">{formatBytes(bytes)}</td>
      <td class={`ellipsis ${state === "failed" ? "error" : state === "copied" ? "good" : "muted"}`} title={error}>
        {state === "copying" ? <progress aria-label={name} value={localBytes} max={bytes} /> : (error ?? STATES[state])}
      </td>
      <td>
        {localPath?.endsWith(".wpilog") && (
          <Button kind="quiet" onClick={() => attempt(() => open(localPath))}>
            Open
          </Button>
        )}
      </td>
    </tr>
  );
}

function Progress({ activity, logs, bytesPerSecond }: FetchState) {
  const wanted = logs.filter(({ state }) => state !== "present" && state !== "failed");
  const total = wanted.reduce((sum, { bytes }) => sum + bytes, 0);
  const done = wanted.reduce((sum, { localBytes }) => sum + localBytes, 0);
  const isCopying = activity === "copying" && total > 0;
  return (
    <div class="row">
      <progress class="grow" aria-label="Progress" {...(isCopying && { value: done, max: total })} />
      <span class="muted number">
        {isCopying
          ? `${formatBytes(done)} of ${formatBytes(total)}, ${formatBytes(bytesPerSecond)}/s`
          : "Asking the robot…"}
      </span>
    </div>
  );
}

function FetchForm({ state, refresh }: { state: FetchState; refresh(): void }) {
  const [form, setForm] = useState({ ...state.settings, user: "", password: "" });
  const isBusy = state.activity !== "idle";
  const save = ({ address, to, folder, automatic }: FetchSettings) =>
    request("setFetchSettings", { address, to, folder, automatic });
  const text = (key: "address" | "to" | "folder" | "user" | "password") => ({
    value: form[key],
    spellcheck: false,
    onInput: ({ currentTarget }: { currentTarget: HTMLInputElement }) =>
      setForm({ ...form, [key]: currentTarget.value }),
  });

  async function start(listOnly: boolean): Promise<false> {
    const { user, password } = form;
    await save(form);
    await request("startFetch", { listOnly, login: user ? { user, password } : undefined });
    refresh();
    return false;
  }

  async function setAutomatic(automatic: boolean): Promise<void> {
    setForm({ ...form, automatic });
    await save({ ...form, automatic });
  }

  // While it runs there is no Cancel, which would only close the dialog.
  const footer = isBusy
    ? { actions: <Button onClick={() => attempt(() => request("stopFetch", null).then(refresh))}>Stop</Button> }
    : {
        actions: (
          <Button disabled={!form.address} onClick={() => attempt(() => start(true))}>
            List logs
          </Button>
        ),
        submit: "Copy new logs",
        submitDisabled: !form.address,
        onSubmit: () => start(false),
      };
  return (
    <Dialog title="Fetch logs from the robot" wide {...footer}>
      <div class="fetch-where">
        <Field label="Robot">
          <input placeholder="Team number or address" {...text("address")} />
        </Field>
        <Field label="Copy to">
          <input {...text("to")} />
        </Field>
      </div>
      <details open={state.settings.folder !== ""}>
        <summary class="muted">Another folder or login</summary>
        <div class="row fetch-more">
          <Field label="Folder on the robot">
            <input placeholder="The usual ones" {...text("folder")} />
          </Field>
          <Field label="User">
            <input placeholder="lvuser or systemcore" autocomplete="off" {...text("user")} />
          </Field>
          <Field label="Password">
            <input type="password" autocomplete="off" {...text("password")} />
          </Field>
        </div>
      </details>
      <label class="row">
        <input
          type="checkbox"
          checked={form.automatic}
          onChange={({ currentTarget: { checked } }) => attempt(() => setAutomatic(checked))}
        />
        Fetch by itself whenever the connected robot is disabled and off the field
      </label>
      {isBusy && <Progress {...state} />}
      {state.error && <Notice kind="error">{state.error}</Notice>}
      {state.warnings.map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      {state.isListed && state.logs.length === 0 && <p class="muted">The robot has no logs.</p>}
      {state.logs.length > 0 && (
        <div class="scroll">
          <table class="table fetch-logs">
            <thead>
              <tr>
                <th>Log on the robot</th>
                <th class="number">Size</th>
                <th>State</th>
                <th>
                  <span class="visually-hidden">Action</span>
                </th>
              </tr>
            </thead>
            <tbody>
              {state.logs.map((log) => (
                <LogRow key={`${log.name} ${log.bytes}`} {...log} />
              ))}
            </tbody>
          </table>
        </div>
      )}
      <small class="muted">Nothing is ever deleted from the robot. Copying goes on if you close this.</small>
    </Dialog>
  );
}

export function FetchDialog() {
  const [pulse, refresh] = usePulse(250);
  const state = useRequest("fetchState", null, pulse).result;
  return state ? <FetchForm state={state} refresh={refresh} /> : null;
}
