import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandFile } from "../support/command.ts";
import { closedAfterTest } from "../support/live.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startSftpRobot } from "../support/sftp-robot.ts";

/** Not synchronous, because the robot runs in this process. */
const fetch = (...args) =>
  new Promise((done) =>
    execFile(process.execPath, [commandFile, "fetch", ...args], (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );

test("it lists without copying, then copies, and fails for a log that it could not read", async () => {
  const robot = closedAfterTest(await startSftpRobot({ user: "team", password: "secret" }));
  const to = scratchFolder();
  const args = [robot.address, "--to", to, "--folder", "/data", "--user", "team", "--password", "secret"];
  robot.put("/data/a.wpilog", "first");
  const listed = await fetch(...args, "--list", "--json");
  expect(JSON.parse(listed.stdout)).toEqual([
    { path: "/data/a.wpilog", bytes: 5, state: "new", file: null, error: null },
  ]);
  expect(readdirSync(to)).toEqual([]);

  expect(await fetch(...args)).toMatchObject({ status: 0, stdout: expect.stringContaining("Copied 1 of 1 logs") });
  expect(readFileSync(join(to, "a.wpilog"), "utf8")).toBe("first");

  robot.put("/data/b.wpilog", "second");
  robot.onOpen = () => "refuse";
  expect(await fetch(...args)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/a\.wpilog +already here/),
    stderr: expect.stringMatching(/^pitscope: Could not copy \/data\/b\.wpilog: Permission denied\n$/),
  });
});
