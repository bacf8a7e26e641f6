// Gives the jobs of slices.rs their turns on the page's thread.

/** A slice lasts as long as the page took since the one before, so that jobs get half the time or more. */
const SHORTEST_SLICE_MS = 10;
const LONGEST_SLICE_MS = 50;
/**
 * WebAssembly cannot unwind, so a job frees its memory only by running to its end. An abandoned one does
 * that when no other job is waiting, unless there are more of them than this.
 */
const MAX_IDLE_ABANDONED = 3;

/**
 * @typedef {object} Job
 * @property {number} id
 * @property {boolean} isAbandoned
 * @property {() => void} proceed Begins or resumes the job.
 */

/** @typedef {(id: number) => unknown} RunJob */

/** @type {{ Suspending?: Function, promising?: (run: RunJob) => (id: number) => Promise<unknown> }} */
const jspi = /** @type {object} */ (WebAssembly);
// In a browser without JSPI a job runs in one piece. The program still has to link there.
const { promising } = jspi;
jspi.Suspending ??= new Proxy(Object, { construct: (_, [plain]) => plain });

/** @type {Job[]} The jobs that wait for a slice, in their order. */
const waiting = [];
/** @type {Job | undefined} */
let running;
let deadline = 0;
let lastSliceEnd = 0;
let isSliceOrdered = false;

// A message comes at once, where a timer would wait for 4 ms, or far longer in a hidden tab.
const channel = new MessageChannel();
channel.port1.onmessage = runSlice;

function orderSlice() {
  if (!isSliceOrdered && waiting.length > 0) {
    isSliceOrdered = true;
    channel.port2.postMessage(null);
  }
}

function runSlice() {
  isSliceOrdered = false;
  const firstWanted = waiting.findIndex((job) => !job.isAbandoned);
  const haveAllATurn =
    firstWanted < 0 || waiting.filter((job) => job.isAbandoned).length > MAX_IDLE_ABANDONED;
  [running] = waiting.splice(haveAllATurn ? 0 : firstWanted, 1);
  const now = performance.now();
  deadline = now + Math.min(Math.max(now - lastSliceEnd, SHORTEST_SLICE_MS), LONGEST_SLICE_MS);
  running?.proceed();
}

function endSlice() {
  running = undefined;
  lastSliceEnd = performance.now();
  orderSlice();
}

/**
 * @param {{ terraswarm_run_job: RunJob }} exports
 * @param {number} id
 */
export function addJob({ terraswarm_run_job }, id) {
  const run = promising?.(terraswarm_run_job) ?? (async () => terraswarm_run_job(id));
  waiting.push({ id, isAbandoned: false, proceed: () => run(id).finally(endSlice) });
  orderSlice();
}

/** @param {number} id */
export function abandonJob(id) {
  const job = waiting.find((job) => job.id === id);
  if (job) job.isAbandoned = true;
}

/** @returns {boolean} */
export function isSliceOver() {
  return promising !== undefined && performance.now() > deadline;
}

/** @returns {Promise<void>} */
export function awaitNextSlice() {
  return new Promise((proceed) => {
    if (running) waiting.push({ ...running, proceed });
    endSlice();
  });
}
