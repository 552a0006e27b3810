import { EventEmitter } from "node:events";
import { type UtilityProcess, utilityProcess } from "electron";
import { packageFile } from "../platform/package-files.ts";
import type { EngineStart, FromEngine, Launch, ToEngine } from "./engine-messages.ts";

/** An engine that dies this soon after starting probably died of what it was asked to open. */
const SHORT_LIFE_MS = 5000;
const MAX_SHORT_LIVES = 4;
const QUIT_WAIT_MS = 3000;

const RECOVERED =
  "Pitscope's engine stopped, and was started again. Your logs are open again, and so is anything that it had recorded.";
const STARTED_EMPTY =
  "Pitscope's engine kept stopping, so it was started with nothing open. Recordings are on the first screen.";

/** Keeps an engine running. One that dies is replaced at the same URL, with the same sources and their recordings. */
export class EngineProcess extends EventEmitter<{ ready: [url: string]; problem: [message: string]; failed: [] }> {
  #start: EngineStart;
  #child: UtilityProcess | undefined;
  #shortLives = 0;
  #hasDied = false;
  #isQuitting = false;

  constructor(launch: Launch) {
    super();
    this.#start = launch;
    this.#fork();
  }

  open(launch: Launch): void {
    this.#send({ kind: "open", launch });
  }

  /** Lets the engine finish its recordings. */
  async quit(): Promise<void> {
    this.#isQuitting = true;
    const child = this.#child;
    if (!child) return;
    const timer = setTimeout(() => child.kill(), QUIT_WAIT_MS);
    this.#send({ kind: "quit" });
    await new Promise((done) => child.once("exit", done));
    clearTimeout(timer);
  }

  #send(message: ToEngine): void {
    this.#child?.postMessage(message);
  }

  #fork(): void {
    const bornAt = Date.now();
    const args = [JSON.stringify(this.#start)];
    this.#child = utilityProcess.fork(packageFile("dist", "engine.js"), args, { serviceName: "Pitscope engine" });
    this.#child.on("message", (message: FromEngine) => this.#receive(message));
    // Such as running out of memory. "exit" follows, but without a listener this would throw in the shell itself.
    this.#child.on("error", () => {});
    this.#child.once("exit", () => {
      this.#child = undefined;
      if (this.#isQuitting) return;
      this.#hasDied = true;
      this.#shortLives = Date.now() - bornAt < SHORT_LIFE_MS ? this.#shortLives + 1 : 0;
      if (this.#shortLives > 1) this.#start = { ...this.#start, sources: [], demo: false };
      if (this.#shortLives < MAX_SHORT_LIVES) this.#fork();
      else this.emit("failed");
    });
  }

  #receive(message: FromEngine): void {
    if (message.kind === "recovery") {
      this.#start = { ...this.#start, ...message.launch };
    } else if (message.kind === "problem") {
      this.emit("problem", message.message);
    } else {
      const { port, searchParams } = new URL(message.url);
      this.#start = { ...this.#start, port: Number(port), token: searchParams.get("token") ?? undefined };
      this.emit("ready", message.url);
      if (this.#hasDied) this.emit("problem", this.#shortLives > 1 ? STARTED_EMPTY : RECOVERED);
    }
  }
}
