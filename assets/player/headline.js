// The two lines above the charts. At speed the first names its rounds, and stays to be read.
import { element, setAttribute, setStyle, setText } from "../widgets/dom.js";
import { grouped } from "./format.js";
import { auditTrend, resultsSoFar, roundNews, stretchNews, success, whoseRules } from "./news.js";
import { laneNames, parting, standing } from "./standing.js";

export const FASTEST_TOLD = 1; // rounds a second, at which each round can have its own words
const READING_MS = 1200;

export class Headline {
  #lead = element("p.lead-line");
  #detail = element("p.detail");
  #told = { round: 0, at: -Infinity };
  tellsOfAuditing = true; // not in a lesson that is about something else
  node = element("div.news", {}, this.#lead, this.#detail);

  constructor(playback) {
    this.playback = playback;
    playback.on("open", () => (this.#told = { round: playback.round, at: -Infinity }));
    playback.on("open", () => this.#makeRoomForNames());
    playback.on("round controls", () => playback.overview && this.#show());
  }

  /** A comparison's sentence may name every lane, and one of them twice. */
  #makeRoomForNames() {
    const lengths = laneNames(this.playback.overview).map(({ length }) => length);
    const letters = lengths.reduce((sum, length) => sum + length, Math.max(...lengths));
    setStyle(this.node, "--name-letters", letters);
  }

  #show() {
    const { playback } = this;
    const { round, playing, speed, overview } = playback;
    const isFast = playing && speed > FASTEST_TOLD;
    setAttribute(this.node, "aria-live", playing ? "off" : "polite");
    const isComparing = overview.lanes.length > 1;
    // This one is beside the totals, so it must never lag behind them.
    setText(this.#detail, isComparing ? parting(playback) : this.#trend());
    if (isFast && performance.now() - this.#told.at < READING_MS) return;
    const first = this.#told.round + 1;
    const isHeld = isFast && round > 0;
    this.#told = { round, at: isHeld ? performance.now() : -Infinity };
    const dated = (text) => (isHeld ? `Round ${grouped(round)}. ${text}` : text);
    if (isComparing) return setText(this.#lead, dated(standing(playback)));
    const news = isHeld && first < round ? stretchNews(playback, 0, first) : null;
    const answer = this.tellsOfAuditing && (isFast || playback.atEnd) && success(playback, 0);
    setText(this.#lead, answer || news || dated(roundNews(playback, 0)));
  }

  #trend() {
    const auditing = this.tellsOfAuditing ? auditTrend(this.playback, 0) : "";
    const sentences = [whoseRules(this.playback, 0), auditing, resultsSoFar(this.playback, 0)];
    return sentences.filter(Boolean).join(" ");
  }
}
