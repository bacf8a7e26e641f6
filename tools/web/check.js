// Uses a build as a person would, in headless Chromium, and compares what it gives with the native program.
// Usage: node check.js FOLDER NATIVE_PROGRAM PICTURES_FOLDER. ONLY picks the checks whose names contain it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve, sep } from "node:path";
import { after, test } from "node:test";
import { unzipSync } from "fflate";
import { PNG } from "pngjs";
import { openSite } from "./site.js";

/** @typedef {import("./site.js").Tab} Tab */

const [folder, program, pictures] = process.argv.slice(2).map((path) => resolve(path));
if (!folder || !program || !pictures)
  throw new Error("usage: check.js FOLDER NATIVE_PROGRAM PICTURES_FOLDER");

/** A small scenario with every stage that `realm` has. */
const SMALL = [
  "--preset=realm",
  "--size=200x180",
  "--set=sites.count=3",
  "--set=swarm.evaluations=4000",
  ...["scale=110", "island_radius=90", "island_centre=[100, 90]"].map((key) => `--set=terrain.${key}`),
];
/** A part of the window that shows only the map. */
const MAP = { x: 420, y: 140, width: 500, height: 440 };

const site = await openSite(folder);
const scratch = mkdtempSync(join(tmpdir(), "terraswarm-web-"));
after(async () => {
  await site.close();
  rmSync(scratch, { recursive: true });
});

/** @param {string[]} words */
const native = (...words) => execFileSync(program, words, { cwd: scratch, encoding: "utf8", stdio: "pipe" });

/**
 * @param {string[]} words What to export, and in which formats.
 * @returns {Map<string, Buffer>} The native program's files, by their names.
 */
function nativeExport(...words) {
  const out = mkdtempSync(join(scratch, "export-"));
  native("export", "--out", out, ...words);
  return readFolder(out);
}

/** @param {string} folder */
function readFolder(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return new Map(files.map((name) => [name.replaceAll(sep, "/"), readFileSync(join(folder, name))]));
}

/**
 * @param {string[]} words
 * @returns {string} The native program's sites, as the page spells them.
 */
function nativeSites(...words) {
  /** @type {{ sites: { x: number, y: number }[] }} */
  const { sites } = JSON.parse(String(nativeExport("--format=json", ...words).get("sites.json")));
  return sites.map(({ x, y }) => `(${x}, ${y})`).join(", ");
}

/**
 * @param {string} name
 * @param {string | Buffer} contents
 */
function write(name, contents) {
  writeFileSync(join(scratch, name), contents);
  return join(scratch, name);
}

/**
 * Saves a screenshot for people to look at, once the picture is at rest, and gives the pixels of the map.
 * @param {Tab} tab
 * @param {string} name
 */
async function look(tab, name, part = MAP) {
  await tab.rests();
  const whole = PNG.sync.read(await tab.page.screenshot({ path: join(pictures ?? "", `${name}.png`) }));
  const map = new PNG(part);
  PNG.bitblt(whole, map, part.x, part.y, part.width, part.height);
  return pixelsOf(map);
}

/** @param {PNG} picture */
const pixelsOf = ({ data }) =>
  Uint32Array.from({ length: data.length / 4 }, (_, at) => data.readUInt32LE(4 * at));

/** @type {(before: Uint32Array, now: Uint32Array) => number} */
const changedShare = (before, now) => now.filter((pixel, at) => pixel !== before[at]).length / now.length;

/**
 * One check, in a new profile. It fails on any error in the console that it does not take out itself.
 * @param {string} name
 * @param {(tab: Tab) => Promise<void>} steps
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
function check(name, steps, options) {
  test(name, { skip: !name.includes(process.env.ONLY ?? "") }, async () => {
    const tab = await site.newTab(options);
    try {
      await steps(tab);
      assert.deepEqual(tab.complaints, []);
    } catch (error) {
      console.error(tab.complaints, await tab.page.locator("#status").textContent());
      await tab.page.screenshot({ path: join(pictures ?? "", "failure.png") });
      throw error;
    } finally {
      await tab.page.context().close();
    }
  });
}

const smallFile = write("small.toml", native("scenario", ...SMALL));

/**
 * Loads the page, and opens the small scenario in its picker.
 * @param {Tab} tab
 */
