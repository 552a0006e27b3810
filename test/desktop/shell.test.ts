// Electron's API is stood in for here, with a real engine behind it. This checks our calls, not Electron itself.
import { fork } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { createServer } from "node:net";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { launchOf } from "../../src/desktop/launch-arguments.ts";
import { decodeMessage, encodeMessage } from "../../src/server/protocol/index.ts";
import { startDemoRobot } from "../../src/simulator/demo-robot.ts";
import { matchLog } from "../browser/logs.ts";

const seen = { windows: [], engines: [], handlers: new Map(), menu: [], sent: [], said: [], exitCode: undefined };
const app = Object.assign(new EventEmitter(), {
  setPath() {},
  requestSingleInstanceLock: () => true,
  whenReady: async () => {},
  exit: (code) => (seen.exitCode = code),
});

class BrowserWindow extends EventEmitter {
  webContents = Object.assign(new EventEmitter(), {
    session: { setPermissionRequestHandler() {}, setPermissionCheckHandler() {} },
    setWindowOpenHandler() {},
    getURL: () => this.url,
    send: (...message) => seen.sent.push(message),
  });
  constructor(options) {
    super();
    this.options = options;
    seen.windows.push(this);
  }
  loadURL = async (url) => (this.url = url);
  isMinimized = () => false;
  focus() {}
}

function forkEngine(file, args) {
  const child = fork(file, args);
  seen.engines.push(child);
  return Object.assign(child, { postMessage: child.send });
}

vi.doMock("electron", () => ({
  app,
  BrowserWindow,
  nativeTheme: {},
  screen: { getPrimaryDisplay: () => ({ workAreaSize: { width: 1366, height: 728 } }) },
  utilityProcess: { fork: forkEngine },
  ipcMain: { handle: (channel, handler) => seen.handlers.set(channel, handler) },
  dialog: {
    showMessageBox: async (_, { message }) => seen.said.push(message),
    showOpenDialog: async (_, { defaultPath }) => ({ filePaths: [`${defaultPath}/chosen.wpilog`] }),
  },
  Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (seen.menu = menu) },
}));

async function sources() {
  const { host, search } = new URL(seen.windows[0].url);
  const socket = new WebSocket(`ws://${host}/socket${search}`);
  await once(socket, "open");
  socket.send(encodeMessage({ id: 1, method: "hello", params: null }));
  const answer = await new Promise((done) =>
    socket.on("message", (bytes) => decodeMessage(bytes).id && done(decodeMessage(bytes))),
  );
  socket.close();
  return answer.result.sources;
}

let robot: Awaited<ReturnType<typeof startDemoRobot>>;
beforeAll(async () => {
  robot = await startDemoRobot();
  process.argv = ["Pitscope.exe", "--some-chromium-flag", matchLog()];
  await import("../../src/desktop/main.ts");
  await vi.waitUntil(() => seen.windows[0]?.url, { timeout: 30_000 });
});
afterAll(async () => {
  for (const engine of seen.engines) engine.kill("SIGKILL");
  await robot.close();
});

it("opens a double-clicked log in a sandboxed window that stays on the engine's page", async () => {
  const [{ options, webContents }] = seen.windows;
  expect(options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(await sources()).toMatchObject([{ name: "match.wpilog" }]);
  const leaving = { url: "file:///dropped.wpilog", preventDefault: vi.fn() };
  webContents.emit("will-navigate", leaving);
  expect(leaving.preventDefault).toHaveBeenCalled();
});

it("passes the menu's commands to the page, and shows dialogs for that page alone", async () => {
  seen.menu.find(({ label }) => label === "&File").submenu[0].click();
  expect(seen.sent).toEqual([["command", "open-log"]]);
  const choose = (url) => seen.handlers.get("choose-logs")({ senderFrame: { url } }, "E:/logs");
  expect(await choose(seen.windows[0].url)).toEqual(["E:/logs/chosen.wpilog"]);
  expect(await choose("http://elsewhere.example/")).toBeUndefined();
  const chooseFolders = (url) => seen.handlers.get("choose-folders")({ senderFrame: { url } }, "E:/logs");
  expect(await chooseFolders(seen.windows[0].url)).toHaveLength(1);
  expect(await chooseFolders("http://elsewhere.example/")).toBeUndefined();
});

it("takes a second instance's robot, and brings its recording back when the engine dies", async () => {
  const told = [];
  seen.engines[0].on("message", ({ launch }) => told.push(launch?.sources.length));
  app.emit("second-instance", {}, [], "", { sources: [robot.address] });
  await expect.poll(async () => (await sources())[1]?.records).toBeGreaterThan(3000);
  await expect.poll(() => told).toContain(3);
  seen.engines[0].kill("SIGKILL");
  await expect.poll(() => seen.engines).toHaveLength(2);
  await expect
    .poll(async () => (await sources()).map(({ kind, records }) => [kind, records > 100]))
    .toEqual([
      ["log", true],
      ["log", true],
      ["robot", true],
    ]);
  expect(seen.windows).toHaveLength(1);
  expect(seen.said).toEqual([expect.stringContaining("engine stopped, and was started again")]);
});

it("follows an engine that ran out of memory to a new port, when its own has been taken", async () => {
  const { port } = new URL(seen.windows[0].url);
  const other = createServer();
  onTestFinished(() => void other.close());
  const engine = seen.engines.at(-1);
  engine.prependOnceListener("exit", () => other.listen(Number(port), "127.0.0.1"));
  engine.emit("error", "FatalError");
  engine.kill("SIGKILL");
  await expect.poll(() => new URL(seen.windows[0].url).port).not.toBe(port);
  expect(await seen.handlers.get("choose-logs")({ senderFrame: { url: seen.windows[0].url } })).toHaveLength(1);
});

it("finds the log among flags, after the app's folder, and in a Linux desktop's file URL", () => {
  const log = matchLog({ name: "Qualifikation 7 ü.wpilog" });
  expect(launchOf(["electron", "--inspect=0", ".", log], true).sources).toEqual([log]);
  expect(launchOf(["pitscope", "--no-sandbox", pathToFileURL(log).href, "demo"], false)).toEqual({
    sources: [log],
    demo: true,
  });
});

it("lets the engine finish before it quits", async () => {
  app.emit("will-quit", { preventDefault() {} });
  await expect.poll(() => seen.exitCode).toBe(0);
  expect(seen.engines.at(-1).exitCode).toBe(0);
});
