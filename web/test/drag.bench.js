// How often the maps follow a dragged value in Chromium, for `docs/performance.md`. Run it alone on the machine.

import { AT, setUp, until } from "./support.js";

/** Notes for each sketch the time from its order to the last picture that the painter makes before the next. */
function timeSketches() {
  globalThis.spans = [];
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message, transfer) {
    const note = (name) => this.addEventListener("message", () => (globalThis.spans.at(-1)[name] = performance.now()), { once: true });
    if (message.role === "sketch") {
      globalThis.spans.push({ ordered: performance.now() });
      note("solved");
    }
    if (message.role === "paint" && globalThis.spans.at(-1)?.solved) note("painted");
    post.call(this, message, transfer);
  };
}

const site = await setUp();
const visitor = await (await site.visit("", (context) => context.addInitScript(timeSketches))).opened();
await until("the first run's end", () => visitor.endedWorkers > 0);
await visitor.look("before-drag");
const [x, y] = AT.porosity;
await visitor.page.mouse.move(x, y);
await visitor.page.mouse.down();
await visitor.page.mouse.move(x + 8, y);
await visitor.frames();
const spans = () => visitor.page.evaluate(() => globalThis.spans);
for (let step = 0; step < 24; step++) {
  const count = (await spans()).length;
  await visitor.page.mouse.move(x + 55 - 4 * step, y);
  await until("its maps", async () => (await spans())[count]?.painted);
  await visitor.page.waitForTimeout(500);
}
// The first sketches also warm the worker up.
const timed = (await spans()).filter((span) => span.painted).slice(3);
const mean = (end) => timed.reduce((sum, span) => sum + span[end] - span.ordered, 0) / timed.length;
const rate = (1000 / mean("painted")).toFixed(1);
console.log(`channel-drop, from a dragged value to its maps: ${rate} a second; solved after ${mean("solved").toFixed(0)} ms`);
await site.tearDown();
