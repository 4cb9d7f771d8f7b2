// A lane's running totals, and three things that are easily taken for one another:
// p_A reaching its floor, results having been right lately, and a proof that they will stay so.
import { openDialog } from "../widgets/dialog.js";
import { element, setText } from "../widgets/dom.js";
import { chance, grouped, withSubscripts } from "./format.js";
import { hasAudits, hasProofs, masterAt } from "./masters.js";
import { wordsOf } from "./words.js";

// By the names that a lesson's `totals` gives them.
export const TOTALS = {
  p_audit: [
    "Audit chance",
    "The chance p_A that the next task is audited, from 0 (never) to 1 (always).",
  ],
  replies: [
    "Replies a task",
    "How many answers the master has received for each task, on average.",
  ],
  audits: ["Audits", "The tasks that the master has redone itself."],
  wrong: ["Wrong results", "The wrong answers that the master has accepted, without knowing it."],
  unanswered: ["Unanswered", "The tasks that ended with no accepted answer and no audit."],
  cost: ["Cost", "The rewards paid, less the penalties taken, plus the cost of the audits."],
  floor: [
    "Fell to its floor",
    "When p_A came down to the least allowed. That does not show that the results are right.",
  ],
  streak: ["Right in a row", "How many of the latest results were right. It promises nothing."],
  theory: ["Right in the end?", "What the paper proves about this scenario. Press it to see why."],
};
const VERDICTS = {
  guaranteed: "Guaranteed",
  not_guaranteed: "Not guaranteed",
  unknown: "Beyond theory",
};

/** Whether a total means anything in that lane, while that master is in charge. */
export function isMeaningful(name, overview, lane, master) {
  if (name === "replies") return overview.asksInTurn;
  if (name === "audits") return hasAudits(lane);
  if (name === "theory") return hasProofs(lane);
  return master.hasFloor || !["p_audit", "floor"].includes(name);
}

export class Scoreboard {
  #cells = {};
  #names = [];
  #arrangedFor = null;
  #placed = null;

  constructor(playback, index) {
    Object.assign(this, { playback, index });
    for (const name of Object.keys(TOTALS)) {
      const label = element("dt");
      const value = element("dd", { "data-testid": name.replace("_", "-") });
      this.#cells[name] = { node: element(`div.${name}`, {}, label, value), label, value };
    }
    this.node = element("dl.score");
  }

  /** Take up the lane's run, and fold away all totals but `names`. */
  open(names) {
    const { guarantee } = this.playback.overview.lanes[this.index];
    const say = wordsOf(this.playback, this.index);
    for (const [name, [label, title]] of Object.entries(TOTALS)) {
      setText(this.#cells[name].label, say(label));
      this.#cells[name].node.title = say(title);
    }
    const proof = element(
      `button.quiet.proof.${guarantee.verdict}`,
      { onclick: () => showGuarantee(guarantee, say) },
      VERDICTS[guarantee.verdict],
    );
    this.#cells.theory.value.replaceChildren(proof);
    [this.#names, this.#arrangedFor] = [names, null];
    this.node.hidden = !names.length;
  }

  show() {
    const { round, frames, results, overview, show } = this.playback;
    const [lane, frame] = [overview.lanes[this.index], frames[this.index]];
    const tally = results[this.index].tally(round);
    const secret = (count) => (show.has("master") ? "?" : grouped(count));
    const pAudit = frame.pAudit ?? lane.startingPAudit;
    const master = masterAt(this.playback, this.index);
    if (master !== this.#arrangedFor) this.#arrange(lane, master);
    const texts = {
      p_audit: chance(pAudit),
      replies: frame.replies === undefined ? "0" : (frame.replies / round).toFixed(2),
      audits: grouped(tally.audited),
      wrong: secret(tally.wrong),
      unanswered: grouped(tally.unanswered),
      cost: grouped(frame.cost ?? 0),
      floor: floorText(lane, master, round, pAudit),
      streak: secret(round - tally.lastFailure),
    };
    for (const [name, text] of Object.entries(texts)) setText(this.#cells[name].value, text);
  }

  #arrange(lane, master) {
    this.#arrangedFor = master;
    const { overview } = this.playback;
    const names = Object.keys(TOTALS).filter((name) => isMeaningful(name, overview, lane, master));
    for (const name of names) this.#cells[name].node.hidden = !this.#names.includes(name);
    const nodes = names.map((name) => this.#cells[name].node);
    if (this.#placed !== String(names)) this.node.replaceChildren(...nodes);
    this.#placed = String(names);
  }
}

function floorText({ fellToFloorAt, convergedAt, floors }, master, round, pAudit) {
  const floorAt = (at) => floors.findLast((change) => change.round <= at).value;
  const floor = floorAt(round);
  const reached = convergedAt !== null && convergedAt <= round;
  if (reached && fellToFloorAt)
    return `round ${fellToFloorAt}${pAudit > floor ? ", then rose" : ""}`;
  if (master.startingPAudit <= floorAt(master.round))
    return pAudit > floor ? "rose from it" : "began there";
  return reached ? "floor was raised" : "not yet";
}

function showGuarantee({ title, reason }, say) {
  const meaning =
    "Eventual correctness means that from some round on, every result is correct and p_A stays " +
    "at its floor. Reaching the floor alone does not show that.";
  openDialog(
    title,
    element("p", {}, withSubscripts(reason)),
    element("p.muted", {}, withSubscripts(say(meaning))),
  );
}
