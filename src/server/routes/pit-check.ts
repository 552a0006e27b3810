import { z } from "zod";
import { type Finding, type PitReport, pitCheck } from "../../analysis/checks/pit-check.ts";
import { MAX_RULES_BYTES, parseTeamRules, type TeamRules } from "../../analysis/checks/team-rules.ts";
import { Roles } from "../../analysis/roles/roles.ts";
import { teamRobotSchema } from "../../analysis/roles/team-robot.ts";
import { wholeCurrentOf } from "../../analysis/roles/whole-current.ts";
import { messageOf } from "../../decoders/errors.ts";
import { decodeTextFile } from "../../platform/text-file.ts";
import type { Recording } from "../../recording/recording.ts";
import type { Result } from "../protocol/index.ts";
import { PAGE_ROLES, type TeamRobot } from "../protocol/roles.ts";
import { type RouteFile, sourceParams } from "../route.ts";
import type { Source } from "../source.ts";
import type { StoredTeam } from "../team.ts";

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
  const labels = paths.powerChannel.map((path) => [path, roles.channelName(path).replace("channel", "Channel")]);
  return {
    paths,
    wholeCurrent: await wholeCurrentOf(roles),
    labels: Object.fromEntries(labels),
    robot,
  };
}

/** A log that is still being written usually ends inside a record. */
function asItStands(report: PitReport, { status }: Source): PitReport {
  const isOpenEnd = ({ rule, subject }: Finding): boolean =>
    rule === "log-damage" && (subject === "cut" || subject === "zeros");
  return status.onDisk === "growing"
    ? { ...report, findings: report.findings.filter((one) => !isOpenEnd(one)) }
    : report;
}

const routes: RouteFile = ({ sources, team }) => {
  const reports = new WeakMap<
    Source,
    { revision: number; said: StoredTeam["said"]; isDone: boolean; report: Promise<PitReport> }
  >();

  /** Every page shares one report. A check that is under way is waited for, never doubled. */
  const reportOf = async (source: Source): Promise<PitReport> => {
    await source.indexed;
    const { said } = team;
    const known = reports.get(source);
    const revision = source.dataRevision;
    if (known?.said === said && (known.revision === revision || !known.isDone)) return known.report;
    const report = Promise.allSettled([known?.report]).then(() =>
      source.using((recording) => pitCheck(recording, said.rules, said.robot)),
    );
    const entry = { revision, said, isDone: false, report };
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
        ...asItStands(await reportOf(sources.get(source)), sources.get(source)),
        teamRules: team.said.rules.length,
        problem: role === "host" ? team.problem : undefined,
      }),
    },
    roles: {
      params: sourceParams,
      forViewers: true,
      async handle({ source: id }) {
        const source = sources.get(id);
        await source.indexed;
        return source.using((recording) => rolesOf(recording, team.said.robot));
      },
    },
    setTeamRobot: {
      params: z.object({ robot: teamRobotSchema }),
      handle(params) {
        team.setRobot(params.robot);
        return null;
      },
    },
    setTeamRules: {
      params: z.object({ file: z.instanceof(Uint8Array).optional() }),
      handle({ file }) {
        team.setRules(file ? rulesOf(file) : NO_RULES);
        return null;
      },
    },
  };
};

export default routes;
