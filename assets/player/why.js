// The server's explanation of the current round, for every lane.
import { element, icon } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { withSubscripts } from "./format.js";

const FASTEST_EXPLAINED = 1; // rounds a second; any faster could not be read

export class Why {
  #asked = null;
  #busy = false;
  panels = [];

  constructor(playback) {
    this.playback = playback;
    playback.on("round controls", () => this.#refresh());
  }

  /** An empty panel for each lane. */
  reset(lanes) {
    this.#asked = null;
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
    const tooFast = playing && speed > FASTEST_EXPLAINED;
    const question = { round, mastersView: show.has("master") };
    const key = tooFast ? "too fast" : JSON.stringify(question);
    if (key === this.#asked) return;
    this.#asked = key;
    if (tooFast)
      return this.#fill("Why?", () => [
        element("p.muted", {}, "Pause, and this explains the round."),
      ]);
    this.#busy = true;
    try {
      const lanes = await source.why(question);
      if (source === this.playback.source) {
        this.#fill(round ? `Why? Round ${round}` : "Why?", (lane) =>
          lanes[lane].flatMap(paragraph),
        );
      }
    } catch (error) {
      announce(error.message);
    }
    this.#busy = false;
    this.#refresh();
  }

  #fill(title, contentOf) {
    this.panels.forEach(({ heading, body, offerMore }, lane) => {
      heading.textContent = title;
      body.replaceChildren(...contentOf(lane));
      requestAnimationFrame(offerMore);
    });
  }
}

function paragraph({ topic, sentences }) {
  const lines = sentences.map((sentence) => element("p", {}, withSubscripts(sentence)));
  return [element("h3", {}, withSubscripts(topic)), ...lines];
}
