import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { coprocessorSchemas, coprocessorTopics } from "../../src/simulator/coprocessor-channels.ts";
import { pvaDescription, pvaUpdate } from "../../src/simulator/encoders/pva.ts";
import { spinelValueIs } from "../../src/simulator/encoders/spinel.ts";
import { zcmEncoder } from "../../src/simulator/encoders/zcm.ts";
import { bytesOf } from "../decoders/channel.ts";
import { logOf } from "../decoders/logs.ts";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectLegend,
  expectTexts,
  openPage,
  openWindow,
  panel,
  plot,
  rowAction,
  serve,
  setCursor,
} from "../support/browser.ts";
import { describeWithPython } from "../support/python.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { startWpilibServer } from "../support/wpilib-server.ts";

const DRIVE = "struct drive_t { byte:3 mode; int16_t:-10 trim; float volts; string note; }";
const drive = zcmEncoder("zcm", DRIVE, "drive_t")({ mode: 5, trim: -2, volts: 12.5, note: "<b>hi</b>" });

const memberRow = (scope, name) =>
  scope.getByRole("row").filter({ has: scope.page().getByText(name, { exact: true }) });
const litBytes = (scope) => expectTexts(scope.locator(".byte-hex .lit"));

describeWithBrowser("decoders in the window", () => {
  describeWithPython("live, through WPILib's server", () => {
    it("plots a member of each format, and follows it", async () => {
      const robot = await startWpilibServer();
      onTestFinished(() => robot.close());
      const publish = (seconds) =>
        Promise.all(
          coprocessorTopics.map(({ name, type, payloadAt }) => {
            const payload = payloadAt(seconds, 0);
            // NetworkTables carries JSON as text.
            return robot.set(name, type, type === "json" ? Buffer.from(payload).toString() : payload);
          }),
        );
      await publish(0);
      for (const { name, type, payload } of coprocessorSchemas)
        await robot.addSchema(name.slice("/.schema/".length), type, payload);
      const page = await openWindow([robot.address]);

      // Each member, with its value at 0 s and at 3.5 s.
      const members = [
        ["Lidar/trim", 0, 5],
        ["Imu/utime", 0, 3_500_000],
        ["Radio/PHY_RSSI", -62, -53],
        ["Pressure/value", 90, 114.948],
        ["Intake/beamBreaks/0", 0, 1],
        ["Flow/vx", 0, -1.5],
        ["Camera/targets/0/yaw", 0, 9.56709],
        ["Health/cpu/percent", 55, 36],
        ["Detector/confidence", 0.8, 0.929904],
      ];
      for (const [member] of members) await plot(page, `NT:/Coprocessor/${member}`);
      const legendAt = (column) =>
        members.map((row) => expect.stringMatching(`${row[0].split("/").at(-1)} ${row[column]}( |$)`));
      await expectLegend(page).toEqual(expect.arrayContaining(legendAt(1)));
      await publish(3.5);
      await expectLegend(page).toEqual(expect.arrayContaining(legendAt(2)));
    });
  });

  it("lights the bytes of a member in each of the five formats, and the bits of a bit-field", async () => {
    const shape = { structure: { held: "ubyte", level: "ushort" } };
    const log = logOf(
      ["/.schema/zcm:drive", "zcmschema", [Buffer.from(DRIVE)]],
      ["/.schema/mysql:m", "mysqlschema", [Buffer.from("message M { enum{OFF=0,ON=1} relay; uint count; }")]],
      ["/.schema/struct:Arm", "structschema", [Buffer.from("uint8 id; int16 angle")]],
      ["/arm", "struct:Arm", [bytesOf("07 3412")]],
      ["/radio", "spinel", [spinelValueIs(38, "c", [-87]), spinelValueIs(33, "C", [15])]],
      [
        "/pv",
        "pva:monitor",
        [pvaDescription(shape), pvaUpdate(shape, { held: 9 }), pvaUpdate(shape, { level: 0xbeef })],
      ],
      ["/intake", "mysql:M", [bytesOf("02 12 00 0002 02fbff07")]],
      ["/drive", "zcm", [drive]],
    );
    const page = await openWindow([log]);
    const inspector = panel(page, "Inspector");
    for (const [path, bytes, shows] of [
      ["/arm/angle", "34 12", "int16 angle"],
      ["/radio/PHY_RSSI", "a9", "-87"],
      ["/pv/level", "ef be", "held9"],
      ["/intake/count", "fb ff 07", "1 (ON)"],
      ["/drive/volts", "41 48 00 00", '"<b>hi</b>"'],
    ]) {
      await rowAction(page, path, "Inspect bytes");
      await page.mouse.move(0, 0);
      await litBytes(inspector).toEqual(bytes.split(" "));
      await expect.poll(() => inspector.textContent()).toContain(shows);
    }

    await memberRow(inspector, "trim").hover();
    await litBytes(inspector).toEqual(["bf", "f0"]);
    await expectTexts(inspector.locator(".member-bits .lit")).toEqual([..."1111111110"]);
    await inspector.locator('.byte-hex [data-offset="0"]').hover();
    await expectTexts(inspector.locator(".member-place")).toEqual(["(hash) bytes 0 to 7"]);
    expect(await accessibilityFaults(page)).toEqual([]);
  });

  it("shows how far a payload that fails was decoded, and why, at the cursor", async () => {
    const log = logOf(
      ["/.schema/zcm:drive", "zcmschema", [Buffer.from(DRIVE)]],
      ["/drive", "zcm:drive_t", [drive, drive.subarray(0, 12)]],
    );
    const page = await openWindow([log]);
    const inspector = panel(page, "Inspector");
    await rowAction(page, "/drive", "Inspect bytes");
    await expectTexts(inspector.getByRole("alert")).toEqual(["needs 4 bytes, with 2 left (at byte 10, in volts)"]);
    await expectTexts(inspector.locator(".member-name")).toEqual(["(hash)", "mode", "trim"]);
    await expectTexts(inspector.locator(".byte-hex .failed")).toEqual(["41"]);
    await setCursor(page, 0.01);
    await expectTexts(memberRow(inspector, "volts")).toEqual(["volts 12.5 float"]);
    expect(await inspector.getByRole("alert").count()).toBe(0);
  });

  it("decodes a channel as what the user picks, after a preview, and remembers that", async () => {
    const log = logOf(
      ["/mystery", "raw", [drive]],
      ["/scan", "raw", [bytesOf("0fc4")]],
      ["/pv", "pva", [bytesOf("21 0102")]],
    );
    const first = await serve([log]);
    const page = await openPage(first.url);
    const dialog = page.getByRole("dialog");
    const confirm = async () => {
      await dialog.getByRole("button", { name: "Decode", exact: true }).click();
      await dialog.waitFor({ state: "detached" });
    };

    await rowAction(page, "/mystery", "Decode as…");
    await dialog.getByRole("combobox", { name: "Decoder" }).selectOption("zcm");
    await expectTexts(dialog.getByRole("alert")).toEqual([expect.stringContaining("there is no .zcm schema")]);
    const chooser = page.waitForEvent("filechooser");
    await dialog.getByRole("button", { name: "Add schema files…" }).click();
    await (await chooser).setFiles(scratchFile("Drive.ZCM", Buffer.from(`\ufeff${DRIVE}`, "utf16le")));
    await expectTexts(memberRow(dialog, "volts")).toEqual(["volts 12.5 float"]);
    expect(await accessibilityFaults(page)).toEqual([]);
    await confirm();

    await rowAction(page, "/scan", "Decode as…");
    await dialog.getByRole("combobox", { name: "Type", exact: true }).fill("spinel:Cf");
    await expectTexts(dialog.getByRole("alert")).toEqual([expect.stringContaining('column 2: "f" is not a type')]);
    await dialog.getByRole("combobox", { name: "Type", exact: true }).fill("spinel:Cc");
    await expectTexts(dialog.locator(".member-value")).toEqual(["15", "-60"]);
    await confirm();

    await rowAction(page, "/pv", "Decode as…");
    await dialog.getByRole("combobox", { name: "byteOrder" }).selectOption("big");
    await expectTexts(dialog.locator(".member-value")).toEqual(["short", "258"]);
    await confirm();
    await first.stop();

    const plots = ["/mystery/volts", "/scan/1", "/pv"].flatMap((path) => ["--plot", path]);
    const again = await openPage((await serve([log, ...plots], { home: first.home })).url);
    await expectLegend(again).toEqual(["mystery/volts 12.5 V", "scan/1 -60", "pv 258"]);
    await rowAction(again, "/pv", "Decode as…");
    await again.getByRole("button", { name: "Back to pva" }).click();
    await expectLegend(again).toContain("pv 513");
  });

  it("takes up the type of a schema file that is added", async () => {
    const page = await openWindow([logOf(["/range", "raw", [bytesOf("2c01")]])]);
    await rowAction(page, "/range", "Decode as…");
    const dialog = page.getByRole("dialog");
    await dialog.getByRole("combobox", { name: "Decoder" }).selectOption("struct");
    const chooser = page.waitForEvent("filechooser");
    await dialog.getByRole("button", { name: "Add schema files…" }).click();
    await (await chooser).setFiles(scratchFile("Lidar.struct", "uint16 mm"));
    await expectTexts(memberRow(dialog, "mm")).toEqual(["mm 300 uint16"]);
  });

  it("offers the user's plug-in, and says when another does not load", async () => {
    const home = scratchFolder();
    mkdirSync(join(home, "plugins"));
    writeFileSync(
      join(home, "plugins", "tfmini.mjs"),
      readFileSync(new URL("../../examples/tfmini-plugin.mjs", import.meta.url)),
    );
    writeFileSync(join(home, "plugins", "broken.mjs"), 'throw new Error("no driver");');
    const page = await openPage(
      (await serve([logOf(["/range", "raw", [bytesOf("59592c01e803c8099b")]])], { home })).url,
    );
    await page.getByText(/broken\.mjs was not loaded: no driver/).waitFor();
    await rowAction(page, "/range", "Decode as…");
    const dialog = page.getByRole("dialog");
    await dialog.getByRole("combobox", { name: "Decoder" }).selectOption("tfmini");
    await memberRow(dialog, "meters").hover();
    await litBytes(dialog).toEqual(["2c", "01"]);
  });
});
