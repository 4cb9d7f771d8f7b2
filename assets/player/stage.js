// One round acted out: who is chosen, who replies, how the answer is settled, who is paid.
import { element, icon, setAttribute, setStyle, setText, wantsStillness } from "../widgets/dom.js";
import { acceptedLetter, answerWords, sidesOf } from "./answers.js";
import { grouped } from "./format.js";
import { inspectWorker } from "./inspector.js";
import { hasOnlyPaper, masterAt } from "./masters.js";
import { SILENT } from "./segment.js";
import { wordsOf } from "./words.js";
import { typeOf } from "./workers.js";

const PHASE_ENDS = [0.14, 0.28, 0.42]; // choose, reply, decide, then pay; as parts of a round
const PHASE_ENDS_IN_TURN = [0.08, 0.5, 0.62]; // a rival's replies come one by one
const STEP_SECONDS = 3;
const FASTEST_ACTED = 1; // rounds a second
const MOST_WITH_WORDS = 6; // in a larger team there is no room to write "paid"
const IN_A_LINE = 9; // of those whom a rival asks
const MOST_LINES = 3;
const DOING = ["sends the task to the workers it chose.", "collects their answers."];
const DOING_IN_TURN = ["takes the next task.", "asks workers in turn, from left to right."];

export class Stage {
  #tokens = [];
  #timers = [];
  #shownRound = null;
  #shownKinds = "";
  #doing = DOING.map((_, phase) => element(`p.doing.phase-${phase}`));
  #decision = element("p.decision");
  #wires = element("svg:svg.wires", { "aria-hidden": "true" });
  #bench = element("span.row-name.bench");
  #crowd = element("div.crowd", {}, this.#wires, this.#bench);
  #kinds = element("ul.kinds");
  #scales = [0, 1].map(() => {
    const [label, fill] = [element("span"), element("i")];
    return { label, fill, node: element("div.weight", {}, label, element("div", {}, fill)) };
  });

  constructor(playback, lane) {
    Object.assign(this, { playback, lane });
    const words = element(
      "div.words",
      {},
      element("b", {}, "The master "),
      this.#doing,
      this.#decision,
    );
    const weights = this.#scales.map(({ node }) => node);
    this.node = element(
      "section.card.stage",
      { "aria-label": "The stage" },
      element("div.master", {}, icon("person"), words, element("div.weights", {}, weights)),
      this.#crowd,
      this.#kinds,
    );
  }

  show() {
    const { round, frames, results, overview } = this.playback;
    const [frame, lane] = [frames[this.lane], overview.lanes[this.lane]];
    const master = masterAt(this.playback, this.lane);
    const { isRival } = master;
    const result = results[this.lane].at(round);
    // Without an audit the master sees which answers agree, but not which is true.
    const blind = this.playback.show.has("master") && result !== "audited";
    const { lines, bench } = seats(frame, isRival);
    const workers = isRival ? [...lines.flat(), ...bench] : frame.workers;
    const isCrowded = lines[0].length > MOST_WITH_WORDS;
    const say = wordsOf(this.playback, this.lane);
    const word = answerWords(this.playback, frame, { blind, isRival, isCrowded, say });
    while (this.#tokens.length < workers.length) this.#tokens.push(this.#addToken());
    while (this.#tokens.length > workers.length) this.#removeToken();
    workers.forEach((worker, place) => this.#fill(this.#tokens[place], worker, lines, bench, word));
    setText(
      this.#bench,
      benchWords(round, lane.poolSize, frame.team.length, { lines, bench, isRival }),
    );
    this.node.classList.toggle("crowded", isCrowded);
    this.node.classList.toggle("packed", lines.length > 1);
    this.node.classList.toggle("in-turn", isRival);
    setStyle(this.node, "--digits", String(lane.poolSize - 1).length);
    const mostLines = hasOnlyPaper(lane) ? 1 : Math.ceil(lane.mostAsked / IN_A_LINE);
    setAttribute(this.node, "data-lines", Math.min(mostLines, MOST_LINES));
    setAttribute(this.node, "data-result", blind && result ? "unknown" : (result ?? ""));
    (isRival ? DOING_IN_TURN : DOING).forEach((text, phase) =>
      setText(this.#doing[phase], say(text)),
    );
    setText(
      this.#decision,
      isRival && result
        ? rivalsDecision(result, blind, frame, say)
        : decisionOf(result, blind, say),
    );
    const { wrongAnswersDiffer } = lane;
    const isAudited = result === "audited";
    this.#weigh(sidesOf(frame, { blind, isRival, isAudited, wrongAnswersDiffer, say }));
    this.#describeKinds(workers);
    if (round !== this.#shownRound) this.#act(round === this.#shownRound + 1 && round > 0, isRival);
    this.#shownRound = round;
  }

  #weigh(sides) {
    sides.forEach(({ says, text, weight }, side) => {
      const { node, label, fill } = this.#scales[side];
      const part = weight / (sides[0].weight + sides[1].weight) || 0;
      setAttribute(node, "data-says", says);
      setText(label, text);
      setStyle(fill, "transform", `scaleX(${part.toFixed(3)})`);
    });
  }

  #describeKinds(workers) {
    const kinds = [...new Set(workers.map(({ type }) => type).sort())];
    const types = [...new Set(kinds.map((code) => typeOf(this.playback, code)))];
    const names = types.map(({ name }) => name).join();
    if (names === this.#shownKinds) return;
    this.#shownKinds = names;
    const entry = ({ glyph, colour, name, description }) => {
      const mark = element("span", { style: `color: ${colour}`, "aria-hidden": "true" }, glyph);
      return element("li", {}, mark, element("b", {}, name), `: ${description}`);
    };
    this.#kinds.replaceChildren(...types.map(entry));
  }

  #act(isNextRound, isInTurn) {
    const { playing, speed } = this.playback;
    const acted = isNextRound && (!playing || speed <= FASTEST_ACTED) && !wantsStillness();
    const enter = (phase) => setAttribute(this.node, "data-phase", phase);
    this.#timers.forEach(clearTimeout);
    this.node.toggleAttribute("data-acted", acted);
    if (!acted) return enter(PHASE_ENDS.length);
    const length = 1000 * (playing ? 1 / speed : STEP_SECONDS);
    const ends = isInTurn ? PHASE_ENDS_IN_TURN : PHASE_ENDS;
    setStyle(this.node, "--replying", `${Math.round((ends[1] - ends[0]) * length)}ms`);
    enter(0);
    this.#timers = ends.map((end, phase) => setTimeout(enter, end * length, phase + 1));
  }

  #addToken() {
    const part = (name) => [name, element(`span.${name}`)];
    const token = Object.fromEntries(["says", "glyph", "id", "pay"].map(part));
    const onclick = () => inspectWorker(this.playback, this.lane, token.worker);
    const body = element("span.body", {}, token.glyph, token.id);
    token.node = element("button.token", { onclick }, token.says, body, token.pay);
    token.wire = element("svg:line", { x1: "50%", y2: "100%" });
    this.#crowd.append(token.node);
    this.#wires.append(token.wire);
    return token;
  }

  #removeToken() {
    const { node, wire } = this.#tokens.pop();
    node.remove();
    wire.remove();
  }

  #fill(token, worker, lines, bench, word) {
    const type = typeOf(this.playback, worker.type);
    const { says, text } = worker.chosen ? word(worker) : { says: "", text: "" };
    const line = lines.findIndex((one) => one.includes(worker));
    const [row, inRow] = line < 0 ? [bench, bench.length] : [lines[line], lines[0].length];
    const across = ((100 * (row.indexOf(worker) + 0.5)) / inRow).toFixed(1);
    const asked = lines.flat();
    token.worker = worker.id;
    token.node.toggleAttribute("data-chosen", worker.chosen);
    setStyle(token.node, "--across", across);
    setStyle(token.node, "--in-row", inRow);
    setStyle(token.node, "--line-number", line);
    for (const node of [token.node, token.wire]) {
      setStyle(node, "--turn", (asked.indexOf(worker) / asked.length || 0).toFixed(2));
    }
    token.node.toggleAttribute("data-banned", worker.banned);
    setAttribute(token.wire, "x2", `${across}%`);
    for (const node of [token.says, token.wire]) setAttribute(node, "data-says", says);
    setText(token.says, text);
    setStyle(token.glyph, "color", type.colour);
    setText(token.glyph, type.glyph);
    setText(token.id, String(worker.id));
    const pay = worker.chosen ? payOf(worker.payoff, inRow) : "";
    setText(token.pay, worker.banned && worker.chosen ? "ban" : pay);
  }
}

