// One round acted out: who is chosen, who replies, how the answer is settled, who is paid.
import { element, setAttribute, setStyle, setText } from "../widgets/dom.js";
import { grouped, twoPlaces } from "./format.js";
import { inspectWorker } from "./inspector.js";
import { SILENT, TRUTH } from "./segment.js";
import { typeOf } from "./workers.js";

const PHASES = ["Choose", "Reply", "Decide", "Pay"];
const STEP_SECONDS = 2.4;
const FASTEST_ACTED = 2; // rounds a second

export class Stage {
  #tokens = [];
  #timers = [];
  #shownRound = null;
  #phases = PHASES.map((name) => element("li", {}, name));
  #verdict = element("p.decision");
  #crowd = element("div.crowd");
  #bench = element("p.bench");
  #scales = [0, 1].map(() => {
    const [label, fill] = [element("span"), element("i")];
    return { label, fill, node: element("div.weight", {}, label, element("div", {}, fill)) };
  });

  constructor(playback, lane) {
    Object.assign(this, { playback, lane });
    const weights = element(
      "div.weights",
      {},
      this.#scales.map(({ node }) => node),
    );
    this.node = element(
      "section.card.stage",
      {},
      element(
        "div.chart-head",
        {},
        element("h2", {}, "This round"),
        element("ol.phases", {}, this.#phases),
      ),
      element("div.master", {}, element("b", {}, "Master"), this.#verdict, weights),
      this.#crowd,
      this.#bench,
    );
  }

  show() {
    const { round, frames, results, overview } = this.playback;
    const frame = frames[this.lane];
    const result = results[this.lane].at(round);
    // Without an audit the master sees which answers agree, but not which is true.
    const blind = this.playback.show.has("master") && result !== "audited";
    const word = (answer) => {
      if (blind) return answer === frame.accepted ? "A" : "B";
      return answer === TRUTH ? "true" : "lie";
    };
    while (this.#tokens.length < frame.workers.length) this.#tokens.push(this.#addToken());
    while (this.#tokens.length > frame.workers.length) this.#tokens.pop().node.remove();
    frame.workers.forEach((worker, place) => this.#fill(this.#tokens[place], worker, word));
    const unseen = overview.lanes[this.lane].poolSize - frame.workers.length;
    setText(this.#bench, unseen ? `and ${grouped(unseen)} more in the pool` : "");
    setText(this.#verdict, verdictOf(result, blind));
    this.#weigh(frame, blind);
    if (round !== this.#shownRound) this.#act(round === this.#shownRound + 1 && round > 0);
    this.#shownRound = round;
  }

  #weigh({ honestWeight = 0, lieWeight = 0, accepted }, blind) {
    const sides = [
      ["true", honestWeight],
      ["lie", lieWeight],
    ];
    if (blind) {
      if (accepted > TRUTH) sides.reverse();
      [sides[0][0], sides[1][0]] = ["A", "B"];
    }
    sides.forEach(([name, weight], side) => {
      const { node, label, fill } = this.#scales[side];
      setAttribute(node, "data-says", name);
      setText(label, `${name}: weight ${twoPlaces(weight)}`);
      setStyle(
        fill,
        "transform",
        `scaleX(${(weight / (honestWeight + lieWeight) || 0).toFixed(3)})`,
      );
    });
  }

  #act(isNextRound) {
    const { playing, speed } = this.playback;
    const slow = !playing || speed <= FASTEST_ACTED;
    const acted = isNextRound && slow && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const enter = (phase) => {
      setAttribute(this.node, "data-phase", phase);
      this.#phases.forEach((node, k) => node.toggleAttribute("data-now", acted && k === phase));
    };
    this.#timers.forEach(clearTimeout);
    this.node.toggleAttribute("data-acted", acted);
    if (!acted) return enter(PHASES.length - 1);
    const pace = (1000 * (playing ? 1 / speed : STEP_SECONDS)) / PHASES.length;
    enter(0);
    this.#timers = [1, 2, 3].map((phase) => setTimeout(enter, phase * pace, phase));
  }

  #addToken() {
    const token = {
      says: element("span.says"),
      body: element("span.body"),
      pay: element("span.pay"),
    };
    token.id = element("span.id");
    const onclick = () => inspectWorker(this.playback, this.lane, token.worker);
    token.node = element("button.token", { onclick }, token.says, token.body, token.id, token.pay);
    this.#crowd.append(token.node);
    return token;
  }

  #fill(token, worker, word) {
    const type = typeOf(this.playback, worker.type);
    const says = worker.answer === SILENT ? "…" : word(worker.answer);
    token.worker = worker.id;
    token.node.toggleAttribute("data-chosen", worker.chosen);
    setAttribute(token.says, "data-says", worker.chosen ? says : "");
    setText(token.says, worker.chosen ? says : "");
    setStyle(token.body, "color", type.colour);
    setText(token.body, type.glyph);
    setText(token.id, String(worker.id));
    setText(
      token.pay,
      worker.chosen ? `${worker.payoff > 0 ? "+" : ""}${grouped(worker.payoff)}` : "",
    );
  }
}

function verdictOf(result, blind) {
  if (!result) return "Waiting for the first round.";
  if (result === "audited") return "Audits: it does the task itself, so the result is correct.";
  if (result === "unanswered") return "Nobody replied and there is no audit: no result.";
  if (blind) return "No audit: it accepts A by vote, without knowing if A is true.";
  return `No audit: the vote goes to ${result === "wrong" ? "a lie" : "the true answer"}.`;
}
