import { Braces } from "lucide-preact";
import type { ChannelSummary } from "../../../src/server/protocol/index.ts";
import { activeSourceId, type Feature, isHost, openDialog, request, selectedRow } from "../../api.ts";
import { DecodeAsDialog } from "./dialog.tsx";

async function decodeAs(channel: ChannelSummary | undefined): Promise<void> {
  const source = activeSourceId.value;
  if (!channel || source === undefined) return;
  const current = await request("decoding", { channel: channel.name });
  openDialog(<DecodeAsDialog source={source} channel={channel} current={current} />);
}

export default {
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
