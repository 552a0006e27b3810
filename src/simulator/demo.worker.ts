import { parentPort, workerData } from "node:worker_threads";
import { DemoTopics } from "./demo-topics.ts";
import { LOOP_SECONDS, MatchPlay } from "./match-play.ts";
import { NetworkTablesServer } from "./networktables-server.ts";

const LOOP_US = LOOP_SECONDS * 1e6;
/** A laptop that was asleep does not play all that it missed. */
const MOST_CATCH_UP_US = 2e6;

const server = await NetworkTablesServer.start({ port: workerData.port, startUs: 100_000 });
const topics = new DemoTopics(server);
const play = new MatchPlay();
let loop = 0;
let dueUs = Math.ceil(server.nowUs() / LOOP_US) * LOOP_US;

function runDueLoops(): void {
  if (server.nowUs() - dueUs > MOST_CATCH_UP_US) dueUs = server.nowUs();
  for (; dueUs <= server.nowUs(); dueUs += LOOP_US) {
    play.step(topics.tunables);
    topics.publish(play, loop++, dueUs);
  }
  setTimeout(runDueLoops, Math.ceil((dueUs - server.nowUs()) / 1000));
}

runDueLoops();
parentPort?.postMessage(server.port);
