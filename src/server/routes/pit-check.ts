import { z } from "zod";
import { type PitReport, pitCheck } from "../../analysis/checks/pit-check.ts";
import { checkTeamRules, MAX_RULES_BYTES, parseTeamRules, type TeamRules } from "../../analysis/checks/team-rules.ts";
import { quotePath } from "../../analysis/formula/parser.ts";
import { channelNumberOf, Roles } from "../../analysis/roles/roles.ts";
import { storedTeamRobot, teamRobotSchema } from "../../analysis/roles/team-robot.ts";
import { messageOf } from "../../decoders/errors.ts";
import { dataPath } from "../../platform/data-folder.ts";
import { StoredJson } from "../../platform/stored-json.ts";
import { decodeTextFile } from "../../platform/text-file.ts";
import type { Recording } from "../../recording/recording.ts";
import type { Result } from "../protocol/index.ts";
import { PAGE_ROLES, type TeamRobot } from "../protocol/roles.ts";
import { type RouteFile, sourceParams } from "../route.ts";
import type { Source } from "../source.ts";

const NO_RULES: TeamRules = { version: 1, rules: [] };

function rulesOf(file: Uint8Array): TeamRules {
  try {
    if (file.length > MAX_RULES_BYTES) throw new Error(`the file is larger than the limit of ${MAX_RULES_BYTES} bytes`);
    return parseTeamRules(decodeTextFile(file));
  } catch (error) {
    throw new Error(`Cannot use these rules: ${messageOf(error)}`);
  }
}

async function rolesOf(recording: Recording, robot: TeamRobot): Promise<Result<"roles">> {
  const roles = await Roles.of(recording, robot);
  await roles.prepare(["battery", "totalCurrent"]);
  const found = await Promise.all(PAGE_ROLES.map(async (role) => [role, await roles.paths(role)]));
  const paths: Result<"roles">["paths"] = Object.fromEntries(found);
  const sum = paths.powerChannel.length > 0 ? `=${paths.powerChannel.map(quotePath).join(" + ")}` : undefined;
  // Some hubs' own total stays at 0.
  const [total] = (await roles.players("totalCurrent")).filter(({ signal }) => signal.length > 1 || !sum);
  const labels = paths.powerChannel.map((path) => [path, robot.channels[channelNumberOf(path)]]);
  return {
    paths,
    wholeCurrent: total?.path ?? sum,
    labels: Object.fromEntries(labels.filter(([, label]) => label)),
    robot,
  };
}

const routes: RouteFile = ({ sources }) => {
  const stored = new StoredJson(dataPath("rules.json"), checkTeamRules);
  let team = stored.load() ?? NO_RULES;
  const storedRobot = storedTeamRobot();
  let robot: TeamRobot = storedRobot.load() ?? { version: 1, channels: {} };
  const reports = new WeakMap<
    Source,
    { revision: number; team: TeamRules; isDone: boolean; report: Promise<PitReport> }
  >();

  /** Every page shares one report. A check that is under way is waited for, never doubled. */
  const reportOf = async (source: Source): Promise<PitReport> => {
    await source.indexed;
    const known = reports.get(source);
    const revision = source.dataRevision;
    if (known?.team === team && (known.revision === revision || !known.isDone)) return known.report;
    const report = Promise.allSettled([known?.report]).then(() =>
      source.using((recording) => pitCheck(recording, team.rules, robot)),
    );
    const entry = { revision, team, isDone: false, report };
    reports.set(source, entry);
    return report.finally(() => {
      entry.isDone = true;
    });
  };

  return {
    pitCheck: {
      params: sourceParams,
      forViewers: true,
      handle: async ({ source }, { role }) => ({
        ...(await reportOf(sources.get(source))),
        teamRules: team.rules.length,
        problem: role === "host" ? (stored.problem ?? storedRobot.problem) : undefined,
      }),
    },
    roles: {
      params: sourceParams,
      forViewers: true,
      async handle({ source: id }) {
        const source = sources.get(id);
        await source.indexed;
        return source.using((recording) => rolesOf(recording, robot));
      },
    },
    setTeamRobot: {
      params: z.object({ robot: teamRobotSchema }),
      handle(params) {
        storedRobot.save(params.robot);
        robot = params.robot;
        // Reports are kept for as long as `team` is the same object.
        team = { ...team };
        return null;
      },
    },
    setTeamRules: {
      params: z.object({ file: z.instanceof(Uint8Array).optional() }),
      handle({ file }) {
        const rules = file ? rulesOf(file) : NO_RULES;
        stored.save(rules);
        team = rules;
        return null;
      },
    },
  };
};

export default routes;
