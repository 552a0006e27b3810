// AdvantageScope's keys as Pitscope's paths. Members, items and lengths are spelled alike, and so are the signals of Driver
// Station and REV logs. The engine finds a path under any logger's prefix.

/** What AdvantageScope puts before the keys of a log that was added to another. */
const MERGED_LOG = /^\/Log\d+(?:\/(?=[A-Z]{2}:)|(?=\/))/;

export const isOfMergedLog = (key: string): boolean => MERGED_LOG.test(key);

/** A key is never a formula, whatever it starts with. */
export const pathOf = (key: string): string => key.replace(MERGED_LOG, "").replace(/^=/, "/=");

/** As it is written in a formula. */
export const quoted = (path: string): string => `{${path.replace(/[\\}]/g, "\\$&")}}`;

const XY = ["x", "y"];
const QUATERNION = ["q/w", "q/x", "q/y", "q/z"];
const under = (parent: string, members: string[]) => members.map((member) => `${parent}/${member}`);
const POSE_2D = [...under("translation", XY), "rotation/value"];
const POSE_3D = [...under("translation", [...XY, "z"]), ...under("rotation", QUATERNION)];

const MEMBERS = new Map(
  Object.entries({
    ...{ Pose2d: POSE_2D, Transform2d: POSE_2D, Pose3d: POSE_3D, Transform3d: POSE_3D },
    ...{ Translation2d: XY, Translation3d: [...XY, "z"], ZebraTranslation: XY },
    ...{ Rotation2d: ["value"], Rotation3d: QUATERNION },
    ...{ ChassisSpeeds: ["vx", "vy", "omega"], ChassisVelocities: ["vx", "vy", "omega"] },
  }),
);

export const isArrayType = (logType = ""): boolean => /(Array|\[\])$/.test(logType);

/** The columns for a signal that no open source can be asked about. */
export function likelyLeaves(path: string, logType = ""): string[] {
  const members = MEMBERS.get(logType.replace(/\[\]$/, ""));
  if (isArrayType(logType)) return [`${path}/length`, ...(members ? under(`${path}/0`, members) : [`${path}/0`])];
  return members ? under(path, members) : [path];
}
