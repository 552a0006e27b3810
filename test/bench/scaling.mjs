// Each decoder's payloads a second, and whether ten times the input costs about ten times as much.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";
import { findPython } from "../../scripts/peers.mjs";
import { here, run } from "./timing.mjs";

/** Ten, and room for caches that the larger input overflows. Work that grew with the square would show 100. */
const MOST_GROWTH = 20;
const ROUNDS = 15;
const ROUND_MS = 10;

async function secondsEach(work, times) {
  const started = performance.now();
  for (let i = 0; i < times; i++) {
    const result = work();
    if (result instanceof Promise) await result;
  }
  return (performance.now() - started) / 1000 / times;
}

/** The best time of each. They take turns, so that a busy moment costs them alike. */
async function bestSeconds(...works) {
  const best = works.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, work] of works.entries()) {
      best[i] = Math.min(best[i], await secondsEach(work, Math.max(1, Math.floor(ROUND_MS / 1000 / best[i]))));
    }
  }
  return best;
}

const grouped = (number) => Number(number.toPrecision(2)).toLocaleString("en-US");

async function growthRow(what, usual, prepare) {
  const [small, large] = await bestSeconds(prepare(usual), prepare(usual * 10));
  return {
    work: `${grouped(usual * 10)} ${what}, against ${grouped(usual)}`,
    measured: `${(large / small).toFixed(1)} times the time`,
    target: `${MOST_GROWTH} times`,
    holds: large / small <= MOST_GROWTH,
  };
}

async function formatRow(name, channelOf, open) {
  const channels = [20, 200, 2000].map(channelOf);
  const decoding = (channel) => {
    const decoder = open(channel);
    return () => decoder.decode(channel.payload);
  };
  const [usual, large, huge] = await bestSeconds(...channels.map(decoding));
  const growths = [large / usual, huge / large];
  const schemas = channels[0].schema
    ? await bestSeconds(...channels.slice(1).map((channel) => () => open(channel)))
    : [];
  const schemaGrowth = schemas[1] / schemas[0];
  const ofSchema = schemaGrowth ? `; its schema ${schemaGrowth.toFixed(1)}` : "";
  return {
    work: `${name}: a whole payload of 20 values (${channels[0].payload.length} bytes), then 200 and 2,000`,
    measured: `${grouped(1 / usual)} a second; then ${growths.map((growth) => growth.toFixed(1)).join(" and ")} times the time${ofSchema}`,
    target: `${MOST_GROWTH} times`,
    holds: Math.max(...growths, schemaGrowth || 0) <= MOST_GROWTH,
  };
}

/** As the engine reads a signal: the size is checked, and the member read at its offset. */
async function memberRow(open) {
  const COUNT = 1_000_000;
  const { fixed } = open({ type: "struct:Pose2d" });
  const member = fixed.member(["translation", "y"]);
  const view = new DataView(new Float64Array(3 * COUNT).fill(2.5).buffer);
  const [seconds] = await bestSeconds(() => {
    let total = 0;
    for (let at = 0; at < 24 * COUNT; at += 24) if (member.end <= 24) total += member.read(view, at);
    if (total !== 2.5 * COUNT) throw new Error(`The member was misread: ${total}`);
  });
  const python = Number(run([findPython() ?? "python3", here("unpack-loop.py")]).stdout);
  const ratio = COUNT / seconds / python;
  return {
    work: "One member of a `Pose2d`",
    measured: `${grouped(COUNT / seconds)} payloads a second, ${ratio.toFixed(0)} times a Python loop over \`struct.unpack_from\``,
    target: "20 times",
    holds: ratio >= 20,
  };
}

export default async function ({ scratchFolder }) {
  const file = join(scratchFolder, "scaling-cases.mjs");
  await build({ input: here("scaling-cases.ts"), platform: "node", output: { file, codeSplitting: false } });
  const { FORMATS, INPUTS, open } = await import(pathToFileURL(file));
  const rows = [await memberRow(open)];
  for (const [name, channelOf] of Object.entries(FORMATS)) rows.push(await formatRow(name, channelOf, open));
  for (const input of INPUTS) rows.push(await growthRow(...input));
  return rows;
}
