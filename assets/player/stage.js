// One round acted out: who is chosen, who replies, how the answer is settled, who is paid.
import { element, setAttribute, setStyle, setText } from "../widgets/dom.js";
import { acceptedLetter, answerWords, sidesOf } from "./answers.js";
import { grouped } from "./format.js";
import { inspectWorker } from "./inspector.js";
import { MastersPart } from "./masters-part.js";
import { alwaysHasTeam, masterAt } from "./masters.js";
import { SILENT } from "./segment.js";
import { wordsOf } from "./words.js";
import { lookOf, nicknameOf } from "./workers.js";

const STEP_SECONDS = 3;
const FASTEST_ACTED = 1; // rounds a second
const MOST_WITH_WORDS = 6; // in a larger team there is no room to write "paid"
const IN_A_LINE = 9; // of those whom a rival asks
const IN_A_PHONES_LINE = 5; // of any master's, so that their words need not shrink
const MOST_LINES = 3;
export const PHONE = matchMedia("(width < 30rem)");
const AUDIT_ERRED = "audits, but gets the task wrong itself. Every reply fails.";

export class Stage {
  #tokens = [];
  #shownRound = null;
  #shownKinds = "";
  #master = new MastersPart();
  #wires = element("svg:svg.wires", { "aria-hidden": "true" });
  #bench = element("span.row-name.bench");
  #crowd = element("div.crowd", {}, this.#wires, this.#bench);
  #names = element("p.who-is");
  #notes = element("p.notes", { "data-testid": "stage-notes" });
  #kinds = element("ul.kinds");

  constructor(playback, lane) {
    Object.assign(this, { playback, lane });
    this.node = element(
      "section.card.stage",
      { "aria-label": "The stage" },
      this.#master.node,
      this.#crowd,
      this.#names,
      this.#notes,
      this.#kinds,
    );
  }

