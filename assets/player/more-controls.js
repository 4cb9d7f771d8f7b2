// The controls that start folded away, and the button that unfolds them.
import { element, icon, setAttribute, setText } from "../widgets/dom.js";
import { keptInTab } from "../widgets/storage.js";
import { grouped } from "./format.js";
import { DISPLAYS, isOffered } from "./help.js";
import { hasAudits } from "./masters.js";
import { wordsOf } from "./words.js";

export const SPEEDS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
const KEY = "trustpool-controls";
const NEXT_WRONG = "Next wrong result";

/** They stay unfolded in this tab, through reloads too. */
export function moreControls(playback, commands) {
  const group = (name, ...members) =>
    element("div", { role: "group", "aria-label": name }, members.flat());
  const label = (name) => element("span.muted", {}, name);
  const folded = Object.keys(DISPLAYS).filter((name) => name !== "why");
  const switches = folded.map((name) => displaySwitch(playback, name, "quiet"));
  const help = element("button.quiet.help", { onclick: commands.help }, "Help");
  const node = element(
    "div.extras",
    {},
    group("The run", runControls(playback, commands), speedPicker(playback)),
    group("Jump to", label("Jump to"), jumps(playback, commands)),
    group("Show", label("Show"), switches, help),
  );
  const button = element(
    "button.button.more",
    { "aria-label": "More controls", onclick: () => unfold(node.hidden) },
    icon("more"),
    element("span.name", {}, "More controls"),
  );

  function unfold(isOpen) {
    if (!isOpen && node.contains(document.activeElement)) button.focus();
    node.hidden = !isOpen;
    button.setAttribute("aria-expanded", isOpen);
    keptInTab.write(KEY, isOpen ? "open" : "folded");
  }

  let wasPresenting = false;
  playback.on("controls", () => {
    const isPresenting = playback.show.has("presenter");
    if (isPresenting && !wasPresenting) unfold(false); // large type leaves them no room
    wasPresenting = isPresenting;
  });
  unfold(keptInTab.read(KEY) === "open");
  return { node, button };
}

/** A button that shows or hides one of the `DISPLAYS`. Its `look` is `button` or `quiet`. */
export function displaySwitch(playback, name, look) {
  const [label, title] = DISPLAYS[name];
  const node = element(
    `button.${look}`,
    { title, "data-display": name, onclick: () => playback.toggle(name) },
    label,
  );
  playback.on("open controls", () => {
    setAttribute(node, "aria-pressed", playback.show.has(name));
    node.hidden = !isOffered(playback, label);
  });
  return node;
}

function runControls(playback, commands) {
  const button = (name, glyph, onclick, title) =>
    element("button.quiet", { "aria-label": name, title, onclick }, icon(glyph), name);
  const newSeed = button("New seed", "seed", commands.newSeed, "The same settings with other luck");
  playback.on("open controls", () => (newSeed.hidden = !isOffered(playback, "New seed")));
  return [
    button("Back", "back", () => playback.step(-1), "One round earlier"),
    button("Reset", "reset", commands.reset, "The same run from its start"),
    newSeed,
  ];
}

function speedPicker(playback) {
  const speed = element("select.button", {
    "aria-label": "Speed",
    title: "Rounds a second",
    onchange: () => playback.setSpeed(Number(speed.value)),
  });
  playback.on("open controls", () => {
    if (speed.value === String(playback.speed)) return;
    const speeds = [...new Set([...SPEEDS, playback.speed])].sort((a, b) => a - b);
    speed.replaceChildren(...speeds.map((value) => new Option(`${grouped(value)} / s`, value)));
    speed.value = playback.speed;
  });
  return speed;
}

function jumps(playback, commands) {
  const jump = (name, onclick) => element("button.quiet", { onclick }, name);
  const convergence = jump("Convergence", commands.convergence);
  const audit = jump("Next audit", commands.nextAudit);
  const wrong = jump(NEXT_WRONG, commands.nextWrong);
  let last = {};
  playback.on("open", () => {
    setText(wrong, wordsOf(playback)(NEXT_WRONG));
    convergence.hidden = !isOffered(playback, "Convergence");
    audit.hidden = !playback.overview.lanes.some(hasAudits);
    convergence.disabled = playback.overview.lanes.every((lane) => !lane.fellToFloorAt);
    const lastOf = (name) =>
      Math.max(...playback.results.map((one) => one.latest([name], playback.overview.rounds)));
    last = { audit: lastOf("audited"), wrong: lastOf("wrong") };
  });
  playback.on("round", () => {
    audit.toggleAttribute("disabled", playback.round >= last.audit);
    wrong.toggleAttribute("disabled", playback.round >= last.wrong || playback.show.has("master"));
  });
  return [convergence, audit, wrong];
}
