// The built page in Chromium, as a student would use it.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { AT, setUp, until } from "./support.js";

const MAPS = { x: 310, y: 115, width: 1080, height: 560 };

const site = await setUp();
after(site.tearDown);

/** A visitor whose first run has ended. */
async function arrived(link) {
  const visitor = await (await site.visit(link)).opened();
  await until("the first run's end", () => visitor.endedWorkers > 0);
  return visitor;
}

const savedResult = (visitor) => visitor.download(() => visitor.click(AT.file, AT.saveResult));
const savedScenario = async (visitor) =>
  readFileSync(await visitor.download(() => visitor.page.keyboard.press("Control+s")), "utf8");
const info = (result) => JSON.parse(site.native("info", result, "--json"));

/** Porosity's change and the pressure at the end, at scattered places. */
function fields(result) {
  const places = Array.from({ length: 2000 }, (_, i) => `${((i * 0.7548777) % 1) * 10},${((i * 0.5698403) % 1) * 30}`);
  const rows = [0, 1.5].flatMap((time) => places.map((place) => `${time},${place}`));
  writeFileSync(join(site.folder, "points.csv"), ["time_myr,x1_km,x2_km", ...rows].join("\n"));
  const lines = site.native("sample", result, "--points", "points.csv").trim().split("\n").slice(1);
  const values = lines.map((line) => line.split(",").map(Number));
  const last = values.slice(places.length);
  return [last.map((row, i) => row[3] - values[i][3]), last.map((row) => row[4])];
}

test("it solves as the native program does, and scrubs", async (t) => {
  const visitor = await arrived("");
  await visitor.solving(() => visitor.click(AT.draft));
  const atEnd = await visitor.look("solved", MAPS);
  const result = await savedResult(visitor);
  site.native("run", "channel-drop", "--accuracy", "draft", "--threads", "1", "-o", "native.pwr");
  const [own, native] = [fields(result), fields("native.pwr")];
  const gaps = own.map((values, i) => Math.hypot(...values.map((v, j) => v - native[i][j])) / Math.hypot(...values));
  assert.ok(gaps.every((gap) => gap < 0.03), `${gaps}`);
  t.diagnostic(`gaps ${gaps}; ${info(result).seconds} s against ${info("native.pwr").seconds} s natively`);

  await visitor.drag(AT.timelineEnd, AT.timelineMiddle);
  assert.ok(!atEnd.equals(await visitor.look("scrubbed", MAPS)));
  await until("the new time", async () => Math.abs(JSON.parse(await visitor.kept("view")).time - 0.75) < 0.05);
  await visitor.leave();
});

