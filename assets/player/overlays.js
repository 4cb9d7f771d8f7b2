// The charts that show all of a comparison's lanes at once.
import { element, setStyle } from "../widgets/dom.js";
import { chartCard } from "./card.js";
import { literal } from "./format.js";
import { placeCards } from "./lane.js";
import { LineChart } from "./line-chart.js";
import { hasAudits, hasFloor } from "./masters.js";

export const OVERLAID = ["audit", "replies", "results"];
const MOST_ROUNDS_LISTED = 10_000;

class ResultsByLane extends LineChart {
  #names = this.node.appendChild(element("div.row-names"));

  /** A name may be too long for the axis, so it goes over its row. */
  set(figure) {
    const { lanes } = this.playback.overview;
    this.#names.replaceChildren(...lanes.map(({ label }) => element("span", {}, label)));
    setStyle(this.node, "--rows", lanes.length);
    const yaxis = { ...figure.layout.yaxis, ticktext: lanes.map(() => "") };
    super.set({ ...figure, layout: { ...figure.layout, yaxis } });
  }

  picture() {
    const picture = super.picture();
    const ticktext = this.playback.overview.lanes.map(({ label }) => literal(label));
    Object.assign(picture.layout.yaxis, { ticktext, automargin: true });
    return picture;
  }

  /** Its marks are no line, so its table is made from the rounds themselves. */
  table() {
    const { round, results, overview } = this.playback;
    const titles = Object.fromEntries(overview.results.map(({ name, title }) => [name, title]));
    const rounds = Array.from({ length: Math.min(round, MOST_ROUNDS_LISTED) }, (_, k) => round - k);
    const rows = rounds.map((number) => [
      number,
      ...results.map((lane) => titles[lane.at(number)]),
    ]);
    const rest =
      round > rounds.length ? [["Earlier", "File, All rounds as CSV, has them all."]] : [];
    return [
      ["Round", ...overview.lanes.map(({ label }) => label)],
      [...rows, ...rest],
    ];
  }
}

export class Overlays {
  #cards = new Map();
  #shown = [];
  #legend = element("ul.legend");
  node = element("div.charts.overlays");

  constructor(playback, axis) {
    Object.assign(this, { playback, axis });
  }

  setFigures() {
    const { overlay, repliesByLane, resultsByLane, lanes, results } = this.playback.overview;
    if (lanes.length === 1) return;
    const band = this.playback.show.has("band") ? ", and shaded, with other luck" : "";
    const whose = lanes.every(hasFloor) ? "each lane's master" : "the paper's master";
    const draw = (name, figure, caption) => {
      if (!figure) return;
      this.#card(name).setCaption(caption);
      this.#card(name).chart.set(figure);
    };
    draw("audit", overlay, `How often ${whose} checks${band}`);
    draw("replies", repliesByLane, "For each task, as a mean of the latest");
    draw("results", resultsByLane, "");
    const key = ({ name, title, colour }) =>
      element("li", {}, element(`i.${name}`, { style: `color: ${colour}` }), title);
    const possible = results.filter(({ name }) => name !== "audited" || lanes.some(hasAudits));
    this.#legend.replaceChildren(...possible.map(key));
  }

  showOnly(names) {
    this.#shown = names.map((name) => this.#card(name));
    placeCards(this.node, this.#shown);
  }

  #card(name) {
    if (!this.#cards.has(name)) {
      const { playback, axis } = this;
      const about = playback.overview.lanes
        .flatMap(({ charts }) => charts)
        .find((one) => one.name === name);
      const own =
        name === "results"
          ? { chart: new ResultsByLane(playback, axis), legend: this.#legend }
          : { chart: new LineChart(playback, axis) };
      this.#cards.set(name, chartCard(playback, { ...about, ...own }));
    }
    return this.#cards.get(name);
  }

  show() {
    for (const { chart } of this.#shown) chart.show(this.playback.round);
  }
}