async function openSmall(tab) {
  await tab.visit(site.address);
  await tab.pick(smallFile);
  await tab.says("Opened small.toml.");
  await tab.hurry();
}

test("the whole download is at most 10 MB", () => {
  const bytes = [...readFolder(folder).values()].reduce((sum, file) => sum + file.length, 0);
  assert.ok(bytes <= 10e6, `it is ${bytes} bytes`);
});

check("the map draws, the search ends on the native sites, and the views change", async (tab) => {
  await tab.visit(site.address);
  await tab.hurry();
  assert.equal(await tab.sites(), nativeSites("--preset=realm"));
  const flat = await look(tab, "realm");
  assert.ok(new Set(flat).size > 5000, "the map has too few colours");

  await tab.press("o");
  assert.notEqual(changedShare(flat, await look(tab, "optimum")), 0);
  await tab.press("o");
  assert.equal(changedShare(flat, await look(tab, "realm")), 0);
  await tab.press("v");
  const relief = await look(tab, "relief");
  assert.ok(changedShare(flat, relief) > 0.5 && new Set(relief).size > 5000);

  const { name, bytes } = await tab.download("F12");
  assert.equal(name, "terraswarm-001.png");
  assert.ok(new Set(pixelsOf(PNG.sync.read(bytes))).size > 5000, "the screenshot is blank");

  await tab.page.setViewportSize({ width: 1000, height: 940 });
  await look(tab, "resized");
  const size = await tab.page.$eval("canvas", ({ width, height }) => [width, height]);
  assert.deepEqual(size, [1000, 940]);
});

check("a file opens, and its save and its export have the native bytes", async (tab) => {
  await openSmall(tab);
  assert.equal(await tab.sites(), nativeSites(smallFile));
  assert.deepEqual(await tab.download("Control+s"), { name: "small.toml", bytes: readFileSync(smallFile) });

  // The form begins with the formats png and json, and its last two buttons are Download and Cancel.
  await tab.press("Control+e");
  await look(tab, "export");
  const { bytes } = await tab.download("Shift+Tab", "Shift+Tab", "Enter");
  const members = Object.entries(unzipSync(bytes));
  const expected = nativeExport("--format=png,json", smallFile);
  assert.deepEqual(members.map(([name]) => name).sort(), [...expected.keys()].sort());
  for (const [name, member] of members) assert.ok(expected.get(name)?.equals(member), `${name} differs`);

  await tab.drop("broken.toml", "[terrain]\noctaves = 99");
  await tab.says(/broken.toml.*octaves/);
  await tab.drop("dropped.toml", native("scenario", "--preset=skirmish"));
  await tab.says("Opened dropped.toml.");
  assert.equal(await tab.sites(), nativeSites("--preset=skirmish"));
  await look(tab, "starts");
});

check("a stroke outlives a reload, and its link gives the same world everywhere", async (tab) => {
  await openSmall(tab);
  const unpainted = await look(tab, "unpainted");
  await tab.press("b");
  await tab.drag([520, 300], [820, 420]);
  await tab.press("b");
  assert.ok(changedShare(unpainted, await look(tab, "painted")) > 0.05);
  const sites = await tab.sites();

  await tab.page.reload();
  await tab.says("Restored your work.");
  await tab.frames();
  assert.equal(await tab.page.title(), "*small.toml - terraswarm");
  await tab.press("Control+k");
  await tab.says("The link is on the clipboard");
  const link = await tab.page.evaluate(() => navigator.clipboard.readText());
  assert.equal(link, tab.page.url());
  assert.equal(nativeSites(link), sites);
  const saved = String((await tab.download("Control+s")).bytes);
  assert.match(saved, /strokes/);
  assert.equal(native("scenario", link), saved);
  await tab.press("n");
  assert.equal(tab.page.url(), site.address, "an edit must take the outdated link from the address");

  const other = await site.newTab();
  await other.visit(link);
  await other.hurry();
  assert.equal(await other.sites(), sites);
  assert.equal(String((await other.download("Control+s")).bytes), saved);
  await other.page.goto(link.slice(0, -20));
  await other.says(/link/);
  assert.equal(await other.sites(), sites);
  assert.deepEqual(other.complaints, []);
  await other.page.context().close();
});

