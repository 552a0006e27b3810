// The manual, held against the product.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { FUNCTIONS } from "../src/analysis/formula/functions.ts";
import { matchLog } from "./browser/logs.ts";
import { commandFile } from "./support/command.ts";
import { scratchFolder } from "./support/scratch.ts";

const manual = readdirSync("docs").filter((name) => name.endsWith(".md"));
const pages = ["README.md", "CONTRIBUTING.md", ...manual.map((name) => `docs/${name}`)];
const read = (page) => readFileSync(page, "utf8").replaceAll("\r\n", "\n");

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

it.each(pages)("%s links only to what exists", (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

it.each(["README.md", "docs/commands.md", "docs/formulas.md", "docs/pit-check.md"])(
  "the commands in %s work on a log",
  (page) => {
    const cwd = scratchFolder();
    const log = matchLog();
    mkdirSync(join(cwd, "logs"));
    for (const name of ["match.wpilog", "logs/a.wpilog", "logs/b.wpilog"]) copyFileSync(log, join(cwd, name));
    writeFileSync(join(cwd, "rules.json"), /```json\n(.*?)```/s.exec(read("docs/pit-check.md"))[1]);

    for (const [line] of read(page).matchAll(/(?<=^pitscope )(list|stats|check|export) [^#\n]*/gm)) {
      const args = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
      const { status, stderr } = spawnSync(process.execPath, [commandFile, ...args], { cwd, encoding: "utf8" });
      expect(status, `${line}: ${stderr}`).toBe(0);
    }
  },
);

it("names every function of formulas", () => {
  const page = read("docs/formulas.md");
  expect([...FUNCTIONS.keys()].filter((name) => !new RegExp(`\`${name}[(\`]`).test(page))).toEqual([]);
});
