// Fetches and starts the program, and passes on the browser's events that Bevy does not see.
import { bridge, noteNavigation, OUT_OF_MEMORY, openFiles, recallWork, showCrash } from "./bridge.js";
import { showFailure, showProgress } from "./cover.js";
import { canvas } from "./elements.js";
import { listenToKeys } from "./keyboard.js";

const RELOAD = { Reload: () => location.reload() };

/** @returns {boolean} */
function hasWebGl2() {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}

/**
 * A plain server compresses nothing, so the file is stored compressed and unpacked here.
 * @returns {Promise<WebAssembly.Module>}
 */
async function fetchProgram() {
  const response = await fetch("terraswarm.bin");
  if (!response.ok || !response.body) throw new Error(`terraswarm.bin: status ${response.status}`);
  let bytes = 0;
  const counter = new TransformStream({
    transform(chunk, next) {
      bytes += chunk.length;
      showProgress(bytes);
      next.enqueue(chunk);
    },
  });
  const unpacked = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  const headers = { "Content-Type": "application/wasm" };
  return WebAssembly.compileStreaming(new Response(unpacked, { headers }));
}

function listenToInput() {
  listenToKeys();
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  // A pinch on a trackpad comes as a wheel's turn, and would zoom the whole page.
  canvas.addEventListener("wheel", (event) => event.preventDefault(), { passive: false });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    openFiles([...(event.dataTransfer?.files ?? [])]);
  });
  addEventListener("hashchange", noteNavigation);
}

function listenToFailures() {
  // A panic has been shown by now. Rust stops without one only when it cannot get memory.
  const onError = (/** @type {unknown} */ error) => {
    if (error instanceof WebAssembly.RuntimeError) showCrash(OUT_OF_MEMORY, "");
  };
  addEventListener("error", (event) => onError(event.error));
  addEventListener("unhandledrejection", (event) => onError(event.reason));
  canvas.addEventListener("webglcontextlost", () => {
    showFailure(
      "The browser has taken the graphics card from this page. A reload keeps your work.",
      "",
      RELOAD,
    );
  });
}

async function start() {
  if (!hasWebGl2()) {
    return showFailure(
      "terraswarm needs WebGL2, which this browser lacks or has turned off. " +
        "Turn on hardware acceleration in its settings, or try another browser.",
    );
  }
  try {
    // wasm-bindgen writes this module, so it is not there to be type-checked.
    const bindings = "./terraswarm.js";
    const [program, { default: run }] = await Promise.all([fetchProgram(), import(bindings), recallWork()]);
    Object.assign(globalThis, { terraswarmPage: bridge });
    listenToInput();
    listenToFailures();
    await run({ module_or_path: program });
  } catch (error) {
    if (error instanceof WebAssembly.CompileError) {
      showFailure("This browser is too old for terraswarm. Update it, or try another.", error);
    } else {
      showFailure("terraswarm could not be loaded.", error, RELOAD);
    }
  }
}

start();
