// Gets what the tests need, builds, and runs them. Arguments go to vitest: `npm test -- test/decoders`.
import { installBrowser, installRobotPy } from "./peers.mjs";
import { commandOf, installPackages, runNode } from "./project.mjs";

installPackages();
const missing = [installBrowser(), installRobotPy(2026), installRobotPy(2027)].filter(Boolean);
const complain = () => missing.map((reason) => `\n!!! TESTS SKIPPED: ${reason}\n`).join("");
if (missing.length > 0 && process.env.CI) {
  console.error(`CI needs every test peer.\n${missing.join("\n")}`);
  process.exit(1);
}
// Said again last, where it cannot scroll away.
process.on("exit", () => process.stderr.write(complain()));
process.stderr.write(complain());

runNode("scripts/build.mjs");
runNode(commandOf("vitest", "vitest"), "run", ...process.argv.slice(2));
