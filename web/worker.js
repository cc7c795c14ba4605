// A worker. Its first message is the compiled program, and each later one an order.

import init, * as program from "./porowave.js";

const OUT_OF_MEMORY = "the browser has run out of memory; choose a coarser accuracy, or use Porowave on the desktop";

let panic = "";
Object.assign(globalThis, {
  porowaveHost: {
    report: (/** @type {Uint8Array<ArrayBuffer>} */ bytes) => postMessage(bytes, { transfer: [bytes.buffer] }),
    crashing: (/** @type {string} */ cause) => (panic = cause),
  },
});

/** @type {Promise<unknown>} */
let ready;

/** @param {MessageEvent<WebAssembly.Module | { role: import("./errands.js").Role, order: Uint8Array }>} event */
async function hear({ data }) {
  try {
    if (!("role" in data)) return await (ready = init({ module_or_path: data }));
    await ready;
    program[data.role](data.order);
    postMessage(null);
  } catch (error) {
    // A program that stops without a panic has been refused memory.
    const crash = panic ? `internal error, which is a bug in Porowave: ${panic}` : OUT_OF_MEMORY;
    postMessage(typeof error === "string" ? error : crash);
  }
}

addEventListener("message", hear);
