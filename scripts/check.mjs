// Biome on all code, then the type checker on the source. `--write` applies Biome's safe fixes.
import { commandOf, installPackages, runNode } from "./project.mjs";

installPackages();
runNode(commandOf("@biomejs/biome", "biome"), "check", "--error-on-warnings", ...process.argv.slice(2));
for (const project of [".", "renderer"]) runNode(commandOf("typescript", "tsc"), "--project", project);
