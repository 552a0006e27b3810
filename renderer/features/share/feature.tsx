import { effect, signal } from "@preact/signals";
import { Copy, Share2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { encode } from "uqr";
import type { Sharing } from "../../../src/server/protocol/share.ts";
import {
  attempt,
  Button,
  copyText,
  Dialog,
  type Feature,
  isHost,
  Notice,
  openDialog,
  request,
  Select,
  toast,
} from "../../api.ts";
import "./share.css";

const REFRESH_MS = 2000;

const sharing = signal<Sharing | null>(null);

async function setSharing(on: boolean): Promise<void> {
  sharing.value = await request("setSharing", { on });
}

const viewersText = (count: number): string => `${count} viewer${count === 1 ? "" : "s"}`;

function QrCode({ text }: { text: string }) {
  const { data, size } = encode(text, { ecc: "M", border: 3 });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg class="share-code" viewBox={`0 0 ${size} ${size}`} role="img" aria-label="QR code of the link">
      <path d={squares.join("")} />
    </svg>
  );
}

function Invitation({ links, viewers }: Sharing) {
  const [chosen, setChosen] = useState("");
  const link = links.includes(chosen) ? chosen : links[0];
  const copy = () => copyText(link).then(() => toast("Copied the link"));
  return (
    <>
      {new URL(link).hostname === "127.0.0.1" && <Notice kind="warning">Only this computer can open this link.</Notice>}
      <QrCode text={link} />
      <div class="row">
        {links.length > 1 && (
          <Select
            label="Network"
            value={link}
            options={links.map((to) => [to, new URL(to).hostname])}
            onChange={setChosen}
          />
        )}
        <input class="grow mono" aria-label="Link for viewers" readOnly value={link} />
        <Button icon={Copy} onClick={() => attempt(copy)}>
          Copy
        </Button>
      </div>
      <p class="muted">
        {viewersText(viewers)}. If the page does not load, allow Pitscope through this computer's firewall.
      </p>
    </>
  );
}

const ShareDialog = () => (
  <Dialog title="Share with the pit">
    <label class="row">
      <input
        type="checkbox"
        role="switch"
        aria-checked={sharing.value !== null}
        checked={sharing.value !== null}
        onChange={({ currentTarget: { checked } }) => attempt(() => setSharing(checked))}
      />
      <strong>Let others on this network watch</strong>
    </label>
    <p class="muted">
      Anyone with the link sees the open robot and logs in a browser. They can only look, and the robot still has just
      this one connection.
    </p>
    {sharing.value && <Invitation {...sharing.value} />}
  </Dialog>
);

const showSharing = () => openDialog(<ShareDialog />);

export default {
  start() {
    const refresh = () =>
      request("sharing", null).then(
        (answer) => (sharing.value = answer),
        () => {},
      );
    effect(() => {
      if (!isHost.value) return undefined;
      void refresh();
      const timer = setInterval(refresh, REFRESH_MS);
      return () => clearInterval(timer);
    });
  },
  statusBar: () =>
    isHost.value && (
      <Button kind="quiet" icon={Share2} pressed={sharing.value !== null} onClick={showSharing}>
        {sharing.value ? `Shared: ${viewersText(sharing.value.viewers)}` : "Share"}
      </Button>
    ),
  commands: [
    {
      id: "share",
      title: "Share with the pit…",
      icon: Share2,
      inMenu: true,
      available: () => isHost.value,
      run: showSharing,
    },
  ],
} satisfies Feature;
