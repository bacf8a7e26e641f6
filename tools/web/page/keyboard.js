// The keys that the program gets, from a real keyboard and from one on the screen.
import { canvas, textAgent } from "./elements.js";

/** The browser would act on these keys too, by saving the page, leaving the canvas and so on. */
const OUR_KEYS = ["Tab", "F12", " ", "ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight"];
const OUR_CONTROL_KEYS = ["a", "e", "k", "o", "s", "z"];
/** A keyboard on the screen reports Backspace only while there is something to delete. */
const FILLER = " ".repeat(64);

/** @param {string} key */
function press(key) {
  for (const type of ["keydown", "keyup"]) canvas.dispatchEvent(new KeyboardEvent(type, { key }));
}

/**
 * A keyboard appears on the screen only for a real text field. So bevy_egui gives the focus to our unseen
 * one when a field of its own is tapped, and each change there is passed on as keys.
 */
function passOnTyping() {
  let known = [...FILLER];
  textAgent.onfocus = () => {
    textAgent.value = FILLER;
    known = [...FILLER];
  };
  textAgent.oninput = () => {
    const now = [...textAgent.value];
    while (known.some((character, at) => character !== now[at])) {
      known.pop();
      press("Backspace");
    }
    for (const character of now.slice(known.length)) press(character);
    known = now;
  };
  textAgent.onkeydown = ({ key }) => {
    if (key !== "Enter") return;
    press(key);
    textAgent.blur();
  };
  textAgent.onblur = () => canvas.focus();
}

export function listenToKeys() {
  canvas.addEventListener("keydown", (event) => {
    const isOurs =
      event.ctrlKey || event.metaKey
        ? OUR_CONTROL_KEYS.includes(event.key.toLowerCase())
        : OUR_KEYS.includes(event.key) && !event.altKey;
    if (isOurs) event.preventDefault();
  });
  passOnTyping();
}
