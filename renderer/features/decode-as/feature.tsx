import { effect } from "@preact/signals";
import { Braces } from "lucide-preact";
import type { ChannelSummary } from "../../../src/server/protocol/index.ts";
import { activeSourceId, attempt, type Feature, isHost, openDialog, request, selectedRow, toast } from "../../api.ts";
import { DecodeAsDialog } from "./dialog.tsx";

async function decodeAs(channel: ChannelSummary | undefined): Promise<void> {
  const source = activeSourceId.value;
  if (!channel || source === undefined) return;
  const current = await request("decoding", { channel: channel.name });
  openDialog(<DecodeAsDialog source={source} channel={channel} current={current} />);
}

/** The desktop app has no terminal in which to say that a plug-in did not load. */
async function tellProblems(): Promise<void> {
  const { problems } = await request("decoding", { channel: "" });
  for (const problem of problems) toast(problem, "warning");
}

export default {
  start: () => void effect(() => void (isHost.value && attempt(tellProblems))),
  commands: [
    {
      id: "decode-as",
      title: "Decode the selected channel as…",
      icon: Braces,
      available: () => isHost.value && selectedRow.value?.channel !== undefined,
      run: () => decodeAs(selectedRow.value?.channel),
    },
  ],
  rowActions: ({ channel }) =>
    channel && isHost.value ? [{ label: "Decode as…", icon: Braces, run: () => decodeAs(channel) }] : [],
} satisfies Feature;
