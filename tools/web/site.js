// Serves a build on loopback, and opens it in headless Chromium. CHROMIUM names the browser, if it is not on the PATH.
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join, sep } from "node:path";
import { chromium } from "playwright-core";

/** The page must work under any path. */
const PATH = "/some/folder/";
/** Every plain server knows these types. No other header is sent. */
const TYPES = new Map([
  [".html", "text/html"],
  [".css", "text/css"],
  [".js", "text/javascript"],
  [".svg", "image/svg+xml"],
]);
/** Software rendering on a busy machine is very slow. */
const TIMEOUT_MS = Number(process.env.TIMEOUT_SECONDS ?? 180) * 1000;

/** @returns {string} */
function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found =
    process.env.CHROMIUM ?? folders.flatMap((bin) => names.map((name) => join(bin, name))).find(existsSync);
  if (!found) throw new Error("there is no Chromium on the PATH; set CHROMIUM to the browser's path");
  return found;
}

/** @param {string} folder What tools/web/build wrote. */
export async function openSite(folder) {
  const names = (await readdir(folder, { recursive: true })).filter((name) => extname(name));
  const files = new Map(names.map((name) => [PATH + name.replaceAll(sep, "/"), join(folder, name)]));
  const server = createServer(async ({ url = "" }, response) => {
    const file = files.get(url === PATH ? `${PATH}index.html` : url);
    if (!file) return response.writeHead(404).end();
    response.setHeader("Content-Type", TYPES.get(extname(file)) ?? "application/octet-stream");
    return response.end(await readFile(file));
  });
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-quic", "--enable-unsafe-swiftshader"],
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const address = `http://127.0.0.1:${port}${PATH}`;
  return {
    address,
    /**
     * A tab in a new profile, which has stored nothing yet.
     * @param {import("playwright-core").BrowserContextOptions} options
     */
    async newTab(options = {}) {
      const permissions = ["clipboard-read", "clipboard-write"];
      const context = await browser.newContext({ permissions, ...options });
      context.setDefaultTimeout(TIMEOUT_MS);
      return new Tab(await context.newPage(), address);
    },
    async close() {
      server.close();
      await browser.close();
    },
  };
}

/** The program as a user meets it. What it is doing is read from the text that it gives screen readers. */
export class Tab {
  /** @type {string[]} The console's errors, and requests for anything but the build's own files. */
  complaints = [];

  /**
   * @param {import("playwright-core").Page} page
   * @param {string} address
   */
  constructor(page, address) {
    this.page = page;
    // Playwright takes over the picker only some time after it is first asked to.
    page.on("filechooser", () => {});
    page.on("pageerror", (error) => this.complaints.push(error.message));
    page.on("console", (message) => {
      // Bevy writes its errors as ordinary lines.
      const isError = message.type() === "error" || message.text().includes("ERROR");
      if (isError) this.complaints.push(message.text());
    });
    page.on("request", (request) => {
      const isOwn = request.url().startsWith(address) || request.url().startsWith("blob:");
      if (!isOwn) this.complaints.push(`a request for ${request.url()}`);
    });
  }

  /**
   * Waits for a status, and gives all of it.
   * @param {RegExp | string} hasText
   * @returns {Promise<string>}
   */
  async says(hasText) {
    const status = this.page.locator("#status");
    await status
      .filter({ hasText })
      .or(this.page.locator("#choices button"))
      .first()
      .waitFor({ state: "attached" });
    if (await this.page.locator("#choices button").count()) {
      throw new Error(await this.page.locator("#cover").innerText());
    }
    return (await status.textContent()) ?? "";
  }

  /**
   * Loads the page, and waits for its first map.
   * @param {string} address
   */
  async visit(address) {
    await this.page.goto(address);
    await this.page.locator("#cover").waitFor({ state: "hidden" });
    await this.says(/Searching|search has ended/);
  }

  /** Waits until the program has seen the input so far. */
  async frames(count = 4) {
    for (let frame = 0; frame < count; frame++) {
      await this.page.evaluate(() => new Promise(requestAnimationFrame));
    }
  }

  /** Waits until the picture has stopped changing. */
  async rests() {
    await this.frames();
    await this.page.locator("canvas[aria-busy=false]").waitFor();
  }

  /** @param {string[]} keys */
  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.frames();
    }
  }

  /**
   * @param {[number, number]} from
   * @param {[number, number]} to
   */
  async drag(from, to) {
    const { mouse } = this.page;
    for (const step of [
      () => mouse.move(...from),
      () => mouse.down(),
      () => mouse.move(...to, { steps: 8 }),
      () => mouse.up(),
      () => mouse.move(0, 0),
    ]) {
      await step();
      await this.frames();
    }
  }

  /** @param {[number, number, number, number][]} fingers For each, the x and y where it lands, and where it lifts. */
  async touch(fingers) {
    const STEPS = 6;
    const session = await this.page.context().newCDPSession(this.page);
    for (let step = 0; step <= STEPS; step++) {
      const between = (/** @type {number} */ from, /** @type {number} */ to) =>
        from + ((to - from) * step) / STEPS;
      const touchPoints = fingers.map(([x, y, endX, endY], id) => ({
        id,
        x: between(x, endX),
        y: between(y, endY),
      }));
      await session.send("Input.dispatchTouchEvent", {
        type: step ? "touchMove" : "touchStart",
        touchPoints,
      });
      await this.frames(2);
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }

  /** Raises the search's speed to its highest. */
  async hurry() {
    await this.press(...Array(7).fill("ArrowUp"));
  }

  /**
   * Waits for the search to end, and gives its sites as text.
   * @returns {Promise<string>}
   */
  async sites() {
    await this.rests();
    return (await this.says("Its sites are")).replace(/.*Its sites are ([^.]*)\..*/s, "$1");
  }

  /** @param {string[]} paths Files to choose in the picker of File, Open. */
  async pick(...paths) {
    const [picker] = await Promise.all([this.page.waitForEvent("filechooser"), this.press("Control+o")]);
    await picker.setFiles(paths);
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  async drop(name, text) {
    await this.page.evaluate(
      ({ name, text }) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document
          .querySelector("canvas")
          ?.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      },
      { name, text },
    );
  }

  /**
   * Presses the keys, and gives the file that is then downloaded.
   * @param {string[]} keys
   */
  async download(...keys) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(...keys)]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }
}
