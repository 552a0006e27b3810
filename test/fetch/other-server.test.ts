// The other tests script a server that is built on our own SSH library. This one shares no code with it.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { fetchLogs } from "../../src/fetch/fetch-logs.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest } from "../support/live.ts";
import { describeWithPython, startPeer } from "../support/python.ts";
import { scratchFolder } from "../support/scratch.ts";

describeWithPython("from AsyncSSH's server", () => {
  test.each([
    ["roborio", "home/lvuser/logs"],
    ["systemcore", "u/logs"],
  ])("a %s's logs arrive across a cut, and after growing and being renamed", async (controller, folder) => {
    const [root, to] = [scratchFolder(), scratchFolder()];
    const onRobot = (name = "") => join(root, folder, name);
    mkdirSync(onRobot(), { recursive: true });
    writeFileSync(onRobot("FRC_TBD_1a.wpilog"), randomBytes(2e6));
    const server = startPeer("sftp_server.py", root, controller);
    onTestFinished(() => void server.kill());
    const [port] = await once(createInterface(server.stdout), "line");
    const proxy = closedAfterTest(await startLinkProxy(Number(port), { bitsPerSecond: 40e6 }));
    let connectionsAtCut = 0;
    const onProgress = ({ copiedBytes }) => {
      if (connectionsAtCut > 0 || copiedBytes < 3e5) return;
      connectionsAtCut = proxy.connections;
      proxy.cut();
    };
    expect((await fetchLogs({ address: proxy.address, to, onProgress })).copiedBytes).toBe(2e6);
    expect(proxy.connections).toBeGreaterThan(connectionsAtCut);

    const names = ["FRC_20260430_140509_GALILEO_Q28.wpilog", "FRC_TBD_2b.wpilog"];
    appendFileSync(onRobot("FRC_TBD_1a.wpilog"), randomBytes(5000));
    renameSync(onRobot("FRC_TBD_1a.wpilog"), onRobot(names[0]));
    writeFileSync(onRobot(names[1]), randomBytes(3000));
    expect((await fetchLogs({ address: proxy.address, to })).copiedBytes).toBe(8000);
    expect(readdirSync(to).sort()).toEqual(names);
    for (const name of names) expect(readFileSync(join(to, name)).equals(readFileSync(onRobot(name)))).toBe(true);
  });
});
