import { expect, test } from "vitest";
import { writeValue } from "../../src/networktables/write-value.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, startScriptedRobot } from "../support/live.ts";

const numberIn = ({ payload }) => Buffer.from(payload).readDoubleLE();

/** Asks for 2 of a robot that shows 1, and takes the value just after the link has stalled, late in the wait. */
async function tuneIntoStall(whenStalled) {
  let isAsked = false;
  const robot = await startScriptedRobot(({ announce, values }) => {
    if (isAsked) return;
    isAsked = true;
    announce(1, "/x/value", "double");
    values([1, robot.nowUs(), 1, 1]);
    setTimeout(() => {
      link.isStalled = true;
      values([1, robot.nowUs(), 1, 2]);
      whenStalled(link);
    }, 2200);
  });
  const link = closedAfterTest(await startLinkProxy(robot.port));
  return writeValue(
    { host: "127.0.0.1", port: link.port },
    { name: "/x/tune", properties: {}, value: 2 },
    { name: "/x/value", type: "double" },
    (heard) => numberIn(heard) === 2,
  );
}

test("an answer that a stalled link holds back past the wait is still heard", async () => {
  const heard = await tuneIntoStall((link) => setTimeout(() => Object.assign(link, { isStalled: false }), 950));
  expect(numberIn(heard)).toBe(2);
});

test("a link that stalls late in the wait is not taken for a robot that refused", async () => {
  await expect(tuneIntoStall(() => {})).rejects.toThrow("may not have been set");
});
