// Whatever is done to a file, its transcoder refuses it in our own words or writes a flawless .wpilog.
import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { openLog } from "../../src/index.ts";
import {
  dsevents,
  dslog,
  printed,
  reported,
  revFirmware,
  revFrame,
  revId,
  revRecord,
  statusApi,
} from "../formats/support/made-logs.mjs";
import { transcoded } from "../formats/support/read-log.ts";
import { fuzzing, mutationsOf, rewordingsOf, SLIP } from "../support/fuzz.ts";
import { scratchFile } from "../support/scratch.ts";

const records = [0, 0, 24, 24, 24, 24, 16, 16].map((channels, i) => ({
  volts: i % 3 ? 12 : null,
  amps: Array(channels).fill(i),
}));
const events = [
  [0, "Info 26.0Info FMS Event Name: X"],
  [5, "FMS Connected:   Practice - 9:1, Field Time: 26/4/10 16:38:5"],
  [9, printed("01:00.100", "text") + reported("59.900", 1, -8, "details", "place", "\tat stack")],
];
const revlog = [2, 7, 12].flatMap((type) => [
  revRecord(1, [revFirmware(revId(type, 0x98, 1), [26, 0, 0, 1, 0, 0])]),
  revRecord(
    2,
    [0, 1, 3].map((index) => revFrame(index, revId(type, statusApi(index), 1), Array(8).fill(index * 77))),
  ),
]);
const TABLES = [
  'time,/a,/b,/c\n0.5,1,"x,""y""",true\n1.5,9223372036854775807,0a,\n',
  'Timestamp,Key,Value\n1,/a,[1; 2]\n2,/s,"x\\n"\n3,/t,["a"; "b"]',
  'Timestamp,Name,Value\n1,"/a",1;2\n2,"systemTime",2026-03-14 15:04:05.250000\n',
  "A title\r\n;Date;Time;Volts (V)\r\n0;14.03.2026;3:04:05,5 PM;1.234,5\r\n1;15.03.2026;15:04:06;#N/A\r\n",
];

it.each([
  ["dslog", mutationsOf(dslog(records))],
  ["dsevents", mutationsOf(dsevents(events))],
  ["revlog", mutationsOf(Buffer.concat(revlog))],
  ["csv", fc.oneof(...TABLES.flatMap((table) => [mutationsOf(Buffer.from(table)), rewordingsOf(table, ...TABLES)]))],
])("%s files", async (extension, contents) => {
  const [file, wpilog] = [scratchFile(`a.${extension}`, ""), scratchFile("a.wpilog", "")];
  const property = fc.asyncProperty(contents, async (bytes) => {
    writeFileSync(file, bytes);
    if (bytes.length === 0) return;
    const result = await transcoded(file).catch((error) => error);
    if (result instanceof Error) return void expect(result.message).toMatch(/^its? /);
    writeFileSync(wpilog, result.bytes);
    const log = await openLog(wpilog);
    if (log.channels.some(({ count }) => count > 0)) await log.paths("**");
    expect(log.warnings.filter((warning) => !/^(Time is out of order|A timestamp is)/.test(warning))).toEqual([]);
    expect(result.warnings.join("\n")).not.toMatch(SLIP);
    await log.close();
  });
  await fc.assert(property, fuzzing(150));
});
