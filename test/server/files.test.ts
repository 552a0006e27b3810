import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { DEFAULT_DECODING } from "../../src/recording/decoding/decode-settings.ts";
import { startServer } from "../../src/server/server.ts";
import { sharingOf } from "../../src/server/sharing.ts";
import { folderOf } from "../browser/view-files.ts";
import { closedAfterTest } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";

afterEach(() => vi.unstubAllEnvs());

async function start(home = folderOf({})) {
  vi.stubEnv("PITSCOPE_HOME", home);
  const server = closedAfterTest(await startServer({ settings: DEFAULT_DECODING }));
  const { origin, search } = new URL(server.url);
  const get = (id, headers = {}) => fetch(`${origin}/file${search}&id=${encodeURIComponent(id)}`, { headers });
  const post = async (name, body) =>
    (await fetch(`${origin}/file${search}&name=${name}`, { method: "POST", body })).json();
  return { ...(await connectAsPage(server.url)), server, home, origin, get, post };
}

it("serves a chosen file in ranges, after a restart too, until it is gone", async () => {
  const path = join(folderOf({ "match.MP4": "0123456789" }), "match.MP4");
  const first = await start();
  const { id, name } = await first.request("chooseFile", { path });
  expect(name).toBe("match.MP4");
  const { get } = await start(first.home);
  for (const [range, status, text, part] of [
    ["bytes=2-4", 206, "234", "bytes 2-4/10"],
    ["bytes=7-", 206, "789", "bytes 7-9/10"],
    ["bytes=-2", 206, "89", "bytes 8-9/10"],
    ["bytes=8-99", 206, "89", "bytes 8-9/10"],
    ["bytes=10-", 416, "", "bytes */10"],
    ["bytes=0-1,4-5", 200, "0123456789", null],
  ]) {
    const answer = await get(id, { range });
    expect([answer.status, await answer.text(), answer.headers.get("content-range")]).toEqual([status, text, part]);
  }
  expect((await get(id)).headers.get("content-type")).toBe("video/mp4");
  rmSync(path);
  expect((await get(id)).status).toBe(404);
});

it("serves nothing by its path, of another kind, without the token or to a viewer", async () => {
  const folder = folderOf({ "a.png": "a", "page.html": "b" });
  const { request, get, post, origin, server } = await start();
  const { id } = await request("chooseFile", { path: join(folder, "a.png") });
  for (const other of [join(folder, "a.png"), "../a.png", "constructor", ""])
    expect((await get(other)).status).toBe(404);
  await expect(request("chooseFile", { path: join(folder, "page.html") })).rejects.toThrow("it is none of");
  await expect(request("chooseFile", { path: join(folder, "b.png") })).rejects.toThrow("Cannot open");
  expect((await post("page.html", "b")).error).toContain("it is none of");
  const cookie = (await fetch(server.url)).headers.get("set-cookie").split(";")[0];
  expect((await fetch(`${origin}/file?id=${id}`, { headers: { cookie } })).status).toBe(403);

  const sharing = sharingOf(server.engine);
  sharing.address = "127.0.0.1";
  await sharing.switch(true);
  const shared = new URL(sharing.state.links[0]);
  expect((await fetch(`${shared.origin}/file${shared.search}&id=${id}`)).status).toBe(403);
});

it("keeps one copy of what a browser sends, and opens the stored sample of the list", async () => {
  const home = folderOf({ "files/0123456789abcdef0123456789abcdef.png": "old" });
  cpSync(new URL("../fixtures/stored/chosen-files.json", import.meta.url), join(home, "chosen-files.json"));
  const { post, get } = await start(home);
  const [one, again] = [await post("..%2Frobot.glb", "model"), await post("copy.glb", "model")];
  expect(again).toEqual({ id: one.id, name: "copy.glb" });
  expect(readdirSync(join(home, "files"))).toHaveLength(2);
  expect(await (await get(one.id)).text()).toBe("model");
  expect(await (await get("0123456789abcdef0123456789abcdef")).text()).toBe("old");
});

it("finds AdvantageScope's assets, and names those that it leaves out", async () => {
  const own = folderOf({
    "Robot_A/config.json": { name: "Ours" },
    "Robot_A/model.glb": "older",
    "Robot_B/config.json": Buffer.from(`\ufeff{"name": "Ours"}\r\n`, "utf16le"),
    "Robot_B/model.glb": "newer",
    "Robot_C/config.json": { name: "Bad", position: [1] },
    "Robot_C/model.glb": "",
  });
  const picture = { topLeft: [1, 2], bottomRight: [3, 4] };
  const data = folderOf({
    "prefs.json": { userAssetsFolder: own },
    "autoAssets/Field2d_Old/config.json": { name: "2023", ...picture },
    "autoAssets/Field2d_Old/image.png": "",
    "autoAssets/Field2d_Ftc/config.json": { name: "FTC", isFTC: true, ...picture },
    "autoAssets/Field2d_Ftc/image.png": "",
  });
  vi.stubEnv("PITSCOPE_ADVANTAGESCOPE", data);
  const { request, get } = await start();
  const { robots, pictures, problems } = await request("assets");
  expect(robots).toMatchObject([{ name: "Ours", isOwn: true, rotations: [], position: [0, 0, 0] }]);
  expect(await (await get(robots[0].file)).text()).toBe("newer");
  expect(pictures).toMatchObject([{ name: "2023", isTurned: true, ...picture }]);
  expect(problems).toEqual([expect.stringMatching(/Robot_C: position/)]);
});