/** Who stands in which of the `lines` before the master, and who sits on the `bench`. */
function seats({ team, workers }, isInTurn) {
  const bench = workers.filter(({ chosen }) => !chosen);
  if (!isInTurn) return { lines: [workers.filter(({ chosen }) => chosen)], bench };
  const length = Math.max(1, Math.min(Math.ceil(team.length / IN_A_LINE), MOST_LINES));
  const lines = Array.from({ length }, (_, k) => team.slice(k * IN_A_LINE, (k + 1) * IN_A_LINE));
  return { lines, bench: length > 1 ? [] : bench };
}

function benchWords(round, poolSize, teamSize, { lines, bench, isRival }) {
  const inLines = lines.flat().length;
  if (isRival && teamSize > inLines) return `and ${grouped(teamSize - inLines)} more were asked`;
  const unseen = poolSize - inLines - bench.length;
  const name = !round ? "The workers" : isRival ? "Not asked" : "Not chosen";
  const bans = bench.some(({ banned }) => banned) ? " (struck out: banned)" : "";
  const more = `and ${grouped(unseen)} more in the pool`;
  return [bench.length && name + bans, unseen && more].filter(Boolean).join(", ");
}

function payOf(payoff, teamSize) {
  if (!payoff) return teamSize > MOST_WITH_WORDS ? "" : "no pay";
  const amount = grouped(Math.abs(payoff));
  if (teamSize > MOST_WITH_WORDS) return payoff > 0 ? "paid" : "fined";
  return `${payoff > 0 ? "paid" : "fined"} ${amount}`;
}

function decisionOf(result, blind, say) {
  if (!result) return say("has a stream of tasks, and wants them done right.");
  if (result === "audited") return "audits: it redoes the task, and checks each answer.";
  if (result === "unanswered") return "gets no reply and does not audit: no result.";
  if (blind) return "does not audit. It takes answer A, which won the vote.";
  if (result === "wrong") return `does not audit. ${say("It trusts the vote, which is wrong.")}`;
  return `does not audit. ${say("It trusts the vote, which is right.")}`;
}

function rivalsDecision(result, blind, frame, say) {
  const { team } = frame;
  if (!team.length && result === "unanswered") return "asks nobody, so it has no result.";
  const asks = `asks ${team.length > 1 ? `${grouped(team.length)} in turn` : ["nobody", "one"][team.length]}`;
  if (result === "audited") return `${asks}, and audits the task.`;
  if (result === "unanswered") {
    const hasReply = team.some(({ answer }) => answer !== SILENT);
    return `${asks}, ${hasReply ? "but takes no answer" : "but gets no reply"}.`;
  }
  if (blind) return `${asks}, and takes answer ${acceptedLetter(frame, true)}.`;
  return `${asks}, and takes ${say(result === "wrong" ? "a wrong answer" : "the right answer")}.`;
}
