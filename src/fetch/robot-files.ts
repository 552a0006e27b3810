import { connect, type Socket } from "node:net";
import ssh2, { type Client, type FileEntry, type SFTPWrapper } from "ssh2";
import type { RobotAddress } from "../networktables/addresses.ts";
import { HostFinder } from "../networktables/host-finder.ts";

export interface Login {
  user: string;
  password: string;
}

/** What a roboRIO and a SystemCore leave the factory with. */
export const FACTORY_LOGINS: Login[] = [
  { user: "lvuser", password: "" },
  { user: "systemcore", password: "systemcore" },
];

const REACH_MS = 6000;
const LOGIN_MS = 15_000;
const NO_SUCH_FILE = 2;

/** The connection is gone, as opposed to one file being unreadable. */
export class LinkError extends Error {}

export const isMissing = (error: unknown): boolean => (error as { code?: unknown }).code === NO_SUCH_FILE;

/** Tries all of a robot's addresses at once, and gives the first that answers. */
function reach(address: RobotAddress, signal: AbortSignal): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const finder = new HostFinder(address);
    const sockets = new Map<string, Socket>();
    const settle = (outcome: Socket | string): void => {
      clearInterval(rounds);
      clearTimeout(deadline);
      finder.close();
      signal.removeEventListener("abort", stop);
      for (const socket of sockets.values()) if (socket !== outcome) socket.destroy();
      if (typeof outcome === "string") reject(new LinkError(outcome));
      else resolve(outcome);
    };
    const stop = (): void => settle("stopped");
    const isAlone = address.hosts.length === 1;
    const round = (): void => {
      for (const host of finder.current().filter((found) => !sockets.has(found))) {
        const socket = connect({ host, port: address.port, noDelay: true }, () => settle(socket));
        socket.on("error", (error) => isAlone && settle(error.message));
        sockets.set(host, socket);
      }
      if (isAlone && finder.problem) settle(finder.problem);
    };
    const rounds = setInterval(round, 100);
    const deadline = setTimeout(settle, REACH_MS, "no answer (a competition field does not let SSH through)");
    signal.addEventListener("abort", stop);
    round();
  });
}

/** Nothing when the login is refused. */
function logIn(client: Client, sock: Socket, { user, password }: Login): Promise<SFTPWrapper | undefined> {
  return new Promise((resolve, reject) => {
    client
      .on("ready", () => client.sftp((error, sftp) => (error ? reject(error) : resolve(sftp))))
      .on("error", (error) => (error.level === "client-authentication" ? resolve(undefined) : reject(error)))
      .on("close", () => reject(new Error("the robot closed the connection")))
      .on("keyboard-interactive", (_name, _text, _language, prompts, answer) => answer(prompts.map(() => password)))
      // Any host key is accepted: a robot gets a new one whenever it is imaged, and its login is public.
      .connect({ sock, username: user, password, tryKeyboard: true, readyTimeout: LOGIN_MS, keepaliveInterval: 2000 });
  });
}

/** A robot's files over SFTP. It can only list and read, so nothing on the robot can be changed through it. */
export class RobotFiles {
  readonly #sftp: SFTPWrapper;
  readonly #socket: Socket;
  readonly #waiting = new Set<(error: Error) => void>();
  #isGone = false;

  static async connect(address: RobotAddress, logins: Login[], signal: AbortSignal): Promise<RobotFiles> {
    for (const login of logins) {
      signal.throwIfAborted();
      // A connection each, because OpenSSH allows no second user name on one.
      const socket = await reach(address, signal);
      const stop = (): void => void socket.destroy();
      signal.addEventListener("abort", stop);
      socket.once("close", () => signal.removeEventListener("abort", stop));
      const sftp = await logIn(new ssh2.Client(), socket, login).catch((error: Error) => {
        stop();
        throw new LinkError(error.message);
      });
      if (sftp) return new RobotFiles(sftp, socket);
      stop();
    }
    throw new Error(`the robot refused the login of ${logins.map(({ user }) => user).join(" and of ")}`);
  }

  private constructor(sftp: SFTPWrapper, socket: Socket) {
    this.#sftp = sftp;
    this.#socket = socket;
    socket.once("close", () => this.close());
    sftp.on("error", () => this.close()).once("close", () => this.close());
  }

  list(folder: string): Promise<FileEntry[]> {
    return this.#ask((answer) => this.#sftp.readdir(folder, answer));
  }

  /** Reads through one handle, which stays with the file if the robot renames it meanwhile. */
  async withFile<T>(path: string, use: (read: ReadAt) => Promise<T>): Promise<T> {
    const handle = await this.#ask<Buffer>((answer) => this.#sftp.open(path, "r", answer));
    try {
      return await use((position, length) => this.#read(handle, position, length));
    } finally {
      await this.#ask<void>((answer) => this.#sftp.close(handle, answer)).catch(() => {});
    }
  }

  close(): void {
    this.#isGone = true;
    this.#socket.destroy();
    for (const fail of this.#waiting) fail(new LinkError("the connection was cut"));
    this.#waiting.clear();
  }

  async #read(handle: Buffer, position: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    while (filled < length) {
      const count = await this.#ask<number>((answer) =>
        this.#sftp.read(handle, bytes, filled, length - filled, position + filled, answer),
      );
      if (!count) break;
      filled += count;
    }
    return bytes.subarray(0, filled);
  }

  /** ssh2 never answers a request that is made after its connection has gone. */
  #ask<T>(request: (answer: (error: Error | null | undefined, result: T) => void) => void): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#isGone) throw new LinkError("the connection was cut");
      this.#waiting.add(reject);
      request((error, result) => {
        // Only the server's own refusals have a status code.
        if (error && !("code" in error)) this.close();
        this.#waiting.delete(reject);
        if (error) reject(error);
        else resolve(result);
      });
    });
  }
}

/** Gives fewer bytes only at the end of the file. */
export type ReadAt = (position: number, length: number) => Promise<Buffer>;
