import { useState } from "preact/hooks";
import { attempt, Button, closeDialog, Dialog, Field, openSource, useRequest } from "../../api.ts";

export const ADDRESS_LABEL = "Team number or address";

export const connectTo = (address: string) => openSource({ kind: "robot", location: address.trim() });

/** The address that is typed, which starts as the last one used. */
export function useAddress(): [string, (event: { currentTarget: HTMLInputElement }) => void] {
  const [typed, setTyped] = useState<string>();
  const last = useRequest("recents", null).result?.find(({ kind }) => kind === "robot")?.location;
  return [typed ?? last ?? "", (event) => setTyped(event.currentTarget.value)];
}

export const SimulatorButton = () => (
  <Button
    title="A robot program that is simulated on this computer"
    onClick={() => attempt(() => connectTo("127.0.0.1").then(closeDialog))}
  >
    Simulator
  </Button>
);

export function ConnectDialog() {
  const [address, onInput] = useAddress();
  return (
    <Dialog
      title="Connect to a robot"
      submit="Connect"
      submitDisabled={!address.trim()}
      onSubmit={() => connectTo(address)}
      actions={<SimulatorButton />}
    >
      <Field label={ADDRESS_LABEL} hint="An address is a host, with a port if it is not the usual one: host:5810.">
        <input spellcheck={false} value={address} onInput={onInput} />
      </Field>
    </Dialog>
  );
}