check("a heightmap opens, and outlives a reload", async (tab) => {
  const heights = [...nativeExport("--format=png16", smallFile)].find(([name]) => name.endsWith(".png"));
  const heightmap = write("land.png", heights?.[1] ?? "");
  await openSmall(tab);
  await tab.pick(heightmap);
  await tab.says(/land\.png|fitted/);
  const sites = await tab.sites();
  await tab.page.reload();
  await tab.says("Restored your work.");
  await tab.hurry();
  assert.equal(await tab.sites(), sites);
  await look(tab, "heightmap");
  const saved = String((await tab.download("Control+s")).bytes);
  assert.match(saved, /heightmap = "land.png"/);
  assert.equal(nativeSites(write("land.toml", saved)), sites);
});

check(
  "on a phone, one finger pans and two zoom",
  async (tab) => {
    const part = { x: 20, y: 250, width: 350, height: 300 };
    await openSmall(tab);
    const fitted = await look(tab, "phone", part);
    await tab.touch([[150, 400, 230, 450]]);
    const panned = await look(tab, "phone-panned", part);
    assert.ok(changedShare(fitted, panned) > 0.5);
    await tab.press("f");
    await tab.rests();
    // The point between the fingers stays, so only a zoom can change the picture.
    await tab.touch([
      [165, 400, 75, 400],
      [225, 400, 315, 400],
    ]);
    assert.ok(changedShare(fitted, await look(tab, "phone-zoomed", part)) > 0.5);
  },
  { viewport: { width: 390, height: 780 }, hasTouch: true },
);

check("a map that is too large is refused, and running out of memory loses nothing else", async (tab) => {
  // The program is given a small memory, so that the test does not have to fill 4 GiB.
  await tab.page.addInitScript(() => {
    const { instantiate } = WebAssembly;
    Object.assign(WebAssembly, {
      async instantiate(
        /** @type {WebAssembly.Module} */ module,
        /** @type {WebAssembly.Imports} */ imports,
      ) {
        const instance = await instantiate(module, imports);
        return Object.assign(globalThis, { instance }).instance;
      },
    });
  });
  await openSmall(tab);
  const sites = await tab.sites();
  await tab.drop("huge.toml", "[map]\nwidth = 9000\nheight = 9000");
  await tab.says("9000×9000 cells is too large for a browser's memory");
  await tab.page.evaluate(
    "instance.exports.memory.grow(65000 - instance.exports.memory.buffer.byteLength / 65536)",
  );
  await tab.drop("large.toml", "[map]\nwidth = 5000\nheight = 5000");
  await tab.page.getByText("too large for the browser's memory. Try").waitFor();
  await tab.page.screenshot({ path: join(pictures, "out-of-memory.png") });
  tab.complaints.length = 0;
  await Promise.all([tab.page.waitForEvent("load"), tab.page.getByText("Go back to the last map").click()]);
  await tab.says("Search");
  await tab.hurry();
  assert.equal(await tab.sites(), sites);
});

check("without JSPI it still works", async (tab) => {
  await tab.page.addInitScript("delete WebAssembly.Suspending; delete WebAssembly.promising");
  await openSmall(tab);
  assert.equal(await tab.sites(), nativeSites(smallFile));
});

check("without WebGL2 it says so", async (tab) => {
  await tab.page.addInitScript("HTMLCanvasElement.prototype.getContext = () => null");
  await tab.page.goto(site.address);
  await tab.page.getByText("terraswarm needs WebGL2").waitFor();
  await tab.page.screenshot({ path: join(pictures, "no-webgl2.png") });
});
