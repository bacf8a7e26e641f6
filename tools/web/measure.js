// Times a build's jobs in headless Chromium. docs/browser.md has the results. Run it on a quiet machine.
// Usage: node measure.js FOLDER NATIVE_PROGRAM
import { execFileSync } from "node:child_process";
import { openSite } from "./site.js";

const [folder, program] = process.argv.slice(2);
if (!folder || !program) throw new Error("usage: measure.js FOLDER NATIVE_PROGRAM");

/**
 * Runs in the page before anything else. It lists the slices of each job, by watching where the
 * program's stacks begin, pause, resume and end, and lists each time that the thread was held for long.
 */
function watchJobs() {
  /** @type {number[][]} */
  const jobs = [];
  /** @type {number[]} */
  const longTasks = [];
  /** @type {number[]} */
  let slices = [];
  let start = 0;
  const enter = (/** @type {number[]} */ job) => {
    slices = job;
    start = performance.now();
  };
  const leave = () => slices.push(performance.now() - start);
  /** @type {{ promising: (run: Function) => (id: number) => Promise<void>, Suspending: new (call: Function) => object }} */
  const { promising, Suspending } = /** @type {never} */ (WebAssembly);
  Object.assign(WebAssembly, {
    promising: (/** @type {Function} */ run) => (/** @type {number} */ id) => {
      enter([]);
      jobs.push(slices);
      return promising(run)(id).then(leave);
    },
    Suspending: class {
      /** @param {() => Promise<void>} pause */
      constructor(pause) {
        // biome-ignore lint/correctness/noConstructorReturn: only the browser's own class can be linked.
        return new Suspending(() => {
          const job = slices;
          leave();
          return pause().then(() => enter(job));
        });
      }
    },
  });
  new PerformanceObserver((list) =>
    longTasks.push(...list.getEntries().map((task) => task.duration)),
  ).observe({
    type: "longtask",
  });
  Object.assign(globalThis, { takeTimes: () => ({ jobs: jobs.splice(0), longTasks: longTasks.splice(0) }) });
}

const site = await openSite(folder);
const tab = await site.newTab();
await tab.page.addInitScript(watchJobs);

/**
 * Prints the longest slice and the longest task from now until the picture is at rest.
 * @param {string} name
 * @param {() => Promise<unknown>} steps
 * @returns {Promise<number>} The milliseconds that the first job ran for.
 */
async function measure(name, steps) {
  await steps();
  await tab.rests();
  /** @type {{ jobs: number[][], longTasks: number[] }} */
  const { jobs, longTasks } = await tab.page.evaluate("takeTimes()");
  const first = (jobs[0] ?? []).reduce((sum, slice) => sum + slice, 0);
  const [slice, task] = [jobs.flat(), longTasks].map((times) => Math.max(0, ...times).toFixed());
  console.log(`${name}: first job ${first.toFixed()} ms, longest slice ${slice} ms, longest task ${task} ms`);
  return first;
}

/** @param {string[]} words The native program's options for a scenario. */
const open = (...words) =>
  measure(words.join(" "), async () => {
    const name = `${words.join("").replace(/\W/g, "")}.toml`;
    await tab.drop(name, execFileSync(program, ["scenario", ...words], { encoding: "utf8" }));
    await tab.says(`Opened ${name}.`);
  });

/** @param {string} name */
const exportMap = (name) =>
  measure(`export of ${name}`, () => tab.download("Control+e", "Shift+Tab", "Shift+Tab", "Enter"));

try {
  await measure("start", () => tab.visit(site.address).then(() => tab.hurry()));
  // A new seed leaves no stage to reuse, and generating is the first job that it starts.
  const times = [];
  for (let seed = 1; seed <= 9; seed++) times.push(await open("--preset=realm", `--seed=${seed}`));
  console.log(`generating realm: median ${times.sort((a, b) => a - b)[4]?.toFixed()} ms`);
  await exportMap("realm");

  const help = execFileSync(program, ["scenario", "--help"], { encoding: "utf8" });
  const presets = help.match(/--preset.*?possible values: ([^\]]*)/s)?.[1]?.split(/,\s+/) ?? [];
  if (presets.length === 0) throw new Error("the program's help lists no presets");
  for (const preset of presets) await open(`--preset=${preset}`);

  await open("--preset=realm", "--size=2048");
  await exportMap("realm at 2048²");
  for (const complaint of tab.complaints) console.error(complaint);
} finally {
  await site.close();
}
