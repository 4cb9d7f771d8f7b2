// Keyboard shortcuts.
import { element, table } from "../widgets/dom.js";

const SHORTCUTS = [
  [" ", "Space", "Play or pause", (p) => (p.playing ? p.pause() : p.play())],
  ["arrowright", "→", "One round on; ten with Shift", (p, _, shift) => p.step(shift ? 10 : 1)],
  ["arrowleft", "←", "One round earlier", (p, _, shift) => p.step(shift ? -10 : -1)],
  ["+", "+", "Faster", (_, commands) => commands.changeSpeed(1)],
  ["-", "−", "Slower", (_, commands) => commands.changeSpeed(-1)],
  ["r", "R", "Reset", (_, commands) => commands.reset()],
  ["n", "N", "New seed", (_, commands) => commands.newSeed()],
  ["c", "C", "Jump to convergence", (_, commands) => commands.convergence()],
  ["a", "A", "Jump to the next audit", (_, commands) => commands.nextAudit()],
  ["x", "X", "Jump to the next wrong result", (_, commands) => commands.nextWrong()],
  ["s", "S", "Stage", (p) => p.toggle("stage")],
  ["w", "W", "Why?", (p) => p.source.why && p.toggle("why")],
  ["m", "M", "Master's view", (p) => p.toggle("master")],
  ["p", "P", "Presenter view", (p) => p.toggle("presenter")],
  [
    "escape",
    "Esc",
    "Leave presenter view",
    (p) => p.show.has("presenter") && p.toggle("presenter"),
  ],
  ["?", "?", "Help", (_, commands) => commands.help()],
];
const TAKES_ALL_KEYS = "input:not([type=range]), textarea, select, dialog, [role=menu], [role=tab]";

export function shortcutsTable(say, isOffered) {
  const offered = SHORTCUTS.filter(([, , meaning]) => isOffered(meaning));
  const rows = offered.map(([, key, meaning]) => [element("kbd", {}, key), say(meaning)]);
  return table(["Key", "Does"], rows);
}

export function listenForShortcuts(playback, commands) {
  // After a click, Space should play or pause rather than press that button again.
  let clicked = null;
  let wasPointer = false;
  addEventListener("pointerdown", () => (wasPointer = true));
  addEventListener("pointerup", ({ target }) => (clicked = target.closest?.("button")));
  addEventListener("click", ({ target }) => {
    const list = target.closest?.("[role=option]") && document.activeElement;
    if (list?.readOnly) list.blur(); // nor should it open a list again
  });
  addEventListener(
    "change",
    ({ target }) => wasPointer && target.matches("select") && target.blur(),
  );
  addEventListener("keydown", (event) => {
    wasPointer = false;
    const { target } = event;
    if (event.key === "Tab") clicked = null;
    if (event.ctrlKey || event.metaKey || event.altKey || !playback.overview) return;
    if (target.closest(TAKES_ALL_KEYS)) return;
    if (event.key === " " && target.matches("button, summary") && target !== clicked) return;
    const shortcut = SHORTCUTS.find(([key]) => key === event.key.toLowerCase());
    if (!shortcut) return;
    event.preventDefault();
    shortcut[3](playback, commands, event.shiftKey);
  });
}
