// What the program asks of the page. src/app/page.rs declares each of these calls, and says what it is for.
import { hasFailed, showFailure, uncover } from "./cover.js";
import { canvas, picker, status } from "./elements.js";
import { recall, record, store } from "./storage.js";

/** The program holds a file twice while it takes it in, and has 4 GiB for everything. */
const MAX_OPENED_BYTES = 2 ** 29;
/** The canvas shows nothing until the shaders and the fonts are ready, which takes about this many frames. */
const BLANK_FRAMES = 6;

/** @type {Map<string, File>} Every file that the program has been given, by its name. */
const opened = new Map();
/** @type {{ name: string, bytes: Uint8Array }[]} */
const arrivals = [];
/** @type {string | undefined} */
let problem;
let frameCount = 0;
let hasNavigated = false;
let hasWarnedOfStorage = false;
let wake = () => {};

/** @param {string} text */
function complain(text) {
  problem = text;
  wake();
}

/**
 * Hands files to the program, all in one frame, since they may be the tiles of one heightmap.
 * @param {File[]} files
 */
export async function openFiles(files) {
  const names = files.map((file) => file.name).join(", ");
  if (files.reduce((sum, file) => sum + file.size, 0) > MAX_OPENED_BYTES) {
    return complain(`Cannot open ${names}: more than 512 MiB is too large for a browser's memory.`);
  }
  const read = async (/** @type {File} */ file) => ({
    name: file.name,
    bytes: new Uint8Array(await file.arrayBuffer()),
  });
  try {
    const contents = await Promise.all(files.map(read));
    // A picked file becomes unreadable if it changes on the disk, so a copy is kept.
    for (const { name, bytes } of contents) opened.set(name, new File([bytes], name));
    arrivals.push(...contents);
    wake();
  } catch {
    complain(`Cannot read ${names}. If it is a folder, open the files in it.`);
  }
}

export function noteNavigation() {
  hasNavigated = true;
  wake();
}

/** Fetches what was kept from before a reload. Without storage the page still works, and says so later. */
export async function recallWork() {
  await openFiles(await recall(location.hash !== "").catch(() => []));
}

/** @param {boolean} isNeeded Whether the user must be told of a failure. */
async function storeWork(isNeeded) {
  try {
    await store([...opened.values()]);
  } catch (error) {
    if (isNeeded && !hasWarnedOfStorage) complain(`A reload will lose unsaved work (${error}).`);
    hasWarnedOfStorage ||= isNeeded;
  }
}

/** @param {string} fragment */
function setFragment(fragment) {
  history.replaceState(null, "", Object.assign(new URL(location.href), { hash: fragment }));
}

/**
 * WebAssembly cannot go on after a panic, or once its memory has run out. The same work would
 * fail again after a reload, so this offers ways round it.
 * @param {string} text
 * @param {unknown} cause
 */
export function showCrash(text, cause) {
  const reloadWith = (/** @type {import("./storage.js").Work | undefined} */ work) => async () => {
    record.latest = work;
    await storeWork(false);
    setFragment("");
    location.reload();
  };
  const back = record.confirmed && { "Go back to the last map": reloadWith(record.confirmed) };
  showFailure(text, cause, { ...back, "Start afresh": reloadWith(undefined) });
}

export const OUT_OF_MEMORY =
  "This is too large for the browser's memory. Try a smaller map or export, or use the installed program.";

export const bridge = {
  pickFiles() {
    // Otherwise picking the same file again would be no change.
    picker.value = "";
    picker.onchange = () => openFiles([...(picker.files ?? [])]);
    picker.click();
  },

  takeFiles: () => arrivals.splice(0),

  /**
   * @param {string} name
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  download(name, bytes) {
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    // The browser may first ask where to save.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },

  fragment: () => location.hash.slice(1),

  takeNavigation() {
    const had = hasNavigated;
    hasNavigated = false;
    return had;
  },

  clearFragment: () => setFragment(""),

  /** @param {string} fragment */
  shareLink(fragment) {
    setFragment(fragment);
    // There is no clipboard on a page that came from another machine without HTTPS.
    navigator.clipboard
      ?.writeText(location.href)
      .catch(() => complain("The browser refused the clipboard. Copy the link from the address bar."));
    return navigator.clipboard !== undefined;
  },

  keptWork: () => record.latest?.json,

  /**
   * @param {string} json
   * @param {string[]} fileNames
   */
  keepWork(json, fileNames) {
    if (hasFailed) return;
    record.latest = { json, fileNames };
    storeWork(!JSON.parse(json).is_saved);
  },

  confirmWork() {
    if (hasFailed) return;
    record.confirmed = record.latest;
    storeWork(false);
  },

  width: () => innerWidth,

  takeProblem() {
    const taken = problem;
    problem = undefined;
    return taken;
  },

  /** @param {() => void} listener */
  onNews(listener) {
    wake = listener;
  },

  /**
   * @param {string} text
   * @param {boolean} isBusy
   */
  showStatus(text, isBusy) {
    if (++frameCount === BLANK_FRAMES) uncover();
    // winit gives the window's title to the canvas alone.
    const title = canvas.getAttribute("alt");
    if (title && document.title !== title) document.title = title;
    if (status.value !== text) status.value = text;
    if (canvas.ariaBusy !== String(isBusy)) canvas.ariaBusy = String(isBusy);
  },

  /** @param {string} message */
  showPanic(message) {
    console.error(message);
    // This is the panic of a single buffer past 2 GiB.
    const isTooLarge = message.includes("capacity overflow");
    showCrash(isTooLarge ? OUT_OF_MEMORY : "terraswarm has stopped on an internal error.", message);
  },
};