test("a drawn layer outlasts a reload, and travels in a link", async () => {
  const visitor = await arrived("");
  await visitor.solving(() => visitor.click(AT.draft));
  await visitor.click(AT.draw, AT.sketchHorizon);
  await visitor.solving(() => visitor.drag([350, 330], [410, 315], [450, 310], [490, 315], [545, 330]));
  await visitor.look("drawn");
  await visitor.page.reload();
  await visitor.opened();
  assert.match(await visitor.page.title(), /unsaved/);
  await visitor.click(AT.grid, AT.copyLink);
  const link = await until("a link", () => visitor.page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(link, visitor.page.url());
  await visitor.look("copied");
  const scenario = await savedScenario(visitor);
  assert.equal(scenario.match(/\[\[layer\]\]/g).length, 3);
  await visitor.leave();

  const student = await arrived(new URL(link).hash);
  await student.look("followed");
  assert.equal(await savedScenario(student), scenario);
  assert.equal(JSON.parse(await student.kept("view")).view.tab, "grid");
  await student.leave();
});

test("Stop keeps the finished slabs, and the native program goes on from them", async () => {
  const visitor = await arrived("#preset=elliptic-reservoir");
  await visitor.click(AT.fine);
  await visitor.page.waitForTimeout(1500);
  await visitor.solving(() => visitor.click(AT.stop));
  await visitor.look("stopped");
  const result = await savedResult(visitor);
  assert.ok(!info(result).complete && info(result).slabs > 0);
  site.native("run", "--resume", result);
  assert.ok(info(result).complete);
  await visitor.leave();
});

test("files open by picker and by drop, and their text stays text", async () => {
  const title = "<img src=x onerror=alert(1)> é";
  site.native("run", "wave-rise", "--accuracy", "draft", "--set", `title=${title}`, "-o", "é 1.pwr");
  const visitor = await arrived("#preset=column-drop");
  await visitor.open("é 1.pwr");
  await until("the result's title", async () => (await visitor.page.title()).startsWith(title));
  await visitor.look("opened");
  const native = fields("é 1.pwr");
  assert.deepEqual(fields(await savedResult(visitor)), native);

  const dataTransfer = await visitor.page.evaluateHandle((text) => {
    const data = new DataTransfer();
    data.items.add(new File([text], "seal.toml"));
    return data;
  }, site.native("presets", "column-seal").replace(/title = .*/, 'title = "Dropped"'));
  await visitor.solving(() => visitor.page.dispatchEvent("canvas", "drop", { dataTransfer }));
  assert.match(await visitor.page.title(), /^Dropped/);
  await visitor.leave();
});

test("Compare shows a pinned run beside a changed one", async () => {
  const visitor = await arrived("#preset=channel-drop");
  await visitor.solving(() => visitor.click(AT.draft));
  await visitor.click(AT.pin, AT.compare);
  const alone = await visitor.look("pinned", MAPS);
  await visitor.solving(() => visitor.click(AT.noWeakening));
  assert.ok(!alone.equals(await visitor.look("compared", MAPS)));
  await visitor.leave();
});

/** Presses the blue button at this height, and downloads the table as soon as the button for that is there. */
async function tableOfCases(visitor, y) {
  await visitor.click([362, y]);
  let isDone = false;
  const path = visitor.download(() => until("the table", async () => isDone || (await visitor.click([490, y]))));
  visitor.page.once("download", () => (isDone = true));
  const [header, ...rows] = readFileSync(await path, "utf8").trim().split("\n").map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

test("the four questions are answered as natively", async () => {
  const visitor = await arrived("#preset=column-drop");
  visitor.page.setDefaultTimeout(120_000);
  await visitor.solving(() => visitor.click(AT.draft));
  await visitor.click(AT.sweep, AT.dependence);
  const curve = await tableOfCases(visitor, 170);
  await visitor.look("dependence");
  site.native("sweep", "column-drop", "--accuracy", "draft", "--vary", "layer.2.porosity=6e-4:9e-4:7", "-o", "curve");
  const native = readFileSync(join(site.folder, "curve/sweep.csv"), "utf8").trim().split("\n").slice(1);
  assert.equal(curve.length, 7);
  assert.ok(curve.every((row, i) => Math.abs(row.front_height_km / native[i].split(",")[3] - 1) < 0.01));

  await visitor.click(AT.ranking);
  const ranking = await tableOfCases(visitor, 170);
  await visitor.look("ranking");
  assert.ok(ranking.length > 30 && ranking.every((row) => row.front_height_km > 0));

  await visitor.click(AT.sample);
  const sample = await tableOfCases(visitor, 196);
  await visitor.look("sample");
  assert.equal(sample.filter((row) => row.status === "complete").length, 64);

  await visitor.click(AT.search, AT.variedValue);
  await visitor.page.keyboard.type("layer 2 porosity\n", { delay: 60 });
  await visitor.click(AT.target);
  await visitor.page.keyboard.type("17", { delay: 60 });
  const search = await tableOfCases(visitor, 196);
  await visitor.look("search");
  assert.ok(search.length <= 12 && search.some((row) => Math.abs(row.front_height_km - 17) < 0.05));
  await visitor.leave();
});

test("a lesson's step has a link that can be typed, and a damaged link harms nothing", async () => {
  const visitor = await arrived("#lesson=channel&step=2");
  await visitor.click(AT.copyLink);
  assert.equal(await visitor.page.evaluate(() => navigator.clipboard.readText()), `${site.address}#lesson=channel&step=2`);
  const [before, title] = [await visitor.look("lesson"), await visitor.page.title()];
  await visitor.page.goto(`${site.address}#v1=eNqrVkrLz1eyUkpKLFKqBQAdegQ`);
  assert.ok(!before.equals(await visitor.look("damaged-link")));
  assert.equal(await visitor.page.title(), title);
  await visitor.leave();
});

test("the maps follow a drag, and one worker makes all sketches", async () => {
  const visitor = await arrived("");
  const [x, y] = AT.porosity;
  const pictures = [await visitor.look("before-drag", MAPS)];
  await visitor.page.mouse.move(x, y);
  await visitor.page.mouse.down();
  const ended = visitor.endedWorkers;
  for (const distance of [40, -40]) {
    await visitor.page.mouse.move(x + distance, y, { steps: 3 });
    pictures.push(await until("a sketch", async () => {
      const picture = await visitor.look("dragging", MAPS);
      return pictures.every((other) => !other.equals(picture)) && picture;
    }));
  }
  await visitor.look("sketch");
  assert.equal(visitor.endedWorkers, ended);
  await visitor.solving(() => visitor.page.mouse.up());
  assert.ok(info(await savedResult(visitor)).error_estimate < 0.01);
  await visitor.leave();
});

test("a reload keeps a lesson, and the view that has changed since its link", async () => {
  const visitor = await arrived("#lesson=channel&step=1");
  await visitor.page.keyboard.press("Home");
  const view = async () => JSON.parse(await visitor.kept("view"));
  await until("the new time", async () => (await view()).time === 0);
  await visitor.solving(() => visitor.page.reload());
  await visitor.look("reloaded");
  const { time, lesson } = await view();
  assert.deepEqual([time, lesson], [0, "lesson=channel&step=1"]);
  await visitor.leave();
});

test("large unsaved work from a closed tab of an earlier version is taken over, and outlasts a reload", async () => {
  const text = site.native("presets", "column-drop").replace(/title = .*/, 'title = "Large"');
  const rows = Array.from({ length: 150_000 }, (_, i) => (i * 1e-4).toFixed(4));
  const table = `[[layer]]\nbase_km = 29\n[layer.table]\nx2_km = [${rows}]\nporosity = [${rows.map(() => "0.000751234567")}]\n`;
  const work = JSON.stringify([{ text: text + table, path: null, is_unsaved: true, is_present: true }]);
  assert.ok(work.length > 3_000_000);
  const visitor = await site.visit("icon.png");
  await visitor.page.evaluate((work) => localStorage.setItem("porowave/old/work", work), work);
  await visitor.page.goto(site.address);
  await until("the old copy's end", () => visitor.page.evaluate(() => localStorage.getItem("porowave/old/work") === null));
  await visitor.page.reload();
  await until("the work", async () => /^Large \(unsaved\)/.test(await visitor.page.title()));
  await visitor.page.context().close();
});

test("without a clipboard the link stands in the address", async () => {
  const noClipboard = () => Object.defineProperty(navigator, "clipboard", { value: undefined });
  const visitor = await (await site.visit("", (context) => context.addInitScript(noClipboard))).opened();
  await visitor.click(AT.copyLink);
  await visitor.look("no-clipboard");
  assert.match(visitor.page.url(), /#v1=/);
  await visitor.leave();
});

test("without WebGL it says so", async () => {
  const visitor = await site.visit("", (context) => context.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null)));
  await visitor.page.getByText("WebGL, which this browser does not offer").waitFor();
  await visitor.look("no-webgl");
  await visitor.leave();
});

test("a figure and the numbers leave as downloads", async () => {
  const visitor = await arrived("#preset=wave-drop");
  await visitor.page.keyboard.press("Control+e");
  await visitor.look("figure");
  const figure = await visitor.download(() => visitor.click(AT.exportFigure));
  assert.match(readFileSync(figure, "latin1"), /^%PDF.*%%EOF\s*$/s);
  const numbers = await visitor.download(() => visitor.click(AT.file, AT.export, AT.exportNumbers));
  assert.match(readFileSync(numbers, "utf8"), /porosity/);
  await visitor.leave();
});

test("a page that is refused memory says so", async (t) => {
  const small = await setUp("--js-flags=--wasm-max-mem-pages=900");
  t.after(small.tearDown);
  const visitor = await (await small.visit("")).opened();
  small.native("run", "channel-drop", "--tolerance", "0.0012", "-o", "large.pwr");
  await visitor.open("large.pwr");
  await visitor.page.getByText("run out of memory").waitFor();
  await visitor.look("no-memory");
});
