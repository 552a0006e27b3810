// The thread that holds a robot's socket. A robot drops a client that is silent for a second, so nothing else runs here.
import { parentPort, workerData } from "node:worker_threads";
import { LiveSession } from "./live-session.ts";
import type { SessionCommand, SessionMessage } from "./messages.ts";

const send = (message: SessionMessage): void => parentPort?.postMessage(message);
const session = new LiveSession(workerData, send);

parentPort?.on("message", (command: SessionCommand) => {
  if (command.kind === "mode") session.setMode(command.mode);
  else if (command.kind === "watch") session.watch(command.topics);
  else if (command.kind === "close") void session.close().finally(() => process.exit());
  else {
    session.tune(command.topic, command.text).then(
      (answer) => send({ kind: "tuned", id: command.id, answer }),
      (error: Error) => send({ kind: "tuned", id: command.id, answer: { error: error.message } }),
    );
  }
});