  show() {
    const { round, frames, results, overview } = this.playback;
    const [frame, lane] = [frames[this.lane], overview.lanes[this.lane]];
    const isInTurn = !masterAt(this.playback, this.lane).hasTeam;
    const result = results[this.lane].asSeenAt(round);
    const isMastersView = this.playback.show.has("master");
    // Without an audit the master sees which answers agree, but not which is true.
    const blind = isMastersView && result !== "audited";
    const isInDoubt = isMastersView && !blind && lane.auditsErr;
    const hasErred = !isMastersView && results[this.lane].erred.has(round);
    const { lines, bench } = seats(frame, isInTurn, lane.poolSize);
    const seated = [...lines.flat(), ...bench];
    const workers = isInTurn ? seated : frame.workers.filter((one) => seated.includes(one));
    const isCrowded = lines[0].length > MOST_WITH_WORDS;
    const say = wordsOf(this.playback, this.lane);
    const word = answerWords(this.playback, frame, { blind, isInDoubt, isInTurn, isCrowded, say });
    while (this.#tokens.length < workers.length) this.#tokens.push(this.#addToken());
    while (this.#tokens.length > workers.length) this.#removeToken();
    workers.forEach((worker, place) => this.#fill(this.#tokens[place], worker, lines, bench, word));
    setText(
      this.#bench,
      benchWords(round, lane.poolSize, frame.team.length, { lines, bench, isInTurn }),
    );
    this.node.classList.toggle("crowded", isCrowded);
    this.node.classList.toggle("long-bench", bench.length > IN_A_LINE);
    this.node.classList.toggle("packed", lines.length > 1);
    this.node.classList.toggle("in-turn", isInTurn);
    setStyle(this.node, "--digits", String(lane.poolSize - 1).length);
    const mostLines = Math.ceil(lane.mostAsked / lineLength(!alwaysHasTeam(lane))) || 1;
    setAttribute(this.node, "data-lines", Math.min(mostLines, MOST_LINES));
    const shownResult = hasErred ? "wrong" : (result ?? "");
    setAttribute(this.node, "data-result", blind && result ? "unknown" : shownResult);
    const decision =
      isInTurn && result
        ? decisionInTurn(result, blind, frame, say)
        : decisionOf(result, blind, say);
    this.#master.tell(hasErred ? say(AUDIT_ERRED) : decision, isInTurn, say);
    const { wrongAnswersDiffer } = lane;
    const isAudited = result === "audited";
    this.#master.weigh(
      sidesOf(frame, { blind, isInDoubt, isInTurn, isAudited, wrongAnswersDiffer, say }),
    );
    this.#nameThoseAsked(lines.flat());
    this.#notes.hidden = !lane.hasNotes || isMastersView;
    setText(this.#notes, this.#notes.hidden ? "" : notesOf(frame.team));
    this.#describeKinds(isInTurn ? workers : frame.workers);
    if (round !== this.#shownRound)
      this.#act(round === this.#shownRound + 1 && round > 0, isInTurn);
    this.#shownRound = round;
  }

  /** A token has room only for a number. */
  #nameThoseAsked(asked) {
    const name = (id) => nicknameOf(this.playback, this.lane, id);
    this.#names.hidden = !name(0);
    const key = name(0) && asked.map(({ id }) => `${id} is ${name(id)}`).join(", ");
    setText(this.#names, key && `Of those asked, ${key}.`);
  }

  #describeKinds(workers) {
    const looks = [...workers]
      .sort((a, b) => a.type - b.type || a.id - b.id)
      .map((worker) => lookOf(this.playback, this.lane, worker));
    const byName = new Map(looks.map((look) => [look.glyph + look.name, look]));
    const [types, names] = [[...byName.values()], [...byName.keys()].join()];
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
    const isActed = isNextRound && (!playing || speed <= FASTEST_ACTED);
    const seconds = playing ? 1 / speed : STEP_SECONDS;
    this.#master.act(this.node, isActed ? seconds : 0, isInTurn);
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
    const type = lookOf(this.playback, this.lane, worker);
    const { says, text } = worker.chosen ? word(worker) : { says: "", text: "" };
    const line = lines.findIndex((one) => one.includes(worker));
    const [row, inRow] = line < 0 ? [bench, bench.length] : [lines[line], lines[0].length];
    const across = ((100 * (row.indexOf(worker) + 0.5)) / inRow).toFixed(1);
    const asked = lines.flat();
    token.worker = worker.id;
    token.node.toggleAttribute("disabled", !this.playback.source.worker);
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
    const nickname = nicknameOf(this.playback, this.lane, worker.id);
    setAttribute(token.node, "title", nickname || type.name);
    const pay = worker.chosen ? payOf(worker.payoff, inRow) : "";
    setText(token.pay, worker.banned && worker.chosen ? "ban" : pay);
  }
}

function lineLength(isInTurn) {
  if (PHONE.matches) return IN_A_PHONES_LINE;
  return isInTurn ? IN_A_LINE : Infinity;
}

/** Who stands in which of the `lines` before the master, and who sits on the `bench`. */
function seats({ team, workers }, isInTurn, poolSize) {
  const standing = isInTurn ? team : workers.filter(({ chosen }) => chosen);
  const inLine = Math.min(lineLength(isInTurn), standing.length);
  const length = Math.min(Math.ceil(standing.length / inLine) || 1, MOST_LINES);
  const lines = Array.from({ length }, (_, k) => standing.slice(k * inLine, (k + 1) * inLine));
  const bench = length > 1 ? [] : workers.filter(({ chosen }) => !chosen);
  const isCut = PHONE.matches && poolSize > IN_A_LINE;
  return { lines, bench: isCut ? bench.slice(0, IN_A_PHONES_LINE) : bench };
}

/** What the workers' own behaviours say of them. Those that say the same share a line. */
function notesOf(team) {
  const noted = team.map(({ id, note }) => ({ id, note: note() })).filter(({ note }) => note);
  const lines = [...new Set(noted.map(({ note }) => note))].map((text) => {
    const ids = noted.filter(({ note }) => note === text).map(({ id }) => id);
    return `Worker${ids.length > 1 ? "s" : ""} ${ids.join(", ")}: ${text}`;
  });
  return lines.join("\n");
}

function benchWords(round, poolSize, teamSize, { lines, bench, isInTurn }) {
  const inLines = lines.flat().length;
  if (isInTurn && teamSize > inLines) return `and ${grouped(teamSize - inLines)} more were asked`;
  const unseen = poolSize - inLines - bench.length;
  const name = !round ? "The workers" : isInTurn ? "Not asked" : "Not chosen";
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

function decisionInTurn(result, blind, frame, say) {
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
