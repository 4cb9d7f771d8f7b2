// One worker's counters, what the master makes of it, and its history.
import { openDialog } from "../widgets/dialog.js";
import { element, table } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { amount, grouped, withSubscripts } from "./format.js";
import { masterAt, scaleAt } from "./masters.js";
import { nameOf } from "./workers.js";

export async function inspectWorker(playback, lane, worker) {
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
  const { hasReputation, hasTeam, kept, round: since } = masterAt(playback, lane, report.round);
  const label = hasReputation ? "Reputation" : kept?.label;
  // What an earlier master kept is on another scale, and has another meaning.
  const valueOf = ({ round, reputation: value }) => {
    if (round < since || value === null) return "";
    return hasReputation ? value.toFixed(3) : amount(value);
  };
  const appearances = [...report.history]
    .reverse()
    .map((one) => [one.round, one.action, grouped(one.payoff), ...(label ? [valueOf(one)] : [])]);
  const whatIf = () => {
    dialog.close();
    playback.whatIf(lane, report.worker);
  };
  const kind = report.group ? `${report.group} (${report.type})` : report.type;
  const dialog = openDialog(
    `${nameOf(playback, lane, report.worker)}${kind ? `, ${kind},` : ""} at round ${report.round}`,
    element("dl.facts", {}, facts),
    element("h3", {}, hasReputation ? "Its reputation" : "What the master keeps of it"),
    report.reputation.map((sentence) => element("p.worked", {}, withSubscripts(sentence))),
    Boolean(label) &&
      report.round > since &&
      sparkline(report, label, since, scaleAt(playback, lane)),
    element("h3", {}, `When it was last ${hasTeam ? "chosen" : "asked"}`),
    appearances.length
      ? table(["Round", "What happened", "Payoff", ...(label ? [label] : [])], appearances)
      : element("p.muted", {}, `It has not been ${hasTeam ? "chosen" : "asked"} yet.`),
    playback.whatIf &&
      element(
        "p",
        {},
        element("button.button", { onclick: whatIf }, "What if this worker changed now?"),
      ),
  );
}

function sparkline({ path, round }, label, since, { low, high }) {
  const points = path
    .filter(([at]) => at >= since)
    .map(
      ([at, value]) => `${(100 * (at - since)) / (round - since)},${(high - value) / (high - low)}`,
    )
    .join(" ");
  const caption = `${label}, from ${amount(low)} to ${amount(high)}, over rounds ${since} to ${round}`;
  const picture = element(
    "svg:svg",
    { viewBox: "0 -0.05 100 1.1", preserveAspectRatio: "none", "aria-hidden": "true" },
    element("svg:polyline", { points }),
  );
  return element("figure.sparkline", {}, picture, element("figcaption.muted", {}, caption));
}
