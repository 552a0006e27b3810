// Layouts of AdvantageScope. All but this file is fetched when a JSON file is first opened.
import { FileUp, History } from "lucide-preact";
import { chooseFiles, type Feature, givenFile, isHost } from "../../api.ts";

const importer = () => import("./import.tsx");

export default {
  // Before the workspace's opener, which takes every other JSON file.
  order: 49,
  openers: [
    {
      claims: async (item) => !item.list && /\.json$/i.test(item.name) && (await importer()).isLayout(item),
      open: async (items) => (await importer()).importLayouts(items),
    },
  ],
  commands: [
    {
      id: "import-advantagescope",
      title: "Import an AdvantageScope layout…",
      icon: FileUp,
      inMenu: true,
      async run() {
        const files = await chooseFiles(".json", true);
        if (files.length > 0) await (await importer()).importLayouts(files.map(givenFile));
      },
    },
    {
      id: "earlier-workspaces",
      title: "Earlier workspaces…",
      icon: History,
      inMenu: true,
      available: () => isHost.value,
      run: async () => (await import("./earlier-dialog.tsx")).showEarlierWorkspaces(),
    },
  ],
} satisfies Feature;
