// Loads the program, and gives it what it needs of the page.

import { Errands } from "./errands.js";
import { Files, download } from "./files.js";
import init, { openWindow } from "./porowave.js";
import * as storage from "./storage.js";

const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
const cover = /** @type {HTMLElement} */ (document.querySelector("main"));
const status = /** @type {HTMLElement} */ (document.querySelector("p"));
const bar = /** @type {HTMLProgressElement} */ (document.querySelector("progress"));
const program = /** @type {HTMLMetaElement} */ (document.querySelector("meta[name=program]"));

const coarsePointer = matchMedia("(pointer: coarse)");

const RELOAD = "Reload the page: your scenario is kept, and will be solved again.";
const NO_WEBGL =
  "Porowave draws with WebGL, which this browser does not offer. Turn on hardware acceleration in its settings, " +
  "or use a recent Firefox, Chrome, Edge or Safari.";
const TOO_OLD = "This browser is too old for Porowave. Use a recent Firefox, Chrome, Edge or Safari.";

// After a reload the kept view is newer than the link that led to it.
if (storage.isReload && storage.recall("view")) history.replaceState(null, "", location.pathname + location.search);
/** @type {string[]} */
const arrivals = location.hash.length > 1 ? [location.hash] : [];
let wake = () => {};
let panic = "";
let hasFailed = false;

/** Covers the window with the first reason why it cannot go on. @param {string} text */
function fail(text) {
  if (hasFailed) return;
  hasFailed = true;
  status.textContent = text;
  bar.hidden = true;
  cover.hidden = false;
}

/** @param {string} arrival */
function arrive(arrival) {
  arrivals.push(arrival);
  wake();
}

/** The program lies compressed on the server, which may or may not say so. @returns {Promise<WebAssembly.Module>} */
async function load() {
  const response = await fetch(program.content);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status} for its program`);
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const parts = [];
  const [packedBytes = 1, plainBytes = 1] = (program.dataset.bytes ?? "").split(" ").map(Number);
  const isPacked = () => parts[0]?.[0] === 0x1f;
  const reader = response.body.getReader();
  for (let part = await reader.read(), bytes = 0; !part.done; part = await reader.read()) {
    parts.push(part.value);
    bytes += part.value.length;
    bar.value = bytes / (isPacked() ? packedBytes : plainBytes);
  }
  const stream = new Blob(parts).stream();
  const plain = isPacked() ? stream.pipeThrough(new DecompressionStream("gzip")) : stream;
  return WebAssembly.compile(await new Response(plain).arrayBuffer());
}

/** The functions that `src/gui/platform/browser/host.rs` declares. @param {Errands} errands */
function host(errands) {
  const files = new Files((name) => arrive(`/${name}`));
  return {
    ...storage,
    download,
    canvas: () => canvas,
    /** @param {() => void} repaint */
    opened(repaint) {
      wake = repaint;
      cover.hidden = true;
      canvas.focus();
    },
    cannotOpen: (/** @type {unknown} */ cause) => fail(`${NO_WEBGL} (${cause})`),
    crashing: (/** @type {string} */ cause) => (panic = cause),
    soon: (/** @type {() => void} */ work) => setTimeout(work),
    cores: () => navigator.hardwareConcurrency ?? 1,
    nextArrival: () => arrivals.shift(),
    pick: files.pick.bind(files),
    givenFile: files.given.bind(files),
    setTitle: (/** @type {string} */ title) => (document.title = title),
    /** A browser may refuse, and the presentation then fills the page. @param {boolean} isFull */
    setFullScreen(isFull) {
      (isFull ? document.documentElement.requestFullscreen?.() : document.exitFullscreen?.())?.catch(() => {});
    },
    /** @param {string} link */
    showLink(link) {
      history.replaceState(null, "", location.pathname + location.search + (link && `#${link}`));
      return location.href;
    },
    /** A page that is not served securely has no clipboard. @param {string} address */
    async copyLink(address) {
      const isCopied = await navigator.clipboard?.writeText(address).then(() => true, () => false);
      arrive(`${isCopied ? "+" : "-"}${address.length}`);
    },
    isTouched: () => coarsePointer.matches,
    startErrand: errands.start.bind(errands),
    endErrand: errands.end.bind(errands),
  };
}

/** A program that stops without a panic has been refused memory. @param {unknown} error */
function crash(error) {
  if (panic) fail(`Porowave has stopped because of a bug: ${panic}. ${RELOAD}`);
  else if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
    fail(`Porowave has run out of memory. ${RELOAD} A coarser accuracy and fewer pinned runs need less.`);
  }
}

async function start() {
  if (!globalThis.WebAssembly || !globalThis.DecompressionStream) return fail(TOO_OLD);
  // The program gets this same context. It smooths its own edges, and multisampling is dear without a graphics card.
  const options = { antialias: false, depth: false, alpha: false };
  if (!["webgl2", "webgl"].some((kind) => canvas.getContext(kind, options))) return fail(NO_WEBGL);
  status.textContent = "Loading…";
  bar.hidden = false;
  const [module] = await Promise.all([load(), storage.prepare(() => wake())]);
  Object.assign(globalThis, { porowaveHost: host(new Errands(module)) });
  await init({ module_or_path: module });
  openWindow();
}

addEventListener("error", (event) => crash(event.error));
addEventListener("unhandledrejection", (event) => crash(event.reason));
addEventListener("hashchange", () => location.hash.length > 1 && arrive(location.hash));
// The browser would open its help or its search.
addEventListener("keydown", (event) => {
  if (event.key === "F1" || (event.key === "e" && (event.ctrlKey || event.metaKey))) event.preventDefault();
}, true);
canvas.addEventListener("webglcontextlost", () => fail(`The browser has taken the graphics card away. ${RELOAD}`));

start().catch((error) => {
  if (error instanceof WebAssembly.CompileError) fail(TOO_OLD);
  crash(error);
  fail(`Porowave could not be loaded: ${error.message}. Reload the page to try again.`);
});
