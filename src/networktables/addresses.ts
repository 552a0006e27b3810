import { isIPv4, isIPv6 } from "node:net";
import { hasLogExtension } from "../formats/registry.ts";

export const DEFAULT_PORT = 5810;

/** Where a robot may be. */
export interface RobotAddress {
  hosts: string[];
  port: number;
  /** A Driver Station on this computer may know one more host. */
  team?: number;
}

export interface Endpoint {
  host: string;
  port: number;
}

/** Where a robot offers its logs. */
export const SSH_PORT = 22;

/** 10.255.99.2 is the last address that a team number can have. */
const HIGHEST_TEAM = 25599;
const HOST_NAME = /^(?!.*\.\d+$)[a-z0-9_]([a-z0-9_-]*[a-z0-9])?(\.[a-z0-9_]([a-z0-9_-]*[a-z0-9])?)*$/i;
/** Files that are no logs to Pitscope, but are typed where one goes. */
const OTHER_FILE_NAME = /\.(log|rlog|zcm|lcm|mcap|json|txt)$/i;
const isFileName = (name: string): boolean => hasLogExtension(name) || OTHER_FILE_NAME.test(name);

const teamHosts = (team: number): string[] => [
  `10.${Math.floor(team / 100)}.${team % 100}.2`,
  "172.22.11.2", // roboRIO over USB
  "172.26.0.1", // SystemCore over USB, on Windows
  "172.27.0.1", // and elsewhere
  "172.30.0.1", // SystemCore's own Wi-Fi
  `roboRIO-${team}-FRC.local`,
  "robot.local",
  `roboRIO-${team}-FRC.lan`,
  `roboRIO-${team}-FRC.frc-field.local`,
];

export const isThisComputer = (name: string): boolean => /^(sim|simulator|localhost)$/i.test(name);

function parse(text: string, defaultPort: number): RobotAddress | undefined {
  if (/:.*:/.test(text) && isIPv6(text)) return { hosts: [text], port: defaultPort };
  const [, bracketed, name, portText] = /^(?:\[(.+)\]|([^:]+))(?::(\d{1,5}))?$/.exec(text) ?? [];
  const port = portText === undefined ? defaultPort : Number(portText);
  if (port < 1 || port > 65535) return undefined;
  if (bracketed) return isIPv6(bracketed) ? { hosts: [bracketed], port } : undefined;
  if (!name) return undefined;
  if (/^\d+$/.test(name)) {
    const team = Number(name);
    return team >= 1 && team <= HIGHEST_TEAM ? { hosts: teamHosts(team), port, team } : undefined;
  }
  if (isThisComputer(name)) return { hosts: ["127.0.0.1"], port };
  return isIPv4(name) || (HOST_NAME.test(name) && !isFileName(name)) ? { hosts: [name], port } : undefined;
}

/** A team number, `host[:port]`, or `sim` for a simulator on this computer. The name of a log file is none. */
export const isRobotAddress = (text: string): boolean => parse(text.trim(), DEFAULT_PORT) !== undefined;

export function parseRobotAddress(text: string, defaultPort = DEFAULT_PORT): RobotAddress {
  const address = parse(text.trim(), defaultPort);
  if (address) return address;
  throw new Error(`"${text}" is not a robot's address: give a team number (1 to ${HIGHEST_TEAM}), host[:port] or sim`);
}

export const formatEndpoint = ({ host, port }: Endpoint): string =>
  `${host.includes(":") ? `[${host}]` : host}:${port}`;
