// How long a run takes in Chromium beside one native thread, for `docs/performance.md`. Run it alone on the machine.

import { AT, setUp, until } from "./support.js";

const PAIRS = 5;

const site = await setUp();
const seconds = (result) => JSON.parse(site.native("info", result, "--json")).seconds;
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The seconds of the run on show, and of the same run natively. */
async function timePair(visitor, accuracy) {
  const result = await visitor.download(() => visitor.click(AT.file, AT.saveResult));
  await visitor.look("solved");
  site.native("run", "channel-drop", "--accuracy", accuracy, "--threads", "1", "-o", "native.pwr");
  return { browser: seconds(result), native: seconds("native.pwr") };
}

function report(name, pairs) {
  const browser = median(pairs.map((pair) => pair.browser)).toFixed(2);
  const native = median(pairs.map((pair) => pair.native)).toFixed(2);
  const ratio = median(pairs.map((pair) => pair.browser / pair.native)).toFixed(1);
  console.log(`channel-drop, ${name}: ${browser} s against ${native} s natively, ${ratio} times as long`);
}

const visitor = await (await site.visit("")).opened();
await until("the first run's end", () => visitor.endedWorkers > 0);
report("on arrival", [await timePair(visitor, "standard")]);
const pairs = { draft: [], standard: [] };
for (let pair = 0; pair < PAIRS; pair++) {
  for (const accuracy of Object.keys(pairs)) {
    await visitor.solving(() => visitor.click(AT[accuracy]));
    pairs[accuracy].push(await timePair(visitor, accuracy));
  }
}
Object.entries(pairs).forEach(([accuracy, timed]) => report(accuracy, timed));
await site.tearDown();
