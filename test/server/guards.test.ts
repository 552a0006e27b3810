import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { WebSocket } from "ws";
import { DEFAULT_DECODING } from "../../src/recording/decoding/decode-settings.ts";
import { Engine } from "../../src/server/engine.ts";
import { decodeMessage, encodeMessage } from "../../src/server/protocol/index.ts";
import { Recents } from "../../src/server/recents.ts";
import { startServer } from "../../src/server/server.ts";
import { sharingOf } from "../../src/server/sharing.ts";
import { matchLog } from "../browser/logs.ts";
import { fuzzing, mutationsOf } from "../support/fuzz.ts";
import { closedAfterTest } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";

let server: Awaited<ReturnType<typeof startServer>>;
let url: URL;
beforeAll(async () => {
  server = await startServer({ settings: DEFAULT_DECODING });
  url = new URL(server.url);
  await server.open(matchLog()).indexed;
});
afterAll(() => server.close());

/** The path goes out exactly as written, which `fetch` would not allow. */
async function statusOf(path, headers = {}, method = "GET", port = url.port) {
  const [response] = await once(request({ host: url.hostname, port, path, headers, method }).end(), "response");
  response.resume();
  return response.statusCode;
}

async function connect(query = url.search, headers = {}) {
  const socket = new WebSocket(`ws://${url.host}/socket${query}`, { headers });
  await once(socket, "open");
  return socket;
}

/** The answer, or nothing if the engine hangs up instead. */
const send = (socket, bytes) =>
  new Promise((done) => {
    socket.removeAllListeners().on("close", () => done(undefined));
    socket.on("message", (message) => "id" in decodeMessage(message) && done(decodeMessage(message))).send(bytes);
  });

describe("the server", () => {
  it("gives the page, under a strict policy, for its own token", async () => {
    const response = await fetch(url);
    expect(response.status).toBe(200);
    expect(response.headers.get("content-security-policy")).toMatch(/^default-src 'self';(?!.*unsafe)/);
  });

  it.each([
    ["no token", () => ["", {}]],
    ["a wrong token", () => ["?token=wrong", {}]],
    ["another Host", () => [url.search, { host: `elsewhere.example:${url.port}` }]],
    ["another Origin", () => [url.search, { origin: "http://elsewhere.example" }]],
    ["another port's Origin", () => [url.search, { origin: "http://127.0.0.1:1" }]],
    ["an opaque Origin", () => [url.search, { origin: "null" }]],
  ])("gives nothing for %s", async (_, attempt) => {
    const [query, headers] = attempt();
    for (const path of ["/", "/icon.svg"]) expect(await statusOf(path + query, headers)).toBe(403);
    expect(await statusOf(`/upload${query}`, headers, "POST")).toBe(403);
    await expect(connect(query, headers)).rejects.toThrow("403");
  });

  it("takes the page's cookie for its files, and for nothing else", async () => {
    const cookie = (await fetch(url)).headers.get("set-cookie").split(";")[0];
    expect(await statusOf("/icon.svg", { cookie })).toBe(200);
    expect(await statusOf("/upload", { cookie }, "POST")).toBe(403);
    await expect(connect("", { cookie })).rejects.toThrow("403");
  });

  it.each([
    "/../cli.js",
    "/%2e%2e/cli.js",
    "/..%2fcli.js",
    "/..\\cli.js",
    "/assets/../../cli.js",
    "//cli.js",
    "/assets",
    "/index.html/x",
  ])("does not leave the page's folder for %s", async (path) => expect(await statusOf(path + url.search)).toBe(404));

  it("keeps an upload in a folder of its own, whatever it is called", async () => {
    const body = readFileSync(matchLog());
    const answer = await fetch(`${url.origin}/upload${url.search}&name=..%2F..%2Fup.wpilog`, { method: "POST", body });
    expect(server.engine.sources.get((await answer.json()).source).location).toMatch(
      /pitscope-\w+[\\/]_\.\._up\.wpilog$/,
    );
  });

  it("deletes nothing outside the folder of recordings, and stores nothing outside its own files", async () => {
    const outside = join(process.env.PITSCOPE_HOME, "outside.wpilog");
    writeFileSync(outside, "kept");
    const page = await connectAsPage(server.url);
    for (const name of ["../outside.wpilog", "..\\outside.wpilog", outside]) {
      await expect(page.request("deleteRecording", { name })).rejects.toThrow("There is no recording");
      await expect(page.request("store", { name, text: "1" })).rejects.toThrow("malformed");
      await expect(page.request("loadStored", { name })).rejects.toThrow("malformed");
    }
    expect(readFileSync(outside, "utf8")).toBe("kept");
  });

  it("lets a viewer make only the requests that are listed here as looking", () => {
    const files = Object.values(import.meta.glob("../../src/server/routes/*.ts", { eager: true, import: "default" }));
    const engine = closedAfterTest(new Engine({ settings: DEFAULT_DECODING }));
    const routes = files.flatMap((file) => Object.entries(file(engine)));
    const looking = `channels checkFormula expand find formulaFunctions hello inspect link loadStored messages
      pairs pitCheck roles statistics step structures tableRows textOfFile timeline traces unasked values`;
    expect(routes.flatMap(([name, { forViewers }]) => (forViewers ? [name] : [])).sort()).toEqual(looking.split(/\s+/));
  });

  it("holds viewers to its own Host and Origin too", async () => {
    const sharing = sharingOf(server.engine);
    sharing.address = "127.0.0.1";
    await sharing.switch(true);
    const { port, search } = new URL(sharing.state.links[0]);
    const statusWith = (headers) => statusOf(`/${search}`, headers, "GET", port);
    expect(await statusWith({})).toBe(200);
    expect(await statusWith({ host: `elsewhere.example:${port}` })).toBe(403);
    expect(await statusWith({ origin: url.origin })).toBe(403);
    await sharing.switch(false);
  });

  it("answers or hangs up on any damaged query, and goes on serving", async () => {
    const query = {
      source: 1,
      paths: ["/Power/Battery", "={/Arm/Angle}*2"],
      range: { fromUs: 0, toUs: 6e7 },
      pixels: 50,
    };
    const queries = ["traces", "values", "statistics"].map((method) => encodeMessage({ id: 1, method, params: query }));
    let socket = await connect();
    await fc.assert(
      fc.asyncProperty(fc.oneof(...queries.map(mutationsOf)), async (bytes) => {
        const answer = await send(socket, bytes);
        if (!answer) socket = await connect();
        expect(answer?.error ?? "").not.toMatch(/Cannot read prop|is not a function|Invalid array length/);
      }),
      fuzzing(400),
    );
    expect((await send(socket, queries[0])).result[0].count).toBe(3001);
    socket.close();
  });
});

it("a damaged file of ours is set aside, never overwritten", () => {
  const home = process.env.PITSCOPE_HOME;
  writeFileSync(join(home, "recent.json"), "{ half");
  const recents = new Recents();
  recents.add({ kind: "robot", location: "sim", name: "sim" });
  expect(recents.list()).toMatchObject([{ location: "sim" }]);
  const aside = readdirSync(home).find((name) => name.endsWith(".damaged"));
  expect(readFileSync(join(home, aside), "utf8")).toBe("{ half");
  expect(recents.problem).toContain(aside);
});
