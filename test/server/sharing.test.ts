import { once } from "node:events";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { reachableAt } from "../../src/server/sharing.ts";
import { serve } from "../support/browser.ts";
import { startPitscope } from "../support/command.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, startRobot } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFile } from "../support/scratch.ts";

const ON_LOOPBACK = ["--share-address", "127.0.0.1"];

async function sharedRobot() {
  const robot = await startRobot();
  const gain = robot.publish("/Gain", "double");
  robot.set(gain, 1);
  const proxy = closedAfterTest(await startLinkProxy(robot.port));
  const { url, home } = await serve([proxy.address, ...ON_LOOPBACK]);
  const host = await connectAsPage(url);
  expect(await host.request("sharing")).toBeNull();
  const [link] = (await host.request("setSharing", { on: true })).links;
  const viewer = await connectAsPage(link);
  const held = async (page) => (await page.request("values", { source: 1, paths: ["/Gain"] }))[0]?.number;
  await expect.poll(() => held(viewer)).toBe(1);
  return { robot, gain, proxy, url, home, link, host, viewer, held };
}

test("viewers watch the robot through the host's one connection, until sharing is switched off", async () => {
  const { robot, gain, proxy, link, host, viewer, held } = await sharedRobot();
  const second = await connectAsPage(link);
  robot.set(gain, 2);
  await expect.poll(() => Promise.all([held(viewer), held(second)])).toEqual([2, 2]);
  expect([proxy.connections, (await host.request("sharing")).viewers]).toEqual([1, 2]);

  const hungUp = once(viewer.socket, "close");
  expect(await host.request("setSharing", { on: false })).toBeNull();
  await hungUp;
  const renewed = new URL((await host.request("setSharing", { on: true })).links[0]);
  await expect(connectAsPage(renewed.origin + new URL(link).search)).rejects.toThrow("403");
});

test("a viewer that tries to write, or to reach the host's files, is refused", async () => {
  const { gain, home, link, host, viewer } = await sharedRobot();
  await host.request("setTuning", { source: 1, unlocked: true });
  const attempts = {
    setTuning: { source: 1, unlocked: true },
    tune: { source: 1, channel: "NT:/Gain", text: "9" },
    setLinkMode: { source: 1, mode: "on-screen" },
    watch: { source: 1, paths: ["/Gain"] },
    open: { kind: "log", location: scratchFile("secret.wpilog", "") },
    close: { source: 1 },
    browse: {},
    recents: null,
    recordings: null,
    deleteRecording: { name: "a.wpilog" },
    setRecordingBudget: { bytes: 1, deletesOldest: true },
    sharing: null,
    setSharing: { on: false },
    fetchState: null,
    setFetchSettings: { address: "", to: home, folder: "", automatic: true },
    startFetch: { listOnly: false },
  };
  for (const [method, params] of Object.entries(attempts)) {
    await expect(viewer.request(method, params), method).rejects.toThrow("A viewer can only look");
  }
  const { origin, search } = new URL(link);
  expect((await fetch(`${origin}/upload${search}&name=a.wpilog`, { method: "POST", body: "x" })).status).toBe(403);
  expect((await fetch(`${origin}/..%2f..%2fpackage.json${search}`)).status).toBe(404);
  const told = [await viewer.request("hello"), await viewer.request("link", { source: 1 })];
  expect(told).toMatchObject([{ role: "viewer" }, { file: "", tuningIsUnlocked: false }]);
  expect(JSON.stringify(told)).not.toContain(JSON.stringify(home).slice(1, -1));
  expect(gain.cached.value).toBe(1);
});

test("each token opens its own door and no other", async () => {
  const { url, link } = await sharedRobot();
  const [hosts, viewers] = [new URL(url), new URL(link)];
  expect((await fetch(link)).status).toBe(200);
  for (const wrong of [viewers.origin, viewers.origin + hosts.search, hosts.origin + viewers.search]) {
    expect((await fetch(wrong)).status).toBe(403);
    await expect(connectAsPage(wrong)).rejects.toThrow("403");
  }
});

test("a viewer that asks for too much is refused, one that floods is dropped, and the host goes on", async () => {
  const { robot, gain, host, viewer, held } = await sharedRobot();
  const traces = (count, pixels) =>
    viewer.request("traces", { source: 1, paths: Array(count).fill("/Gain"), range: { fromUs: 0, toUs: 1e9 }, pixels });
  await expect(traces(300, 20_000)).rejects.toThrow("more than a viewer can ask for");
  const outcomes = await Promise.allSettled(Array.from({ length: 2000 }, () => traces(100, 1000)));
  expect(outcomes.at(-1).reason.message).toBe("the engine hung up");
  robot.set(gain, 3);
  await expect.poll(() => held(host)).toBe(3);
  expect((await host.status()).gaps).toEqual([]);
});

test("serve --share prints the viewers' link after the host's", async () => {
  const child = startPitscope(["serve", "--no-open", "--share", ...ON_LOOPBACK]);
  onTestFinished(() => void child.kill());
  const roles = [];
  for await (const link of createInterface(child.stdout)) {
    if (roles.push((await (await connectAsPage(link)).request("hello")).role) === 2) break;
  }
  expect(roles).toEqual(["host", "viewer"]);
});

test("the links name each of the computer's networks, the likeliest first", () => {
  const entry = (address, internal = false) => ({ address, internal, family: address.includes(":") ? "IPv6" : "IPv4" });
  const interfaces = {
    lo: [entry("127.0.0.1", true)],
    usb: [entry("172.22.11.1"), entry("fe80::1")],
    radio: [entry("10.2.54.5")],
    wifi: [entry("192.168.1.7")],
  };
  expect(reachableAt("0.0.0.0", interfaces)).toEqual(["192.168.1.7", "10.2.54.5", "172.22.11.1"]);
});
