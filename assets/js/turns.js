// A button acts on the scenario as the server last returned it. So a press waits for any edit
// that is still being typed or answered, or the two would overwrite each other.
import { callbacksQuietFor } from "./server.js";

const BUTTONS = 'button[id^="{"], #intervene, #share';
const TYPING_MS = 450; // a little longer than the fields' own pause
const SETTLING_MS = 100; // one callback's answer may start another

let typedAt = -Infinity;
let waiting = [];
let replaying = false;

const isSettled = () => performance.now() - typedAt > TYPING_MS && callbacksQuietFor(SETTLING_MS);

function pressNext() {
  if (isSettled()) {
    replaying = true;
    document.getElementById(waiting[0])?.click(); // by id, as the form may have been redrawn
    replaying = false;
    waiting = waiting.slice(1);
  }
  if (waiting.length) setTimeout(pressNext, SETTLING_MS);
}

function holdPress(event) {
  const button = event.target.closest?.(BUTTONS);
  if (!button || replaying || (isSettled() && !waiting.length)) return;
  event.stopPropagation();
  if (waiting.at(-1) === button.id) return; // an impatient second press
  if (waiting.push(button.id) === 1) setTimeout(pressNext, SETTLING_MS);
}

export function takeTurns() {
  addEventListener("input", ({ target }) => {
    if (target.closest("#settings-form")) typedAt = performance.now();
  });
  addEventListener("click", holdPress, true);
}
