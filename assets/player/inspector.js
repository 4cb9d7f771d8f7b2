// One worker's counters, its reputation worked out, and its history.
import { openDialog } from "../widgets/dialog.js";
import { element, table } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { grouped, withSubscripts } from "./format.js";

export async function inspectWorker(playback, lane, worker) {
  if (!playback.source.worker) return announce("A worker's history needs a Trustpool server.");
  playback.pause();
  const question = {
    lane,
    worker,
    round: playback.round,
    mastersView: playback.show.has("master"),
  };
  try {
    showReport(playback, lane, await playback.source.worker(question));
  } catch (error) {
    announce(error.message);
  }
}

function showReport(playback, lane, report) {
  const facts = [...report.counters, ...report.traits].map(([label, value]) =>
    element("div", {}, element("dt", {}, withSubscripts(label)), element("dd", {}, value)),
  );
  const appearances = [...report.history]
    .reverse()
    .map((one) => [one.round, one.action, grouped(one.payoff), one.reputation.toFixed(3)]);
  const whatIf = () => {
    dialog.close();
    playback.whatIf(lane, report.worker);
  };
  const dialog = openDialog(
    `Worker ${report.worker}${report.type ? `, ${report.type},` : ""} at round ${report.round}`,
    element("dl.facts", {}, facts),
    element("h3", {}, "Its reputation"),
    report.reputation.map((sentence) => element("p.worked", {}, withSubscripts(sentence))),
    report.round > 0 && sparkline(report),
    element("h3", {}, "When it was last chosen"),
    appearances.length
      ? table(["Round", "What happened", "Payoff", "Reputation"], appearances)
      : element("p.muted", {}, "It has not been chosen yet."),
    playback.whatIf &&
      element(
        "p",
        {},
        element("button.button", { onclick: whatIf }, "What if this worker changed now?"),
      ),
  );
}

function sparkline({ path, round }) {
  const points = path
    .map(([at, reputation]) => `${(100 * at) / round},${1 - reputation}`)
    .join(" ");
  const caption = `Reputation, from 0 to 1, over rounds 0 to ${round}`;
  const picture = element(
    "svg:svg",
    { viewBox: "0 -0.05 100 1.1", preserveAspectRatio: "none", "aria-hidden": "true" },
    element("svg:polyline", { points }),
  );
  return element("figure.sparkline", {}, picture, element("figcaption.muted", {}, caption));
}
