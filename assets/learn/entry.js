// The one owner of a student's entry for the challenge: what is typed, what was last scored, and
// whose run the charts hold. The address and the words under the form follow from those.
import { serverSource } from "../player/source.js";
import { changeParams } from "../widgets/address.js";
import { setProps } from "../widgets/callbacks.js";
import { element } from "../widgets/dom.js";

let typed = null; // the fields' values, once one has been changed
let scored = null; // the server's latest answer, with the `source` of its run
let playback, playOwnRun;

/** `play(source)` shows a run in place of the step's. */
export function startEntry(lessonsPlayback, play) {
  [playback, playOwnRun] = [lessonsPlayback, play];
  playback.on("open", showScore);
}

/** Whether the address holds an entry: a master's settings, or a cartel's plan. */
export const hasEntry = () => /[?&](master|plan)\./.test(location.search);

export function formShown() {
  document.querySelector(".guide .waiting")?.remove();
  if (hasEntry()) setProps("score-entry", { n_clicks: 1 });
}

export function noteTyped(values, ids) {
  typed = values;
  const names = ids.map(({ entry }) => (entry.includes(".") ? entry : `master.${entry}`));
  changeParams(Object.fromEntries(names.map((name, k) => [name, values[k]])));
  showScore();
}

export function noteScored(answer) {
  scored = { ...answer, source: answer.address && serverSource(answer.address) };
  showScore();
  // The score comes under the button, which may be the last thing in view.
  document.getElementById("score").scrollIntoView({ block: "nearest" });
  if (scored.source && isCurrent()) playOwnRun(scored.source);
}

const isCurrent = () => !typed || typed.join("\n") === scored.values.join("\n");

function showScore() {
  if (!scored) return;
  const errors = isCurrent() ? scored.errors.map((text) => element("p.error", {}, text)) : [];
  document.getElementById("score").replaceChildren(...(scored.source ? report() : errors));
}

function report() {
  const { verdict, targets, method } = scored;
  const line = ({ text, isMet }) =>
    element(
      "li",
      {},
      `${text}: `,
      isMet ? element("b.met", {}, "met") : element("b.error", {}, "missed"),
    );
  if (isCurrent()) {
    const lines = element("ul", {}, targets.map(line));
    return [element("h3", {}, verdict), lines, element("p.muted", {}, `${method} `, whoseRun())];
  }
  const earlier = targets.map(({ text }) => element("li", {}, text));
  const charts = playback.source === scored.source ? ", and so are the charts" : "";
  return [
    element("h3", {}, "These settings are not scored yet"),
    element("p.muted", {}, `The score below is from before your changes${charts}.`),
    element("ul.muted", {}, earlier),
  ];
}

function whoseRun() {
  if (playback.source === scored.source) return "The charts now hold the first of those runs.";
  const onclick = () => playOwnRun(scored.source);
  return [
    "The charts do not hold your run. ",
    element("button.button", { onclick }, "Show my run"),
  ];
}
