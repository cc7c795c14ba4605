// A static server, a browser and the native program, for the tests. Nothing leaves this machine.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFile, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

const target = fileURLToPath(new URL("../../target", import.meta.url));
const shots = join(target, "web-shots");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".png": "image/png" };
/** The page must work below a server's root. */
const FOLDER = "/class/porowave/";
const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"];

/** Where things lie in the window. */
export const AT = {
  file: [25, 17],
  saveResult: [60, 209],
  export: [50, 235],
  exportNumbers: [280, 260],
  exportFigure: [1310, 747],
  copyLink: [385, 16],
  draft: [1006, 16],
  standard: [1064, 16],
  fine: [1118, 16],
  stop: [1293, 17],
  draw: [382, 55],
  results: [462, 55],
  grid: [637, 55],
  compare: [718, 55],
  sweep: [815, 55],
  pin: [1340, 55],
  dependence: [380, 86],
  ranking: [520, 86],
  sample: [632, 86],
  search: [750, 86],
  variedValue: [480, 116],
  target: [668, 142],
  sketchHorizon: [490, 86],
  noWeakening: [154, 169],
  porosity: [240, 55],
  timelineEnd: [613, 780],
  timelineMiddle: [335, 780],
};

/** Polls until `look` gives something. */
export async function until(what, look) {
  for (let tries = 0; tries < 1200; tries++) {
    const found = await look();
    if (found) return found;
    await sleep(100);
  }
  assert.fail(`this never happened: ${what}`);
}

export async function setUp(...flags) {
  mkdirSync(shots, { recursive: true });
  const folder = mkdtempSync(join(tmpdir(), "porowave-"));
  const server = createServer((request, response) => {
    const name = new URL(request.url, "http://localhost").pathname.replace(FOLDER, "") || "index.html";
    readFile(join(target, "web", name), (error, bytes) => {
      response.writeHead(error ? 404 : 200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
      response.end(bytes);
    });
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const address = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: [...QUIET, "--enable-unsafe-swiftshader", ...flags] });
  const program = process.env.POROWAVE ?? join(target, "release", "porowave");
  return {
    address,
    folder,
    native: (...words) => execFileSync(program, words, { cwd: folder, encoding: "utf8", stdio: "pipe" }),
    /** A visitor who has never been here. `prepare` gets the browser's context before the page loads. */
    async visit(link, prepare = () => {}) {
      const permissions = ["clipboard-read", "clipboard-write"];
      const context = await browser.newContext({ viewport: { width: 1400, height: 800 }, permissions });
      await prepare(context);
      const visitor = new Visitor(await context.newPage(), address, folder);
      await visitor.page.goto(address + link);
      return visitor;
    },
    async tearDown() {
      await browser.close();
      server.close();
      rmSync(folder, { recursive: true });
    },
  };
}

/** The window is one canvas, so it is worked by places, and read by its title, its storage and its downloads. */
class Visitor {
  faults = [];
  /** A worker ends with its run. Those of sketches and pictures stay. */
  endedWorkers = 0;

  constructor(page, address, folder) {
    Object.assign(this, { page, folder });
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(address) || this.faults.push(request.url()));
    page.on("worker", (worker) => worker.on("close", () => this.endedWorkers++));
  }

  async opened() {
    await this.page.locator("main").waitFor({ state: "hidden" });
    await this.frames();
    return this;
  }

  /** Does something, and waits for the run that this starts to end. */
  async solving(action) {
    const before = this.endedWorkers;
    await action();
    await until("a run's end", () => this.endedWorkers > before);
    await this.frames();
  }

  async frames() {
    for (let frame = 0; frame < 4; frame++) await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  async click(...places) {
    for (const place of places) {
      await this.page.mouse.move(...place);
      await this.frames();
      await this.page.mouse.click(...place);
      await this.frames();
    }
  }

  async drag(start, ...places) {
    await this.page.mouse.move(...start);
    await this.frames();
    await this.page.mouse.down();
    for (const place of places) {
      await this.frames();
      await this.page.mouse.move(...place, { steps: 3 });
    }
    await this.frames();
    await this.page.mouse.up();
    await this.frames();
  }

  async open(name) {
    const picker = this.page.waitForEvent("filechooser");
    await this.frames();
    await this.page.keyboard.press("Control+o");
    await (await picker).setFiles(join(this.folder, name));
  }

  /** The path of the file that an action downloads. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    const path = join(this.folder, download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  /** What this tab has in the local storage, such as its `view`. */
  kept(key) {
    return this.page.evaluate((key) => localStorage.getItem(`porowave/${sessionStorage.getItem("porowave/")}/${key}`), key);
  }

  /** A screenshot, once the window has come to rest. */
  async look(name, clip) {
    let last;
    return until("rest", async () => {
      await sleep(500);
      const [before, now] = [last, (last = await this.page.screenshot({ path: join(shots, `${name}.png`), clip }))];
      return before?.equals(now) && now;
    });
  }

  async leave() {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }
}
