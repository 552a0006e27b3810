import { render } from "preact";
import { connectToEngine } from "./engine/client.ts";
import { type Feature, features } from "./feature.ts";
import { App } from "./shell/app.tsx";
import { listenForCommands } from "./shell/commands.ts";
import { listenForDrops } from "./shell/opening.ts";
import "./styles/phone.css";

const modules = import.meta.glob<Feature>("./features/*/feature.tsx", { eager: true, import: "default" });
features.push(...Object.values(modules).sort((a, b) => (a.order ?? 100) - (b.order ?? 100)));
for (const feature of features) feature.start?.();

connectToEngine();
listenForCommands();
listenForDrops();
render(<App />, document.getElementById("app") as HTMLElement);
