// Lays the controls and lanes out, and keeps them showing the playback's round.
import { element, setText } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { Bars } from "./bars.js";
import { chartCard } from "./card.js";
import { commandsOf, controls } from "./controls.js";
import { LineChart } from "./line-chart.js";
import { Playback } from "./playback.js";
import { loadPlotly } from "../widgets/plotly.js";
import { laneName, scoreRow } from "./scoreboard.js";
import { listenForShortcuts } from "./shortcuts.js";
import { Stage } from "./stage.js";
import { Why } from "./why.js";

/** Build a player inside `root`. It appears once the playback that this returns has opened. */
export function createPlayer(root, options) {
  loadPlotly().catch(() => {}); // start early; the first chart reports a failure
  const playback = new Playback(options);
  new Player(root, playback);
  playback.on("failure", ({ detail }) => announce(detail, { stays: !playback.overview }));
  return playback;
}

class Player {
  #lanes = [];
  #scores = [];
  #scoreboard = element("section.card.scoreboard", { "aria-label": "Running totals" });
  #parting = element("p.parting");
  #body = element("div.lanes");

  constructor(root, playback) {
    const commands = commandsOf(playback);
    Object.assign(this, { root, playback, why: new Why(playback) });
    this.overlay = chartCard(playback, {
      name: "overlay",
      title: "All lanes' audit probability p_A",
      chart: new LineChart(playback),
    });
    const summary = element("div.summary", {}, this.#scoreboard, this.overlay.node);
    this.node = element("div.player", {}, controls(playback, commands), summary, this.#body);
    listenForShortcuts(playback, commands);
    playback.on("open", () => this.#open());
    playback.on("open figures", () => this.#setFigures());
    playback.on("open controls", () => this.#setDisplays());
    playback.on("round", () => this.#show());
  }

  #open() {
    const { playback } = this;
    const { lanes } = playback.overview;
    while (this.#lanes.length < lanes.length) this.#lanes.push(this.#addLane(this.#lanes.length));
    for (const { node, cards } of this.#lanes.splice(lanes.length)) {
      cards.forEach(({ chart }) => chart.remove?.());
      node.remove();
    }
    this.why.reset(lanes);
    this.#lanes.forEach(({ heading, round, stage }, index) => {
      heading.replaceChildren(laneName(lanes[index]));
      round.replaceChildren(stage.node, this.why.panels[index].node);
    });
    this.#scores = lanes.map((_, index) => scoreRow(playback, index));
    this.#scoreboard.replaceChildren(...this.#scores.map(({ node }) => node), this.#parting);
    this.node.dataset.lanes = lanes.length;
    this.node.classList.toggle("comparing", lanes.length > 1);
    if (!this.node.isConnected) this.root.replaceChildren(this.node);
  }

  #addLane(index) {
    const { playback } = this;
    const cards = playback.overview.lanes[index].charts.map(({ figure, ...about }) => {
      const chart = figure ? new LineChart(playback) : new Bars(playback, index);
      return chartCard(playback, { ...about, chart });
    });
    const [heading, round] = [element("h2.lane-heading"), element("div.round")];
    const node = element(
      "div.lane",
      {},
      heading,
      round,
      cards.map((card) => card.node),
    );
    this.#body.append(node);
    return { node, heading, round, cards, stage: new Stage(playback, index) };
  }

  #setFigures() {
    const { overview } = this.playback;
    if (overview.overlay) this.overlay.chart.set(overview.overlay);
    overview.lanes.forEach((lane, index) => {
      lane.charts.forEach(({ caption, figure }, place) => {
        const { chart, setCaption } = this.#lanes[index].cards[place];
        setCaption(caption);
        if (figure) chart.set(figure);
      });
    });
  }

  #setDisplays() {
    const { show } = this.playback;
    const { classList } = document.documentElement;
    for (const name of ["stage", "why"]) this.node.classList.toggle(`with-${name}`, show.has(name));
    classList.toggle("masters-view", show.has("master"));
    classList.toggle("presenter", show.has("presenter"));
  }

  #show() {
    const { round, show, overview } = this.playback;
    const { parted } = overview;
    const apart = parted.round && parted.round <= round;
    const news = `They parted ways in round ${parted.round}: ${parted.how}.`;
    setText(this.#parting, apart ? news : "The lanes have not parted ways yet.");
    this.overlay.chart.show(round);
    for (const score of this.#scores) score.show();
    for (const { cards, stage } of this.#lanes) {
      for (const { chart } of cards) chart.show(round);
      if (show.has("stage")) stage.show();
    }
  }
}
