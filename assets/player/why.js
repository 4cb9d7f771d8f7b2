// The server's explanation of a round, for every lane. At speed it is of the latest round that
// mattered, and stays long enough to be read.
import { element, icon } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { grouped, withSubscripts } from "./format.js";
import { FASTEST_TOLD } from "./headline.js";
import { hasProofs } from "./masters.js";
import { stretchNews } from "./news.js";
import { wordsOf } from "./words.js";

const READING_MS = 3000;
const FIRST_WAIT_MS = 700; // after Play, for something to happen that is worth the reading
const NOTABLE = { audited: "audit", wrong: "wrong result", unanswered: "unanswered task" };

export class Why {
  #asked = null;
  #busy = false;
  #heldUntil = 0;
  panels = [];

  constructor(playback) {
    this.playback = playback;
    playback.on("round controls", () => this.#refresh());
    addEventListener("online", () => this.#refresh());
  }

  /** An empty panel for each lane. */
  reset(lanes) {
    [this.#asked, this.#heldUntil] = [null, 0];
    this.panels = lanes.map(() => {
      const [heading, body] = [element("h2", {}, "Why?"), element("div.reasons", { tabindex: 0 })];
      const readOn = () => body.scrollBy({ top: 0.85 * body.clientHeight });
      const more = element("button.quiet.more", { onclick: readOn }, "Read on", icon("down"));
      const offerMore = () =>
        (more.disabled = body.scrollTop + body.clientHeight > body.scrollHeight - 4);
      body.addEventListener("scroll", offerMore);
      const head = element("div.chart-head", {}, heading, more);
      return { node: element("section.card.why", {}, head, body), heading, body, offerMore };
    });
  }

  async #refresh() {
    const { show, playing, speed, round, source } = this.playback;
    if (!show.has("why") || !source?.why || this.#busy) return;
    const isFast = playing && speed > FASTEST_TOLD;
    const mastersView = show.has("master");
    const key = JSON.stringify({ round, mastersView });
    const isSettled = !isFast || round === 0;
    if (!isSettled && this.#asked?.key) this.#heldUntil ||= performance.now() + FIRST_WAIT_MS;
    if (isSettled) this.#heldUntil = 0;
    const isHeld = performance.now() < this.#heldUntil && this.#asked?.mastersView === mastersView;
    if (isSettled ? key === this.#asked?.key : isHeld) return;
    this.#asked = { key: isSettled ? key : null, mastersView };
    const { panels } = this;
    const topics = panels.map((_, lane) => (isSettled ? { round } : this.#notable(lane)));
    this.#heldUntil = isSettled ? 0 : performance.now() + READING_MS;
    const rounds = [...new Set(topics.map((topic) => topic.round))];
    this.#busy = true;
    let hasFailed = false;
    try {
      const answers = await Promise.all(rounds.map((round) => source.why({ round, mastersView })));
      topics.forEach((topic, lane) =>
        fill(panels[lane], topic, answers[rounds.indexOf(topic.round)][lane]),
      );
    } catch (error) {
      announce(error.message);
      hasFailed = true;
    }
    this.#busy = false;
    // After a failure the viewer's next move asks again, and not a loop.
    if (hasFailed && isSettled && round === this.playback.round) this.#asked = null;
    else this.#refresh();
  }

  /** The lane's latest audit or failure, and what has happened since. */
  #notable(lane) {
    const { playback } = this;
    const results = playback.results[lane];
    const known = Object.keys(NOTABLE).filter((n) => n !== "wrong" || !playback.show.has("master"));
    const round = results.latest(known, playback.round);
    if (!round) return { round: playback.round };
    const since = round + 1 < playback.round && stretchNews(playback, lane, round + 1);
    // A rival may well learn from its votes.
    const isPapers = hasProofs(playback.overview.lanes[lane]);
    const lesson = isPapers ? " Without an audit, the master learns nothing of who is honest." : "";
    const notable = wordsOf(playback, lane)(NOTABLE[results.asSeenAt(round)]);
    const what = `${notable} up to round ${grouped(playback.round)}`;
    return { round, what, since: since && since + lesson };
  }
}

function fill({ heading, body, offerMore }, { round, what, since }, reasons) {
  heading.textContent = round ? `Why? Round ${round}` : "Why?";
  const preface = what && [`This was the latest ${what}.`, since].filter(Boolean).join(" ");
  body.replaceChildren(...(preface ? [element("p.preface", {}, preface)] : []));
  // At speed there is no time to scroll, so what came of the round goes first.
  const ordered = what ? [...reasons].sort((a, b) => b.is_outcome - a.is_outcome) : reasons;
  body.append(...ordered.flatMap(paragraph));
  requestAnimationFrame(offerMore);
}

function paragraph({ topic, sentences }) {
  const lines = sentences.map((sentence) => element("p", {}, withSubscripts(sentence)));
  return [element("h3", {}, withSubscripts(topic)), ...lines];
}
