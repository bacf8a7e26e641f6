// The screen that covers the canvas while the program loads, and once it has failed.
import { canvas, cause, choices, cover, message, progress } from "./elements.js";

export let hasFailed = false;

/** @param {number} bytes How much of the program has come. The build wrote its size into the bar. */
export function showProgress(bytes) {
  if (hasFailed) return;
  const megabytes = (/** @type {number} */ count) => (count / 1e6).toFixed(1);
  progress.value = bytes;
  message.textContent =
    bytes < progress.max ? `Loading… ${megabytes(bytes)} of ${megabytes(progress.max)} MB` : "Starting…";
}

export function uncover() {
  if (hasFailed) return;
  cover.hidden = true;
  canvas.focus();
}

/**
 * Only the first failure is shown, since the others follow from it.
 * @param {string} text
 * @param {unknown} itsCause
 * @param {Record<string, () => unknown>} actions What each button does, by its label.
 */
export function showFailure(text, itsCause = "", actions = {}) {
  if (hasFailed) return;
  hasFailed = true;
  cover.hidden = false;
  progress.hidden = true;
  canvas.inert = true;
  message.textContent = text;
  cause.textContent = String(itsCause);
  for (const [textContent, onclick] of Object.entries(actions)) {
    choices.append(Object.assign(document.createElement("button"), { textContent, onclick }));
  }
}
