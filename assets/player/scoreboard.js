// Each lane's running totals, and three things that are easily taken for one another:
// p_A reaching its floor, results having been right lately, and a proof that they will stay so.
import { openDialog } from "../widgets/dialog.js";
import { element, setText } from "../widgets/dom.js";
import { grouped, withSubscripts } from "./format.js";

const VERDICTS = {
  guaranteed: "Guaranteed",
  not_guaranteed: "Not guaranteed",
  unknown: "Beyond theory",
};

export function laneName({ label, colour, dash }) {
  const key = element(`i.key.${dash}`, { style: `color: ${colour}` });
  return element("span.lane-name", { title: label }, key, element("span", {}, label));
}

export function scoreRow(playback, index) {
  const lane = playback.overview.lanes[index];
  const cells = {};
  const cell = (name, label, title, ...content) => {
    cells[name] = element("dd", { "data-testid": name }, ...content);
    return element(`div.${name}`, { title }, element("dt", {}, withSubscripts(label)), cells[name]);
  };
  const theory = element(
    `button.quiet.proof.${lane.guarantee.verdict}`,
    { onclick: () => showGuarantee(lane.guarantee) },
    VERDICTS[lane.guarantee.verdict],
  );
  const node = element(
    "div.score",
    {},
    laneName(lane),
    element(
      "dl",
      {},
      cell("p-audit", "Audit prob. p_A", "The chance that the next round is audited"),
      cell("audits", "Audits"),
      cell("wrong", "Wrong results"),
      cell("unanswered", "Unanswered"),
      cell("cost", "Cost", "Rewards − penalties + the cost of audits"),
      cell(
        "floor",
        "p_A reached floor",
        "Convergence. It does not mean that results are now right",
      ),
      cell("streak", "All correct since", "So far. It promises nothing about later rounds"),
      cell("theory", "Right in the end?", "What the paper proves about this scenario", theory),
    ),
  );

  function show() {
    const { round } = playback;
    const frame = playback.frames[index];
    const tally = playback.results[index].tally(round);
    const secret = (text) => (playback.show.has("master") ? "?" : text);
    const reached = lane.convergedAt && lane.convergedAt <= round;
    const rightSince = tally.lastFailure < round ? `round ${tally.lastFailure + 1}` : "–";
    setText(cells["p-audit"], (frame.pAudit ?? lane.startingPAudit).toFixed(3));
    setText(cells.audits, grouped(tally.audited));
    setText(cells.wrong, secret(grouped(tally.wrong)));
    setText(cells.unanswered, grouped(tally.unanswered));
    setText(cells.cost, grouped(frame.cost ?? 0));
    setText(cells.floor, reached ? `round ${lane.convergedAt}` : "not yet");
    setText(cells.streak, secret(rightSince));
  }
  return { node, show };
}

function showGuarantee({ title, reason }) {
  const meaning =
    "Eventual correctness means that from some round on, every result is correct and p_A stays " +
    "at its floor. Reaching the floor alone does not show that.";
  openDialog(
    title,
    element("p", {}, withSubscripts(reason)),
    element("p.muted", {}, withSubscripts(meaning)),
  );
}
