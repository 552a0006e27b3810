// Runs before every test file, so that no test can reach the user's real data folder.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

const home = mkdtempSync(join(tmpdir(), "pitscope-test-"));
process.env.PITSCOPE_HOME = home;
afterAll(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
