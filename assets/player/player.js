// Lays the controls and lanes out, and keeps them showing the playback's round.
import { element } from "../widgets/dom.js";
import { quietWhen } from "../widgets/library.js";
import { announce } from "../widgets/notice.js";
import { commandsOf, controls } from "./controls.js";
import { Groups } from "./groups.js";
import { Headline } from "./headline.js";
import { Lane } from "./lane.js";
import { OVERLAID, Overlays } from "./overlays.js";
import { Progress } from "./progress.js";
import { TOTALS } from "./scoreboard.js";
import { listenForShortcuts } from "./shortcuts.js";
import { PHONE } from "./stage.js";
import { TimeAxis } from "./time-axis.js";
import { Why } from "./why.js";

const AT_REST_MS = 700;
const COMPARED_CHARTS = [...OVERLAID, "reputation"];

/** It appears inside `root` once the playback has opened. */
export class Player {
  #lanes = [];
  #overlays = null;
  #limits = {};
  #arranged = null;
  #lastMoved = 0;
  #body = element("div.lanes");
  #note = element("p.truth-note");

  constructor(root, playback) {
    const commands = commandsOf(playback);
    Object.assign(this, { root, playback, why: new Why(playback), axis: new TimeAxis(playback) });
    this.news = new Headline(playback);
    this.groups = new Groups(playback);
    this.headline = element("section.card.headline", {}, this.news.node);
    this.node = element("div.player", {}, controls(playback, commands), this.headline, this.#body);
    this.progress = new Progress(playback, root);
    listenForShortcuts(playback, commands);
    playback.on("open", () => this.#open());
    playback.on("open figures", () => this.#setFigures());
    playback.on("open figures controls", () => this.#arrange());
    playback.on("round", () => this.#show());
    playback.on("round controls", () => (this.#lastMoved = performance.now()));
    playback.on("failure", ({ detail }) => announce(detail));
    PHONE.addEventListener("change", () => playback.frames && this.#show());
    quietWhen(() => this.#isQuiet());
  }

  /** From the next run on, show only these charts and totals, unless the viewer asks for all. */
  limitTo({ charts, totals }) {
    this.#limits = { charts, totals };
    this.news.tellsOfAuditing = charts.includes("audit") || totals.includes("p_audit");
    this.playback.compared = charts.filter((name) => !OVERLAID.includes(name));
  }

  #isQuiet() {
    return !this.playback.playing && performance.now() - this.#lastMoved > AT_REST_MS;
  }

  #open() {
    const { playback, axis } = this;
    const { lanes } = playback.overview;
    while (this.#lanes.length < lanes.length) {
      this.#lanes.push(new Lane(playback, axis, this.#lanes.length));
      this.#body.append(this.#lanes.at(-1).node);
    }
    for (const lane of this.#lanes.splice(lanes.length)) lane.remove();
    this.#overlays ??= new Overlays(playback, axis);
    this.#body.before(this.#overlays.node);
    this.why.reset(lanes);
    this.groups.reset(lanes);
    this.#lanes.forEach((lane, index) => {
      lane.open(this.why.panels[index].node, this.groups.panels[index].node);
      (lanes.length > 1 ? lane.head : this.headline).append(lane.score.node);
    });
    const { note, recording } = playback.overview;
    this.#note.textContent = [recording?.note, note].filter(Boolean).join(" ");
    if (this.#note.textContent) this.headline.append(this.#note);
    else this.#note.remove();
    this.node.dataset.lanes = lanes.length;
    this.node.classList.toggle("comparing", lanes.length > 1);
    this.node.classList.toggle("with-rival", playback.overview.hasRival);
    this.node.classList.toggle("consensus", Boolean(note));
    this.#arranged = null;
    if (!this.node.isConnected) this.root.replaceChildren(this.progress.node, this.node);
  }

  #setFigures() {
    this.axis.follow({ atOnce: true });
    for (const part of [this.#overlays, ...this.#lanes]) part.setFigures();
  }

  #arrange() {
    const { show, overview } = this.playback;
    const { classList } = document.documentElement;
    classList.toggle("masters-view", show.has("master"));
    classList.toggle("presenter", show.has("presenter"));
    if (!overview) return;
    const all = overview.lanes.flatMap(({ charts }) => charts);
    const leftOut = all.filter((one) => one.isLeftOut).map(({ name }) => name);
    if (this.#arranged === String([...show, leftOut])) return;
    this.#arranged = String([...show, leftOut]);
    for (const name of ["stage", "why", "totals", "charts"]) {
      this.node.classList.toggle(`with-${name}`, show.has(name));
    }
    const isComparing = this.#lanes.length > 1;
    // Where no lane has bars, each says so in their place.
    const isThere = (name) =>
      all.some((one) => one.name === name) || (isComparing && name === "reputation");
    const every = overview.chartNames.filter(isThere);
    const usual = (this.#limits.charts ?? (isComparing ? COMPARED_CHARTS : every)).filter(isThere);
    const charts = show.has("charts") ? [...new Set([...usual, ...every])] : usual;
    const overlaid = charts.filter((name) => isComparing && OVERLAID.includes(name));
    const own = charts.filter((name) => show.has("charts") || !overlaid.includes(name));
    this.node.classList.toggle("all-charts-usual", !isComparing && usual.length === every.length);
    this.#overlays.showOnly(overlaid);
    for (const lane of this.#lanes) {
      lane.showOnly(own.filter((name) => !leftOut.includes(name)));
      lane.score.open(this.#totals());
    }
    if (this.playback.frames) this.#show();
  }

  /** "No wrong results" would mislead if tasks went unanswered, so that total then shows too. */
  #totals() {
    const { show, results, overview } = this.playback;
    if (show.has("totals")) return Object.keys(TOTALS);
    const anyUnanswered = results.some((lane) => lane.latest(["unanswered"], overview.rounds));
    const withCost = results.length > 1 || overview.asksInTurn;
    const usual = ["p_audit", "replies", "audits", "wrong", ...(withCost ? ["cost"] : [])];
    const names = this.#limits.totals ?? usual;
    return anyUnanswered && names.includes("wrong") ? [...names, "unanswered"] : names;
  }

  #show() {
    this.axis.follow();
    for (const part of [this.#overlays, ...this.#lanes]) part.show();
  }
}
