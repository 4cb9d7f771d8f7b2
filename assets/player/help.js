// What everything in the player means, in one dialog that a finger or the keyboard can open.
import { openDialog } from "../widgets/dialog.js";
import { element } from "../widgets/dom.js";
import { withSubscripts } from "./format.js";
import { hasFloor, mastersOf } from "./masters.js";
import { isMeaningful, TOTALS } from "./scoreboard.js";
import { shortcutsTable } from "./shortcuts.js";
import { wordsOf } from "./words.js";

export const DISPLAYS = {
  stage: ["Stage", "Acts the round out."],
  why: ["Why?", "Explains the round with its own numbers."],
  totals: ["All totals", "Unfolds the rest of the totals."],
  charts: ["All charts", "Unfolds every chart of every lane."],
  master: ["Master's view", "Shows only what the master knows."],
  band: ["Other seeds", "Shades where the audit probability usually is, with other luck."],
  presenter: ["Presenter", "Uses large type for a projector."],
};
const CONTROLS = [
  ["More controls", "Unfolds the rest of the controls, and a button in each chart's corner."],
  ["Back and Step", "Go one round earlier or later. A round is one task."],
  ["Reset", "Goes back to the start of the same run."],
  ["New seed", "Plays the same settings with other luck."],
  ["Convergence", "Jumps to where the audit probability comes down to its floor, if it does."],
  ["A worker", "Press its bar, or its figure on the stage, to see its record."],
  ["A chart", "Drag across it to zoom, and double-click to zoom out. Its button has a table."],
];
const BAN_MARKS = ["Below the line", "Each stroke is a ban. It appears when its round is reached."];
const THE_PAPERS = ["Convergence", "Other seeds"];
// What a control needs of the source. A downloaded or published run may lack it.
const NEEDS = {
  "Why?": "why",
  "Other seeds": "hasEngine",
  "New seed": "reseed",
  "A worker": "worker",
};
const BARS =
  "A reputation is two numbers multiplied: how often the worker replies (responsiveness), and " +
  "what audits say of its honesty (truthfulness). The master gives each task to the best.";

/** Whether the control of that name would do anything for the runs on show. */
export function isOffered({ source, overview }, name) {
  if (THE_PAPERS.includes(name) && !overview?.lanes.some(hasFloor)) return false;
  return !(name in NEEDS) || Boolean(source?.[NEEDS[name]]);
}

export function showHelp(playback) {
  const { overview } = playback;
  const { lanes, types } = overview;
  const say = wordsOf(playback);
  const withPaper = lanes.some(hasFloor);
  const totals = Object.entries(TOTALS).filter(([name]) =>
    lanes.some((lane) => lane.masters.some((one) => isMeaningful(name, overview, lane, one))),
  );
  const suiting = (terms) => terms.filter(([term]) => isOffered(playback, term));
  const events = new Map(lanes.flatMap((lane) => lane.events).map((e) => [e.round, e.text]));
  const kinds = types.map(({ glyph, name, description }) => [`${glyph} ${name}`, description]);
  const marks = [...events].map(([round, text]) => [`Round ${round}`, text]);
  if (lanes.some(({ bans }) => bans.length)) marks.unshift(BAN_MARKS);
  openDialog(
    "Help",
    overview.note && element("p", {}, overview.note),
    ...(overview.hasRival ? section("The masters", mastersOf(overview).map(aboutMaster)) : []),
    ...section(
      "The totals",
      totals.map(([, term]) => term.map((words) => say(words))),
    ),
    ...(withPaper ? [element("h3", {}, "Reputation"), element("p", {}, BARS)] : []),
    ...section("The kinds of worker", kinds),
    ...section("The controls", suiting(CONTROLS)),
    ...section("What you can show", suiting(Object.values(DISPLAYS))),
    ...(marks.length && !playback.show.has("master") ? section("The timeline's marks", marks) : []),
    element("h3", {}, "Keyboard shortcuts"),
    shortcutsTable(say, (name) => isOffered(playback, name)),
  );
}

function aboutMaster({ title, description, source, kept }) {
  const bars = kept && `Its bars show “${kept.label}”. ${kept.help}`;
  return [title, [description, bars, source && `Source: ${source}`].filter(Boolean).join(" ")];
}

function section(title, terms) {
  const entries = terms.flatMap(([term, meaning]) => [
    element("dt", {}, withSubscripts(term)),
    element("dd", {}, withSubscripts(meaning)),
  ]);
  return [element("h3", {}, title), element("dl.terms", {}, entries)];
}
