// One lane's part of the page: its name and totals, its stage, and its own charts.
import { element, setAttribute, setText } from "../widgets/dom.js";
import { Bars } from "./bars.js";
import { chartCard } from "./card.js";
import { LineChart } from "./line-chart.js";
import { isNamedBy, keepsNothing, masterAt, NUMBERED } from "./masters.js";
import { Scoreboard } from "./scoreboard.js";
import { Stage } from "./stage.js";

export class Lane {
  #heading = element("h2.lane-heading");
  #round = element("div.round");
  #charts = element("div.charts");
  #cards = new Map();
  #shown = [];
  #inCharge = element("small.in-charge");
  #noBars = { node: element("p.no-record"), show: () => {} };
  head = element("div.lane-head", {}, this.#heading);
  node = element("div.lane");

  constructor(playback, axis, index) {
    Object.assign(this, { playback, axis, index });
    this.stage = new Stage(playback, index);
    this.score = new Scoreboard(playback, index);
  }

  open(whyPanel, groupsPanel) {
    const { label, colour, dash, charts } = this.playback.overview.lanes[this.index];
    this.node.style.setProperty("--lane", colour);
    this.#heading.dataset.number = this.index + 1;
    const name = element("span", {}, label.replace(NUMBERED, ""), this.#inCharge);
    this.#heading.replaceChildren(element(`i.key.${dash}`), name);
    this.#round.replaceChildren(this.stage.node, whyPanel);
    this.node.replaceChildren(this.head, this.#round, this.#charts, groupsPanel);
    // Another master may have other charts. A card is kept, in case its chart comes back.
    for (const { figure, ...about } of charts.filter(({ name }) => !this.#cards.has(name))) {
      const { playback, axis, index } = this;
      const chart =
        figure || about.isLeftOut ? new LineChart(playback, axis) : new Bars(playback, index);
      this.#cards.set(about.name, chartCard(playback, { ...about, chart }));
    }
  }

  setFigures() {
    this.playback.overview.lanes[this.index].charts.forEach(({ name, caption, figure }) => {
      const { chart, setCaption } = this.#cards.get(name);
      setCaption(caption);
      if (figure) chart.set(figure);
    });
  }

  /** Have only these charts on the page, in this order, or those of them that its masters have. */
  showOnly(names) {
    const { lanes } = this.playback.overview;
    const { charts, masters } = lanes[this.index];
    setText(this.#noBars.node, keepsNothing(masters[0]));
    this.#shown = names.flatMap((name) => {
      if (charts.some((chart) => chart.name === name)) return this.#cards.get(name);
      return name === "reputation" && lanes.length > 1 ? this.#noBars : [];
    });
    placeCards(this.#charts, this.#shown);
  }

  show() {
    const { round, show } = this.playback;
    this.score.show();
    this.#nameMaster();
    for (const card of this.#shown) card.show(round);
    if (show.has("stage")) this.stage.show();
  }

  /** Beside a rival, a label such as "Linear" does not say whose lane it is. */
  #nameMaster() {
    const { lanes, hasRival } = this.playback.overview;
    const { title, description } = masterAt(this.playback, this.index);
    const { label, masters } = lanes[this.index];
    const isSaid = !hasRival || (masters.length === 1 && isNamedBy(label, title));
    setText(this.#inCharge, isSaid ? "" : title);
    setAttribute(this.#heading, "title", hasRival ? description : "");
  }

  remove() {
    this.#cards.forEach(({ chart }) => chart.remove?.());
    this.node.remove();
  }
}

export function placeCards(grid, cards) {
  const nodes = cards.map(({ node }) => node);
  grid.dataset.count = nodes.length;
  const isSame =
    grid.children.length === nodes.length && nodes.every((n, k) => grid.children[k] === n);
  if (!isSame) grid.replaceChildren(...nodes);
}
