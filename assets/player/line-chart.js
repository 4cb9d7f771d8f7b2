// A Plotly chart of a whole run, drawn once. Playing only slides a cover off it.
import { element, setStyle } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { queueDrawing } from "../widgets/plotly.js";

const MOST_TABLE_ROWS = 200;
const HALF_STROKE = 1.5; // pixels, with the blur at its edge

export class LineChart {
  #plot = element("div.plot", { "aria-hidden": "true" });
  #cover = element("div.cover");
  #area = element("div.plot-area");
  #labels = [];
  #queued = false;
  #size = "";
  #margin = 0;
  node = element("div.line-chart", {}, this.#plot, this.#area);

  constructor(playback) {
    this.playback = playback;
    this.resizing = new ResizeObserver(
      () => this.#size !== this.#currentSize() && this.#drawSoon(),
    );
    this.resizing.observe(this.node);
  }

  set(figure) {
    this.figure = figure;
    this.#drawSoon();
  }

  show(round) {
    if (!this.range) return;
    const percent = this.#percentAt(round);
    const margin = percent < 100 ? this.#margin : 1;
    setStyle(this.#cover, "transform", `translateX(calc(${percent.toFixed(3)}% + ${margin}px))`);
    for (const [label, from] of this.#labels) label.toggleAttribute("hidden", round < from);
  }

  remove() {
    this.resizing.disconnect();
    this.figure = null;
    window.Plotly?.purge(this.#plot);
  }

  /** The figure up to the current round, for a picture. */
  picture() {
    const { round } = this.playback;
    const data = this.figure.data.map((trace) => upTo(trace, round));
    const annotations = data
      .filter((trace) => trace.meta && trace.x.length)
      .map(({ x, meta }) => ({
        x: x[0],
        y: 1,
        text: meta.label,
        showarrow: false,
        xanchor: "left",
      }));
    const xaxis = { ...this.#layout().xaxis, title: { text: "Round" } };
    return { data, layout: { ...this.#layout(), xaxis, annotations } };
  }

  /** The lines' values at the rounds drawn so far, as [headings, rows]. */
  table() {
    const { round } = this.playback;
    const lines = this.figure.data.filter((trace) => trace.name && isLine(trace));
    const drawn = [...new Set([...lines.flatMap(({ x }) => x.filter((r) => r <= round)), round])];
    const every = Math.ceil(drawn.length / MOST_TABLE_ROWS);
    const rounds = drawn.sort((a, b) => b - a).filter((_, index) => index % every === 0);
    const valueAt = ({ x, y }, r) => y[x.findLastIndex((at) => at <= r)]?.toFixed(3) ?? "";
    const names = lines.map(({ name }) => plainText(name));
    return [["Round", ...names], rounds.map((r) => [r, ...lines.map((line) => valueAt(line, r))])];
  }

  #currentSize() {
    return `${this.node.clientWidth} ${this.node.clientHeight}`;
  }

  #percentAt(round) {
    const [first, last] = this.range;
    return Math.max(0, Math.min(100, (100 * (round - first)) / (last - first)));
  }

  #layout() {
    const layout = structuredClone(this.figure.layout); // Plotly writes to what it is given
    if (this.playback.window) layout.xaxis.range = [...this.playback.window];
    return layout;
  }

  #drawSoon() {
    if (this.#queued) return;
    this.#queued = true;
    queueDrawing(() => {
      this.#queued = false;
      return this.figure && this.node.clientWidth && this.#draw();
    }).catch((error) => announce(error.message, { stays: true }));
  }

  async #draw() {
    const isNew = !this.#plot.data;
    this.#size = this.#currentSize();
    const layout = {
      ...enlarged(this.#layout()),
      width: this.node.clientWidth,
      height: this.node.clientHeight,
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger must scroll
    };
    const config = { ...this.playback.overview.config, responsive: false, doubleClick: false };
    this.#placeCover(layout);
    await window.Plotly.react(this.#plot, this.figure.data, layout, config);
    if (isNew) this.#listen();
  }

  #placeCover({ margin, width, xaxis, yaxis }) {
    this.range = [...xaxis.range];
    const room = width - margin.l - margin.r;
    // Show all of this round's strokes, unless that would show some of the next round's.
    this.#margin = Math.min(1, room / (this.range[1] - this.range[0]) - HALF_STROKE).toFixed(2);
    const [bottom, top] = yaxis.range;
    const gridline = (y) => element("i", { style: `top: ${(100 * (top - y)) / (top - bottom)}%` });
    this.#cover.replaceChildren(...yaxis.tickvals.map(gridline));
    this.#labels = this.figure.data
      .filter(({ meta, x }) => meta && x[0] >= this.range[0] && x[0] <= this.range[1])
      .map(({ meta, x }) => [element("span.milestone", {}, meta.label), x[0]]);
    this.#area.style.inset = `${margin.t}px ${margin.r}px ${margin.b}px ${margin.l}px`;
    this.#area.replaceChildren(this.#cover, ...this.#labels.map(([label]) => label));
    for (const [label, round] of this.#labels) {
      const [at, size] = [(room * this.#percentAt(round)) / 100, label.offsetWidth + 6];
      label.style.left = `${at + size <= room ? at : Math.max(0, at - size)}px`;
    }
    this.show(this.playback.round);
  }

  #listen() {
    this.#plot.on("plotly_hover", ({ points }) => {
      if (points.some(({ x }) => x > this.playback.round)) window.Plotly.Fx.unhover(this.#plot);
    });
    this.#plot.on("plotly_doubleclick", () => this.playback.zoom(null));
    this.#plot.on("plotly_relayout", (change) => {
      if (!("xaxis.range[0]" in change || "xaxis.range[1]" in change)) return;
      const [first, last] = this.#plot.layout.xaxis.range;
      const end = Math.min(Math.ceil(Math.max(last, first + 5)), this.playback.overview.rounds);
      this.playback.zoom([Math.max(0, Math.min(Math.floor(first), end - 5)), end]);
    });
  }
}

/** Plotly counts in pixels, so its text and margins follow the page's type size by hand. */
function enlarged(layout) {
  const scale = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  const margin = Object.entries(layout.margin).map(([side, size]) => [
    side,
    Math.round(size * scale),
  ]);
  const font = { size: layout.template.layout.font.size * scale };
  return { ...layout, font, margin: Object.fromEntries(margin) };
}

const isLine = (trace) => !trace.x.includes(null) && trace.x.length > 0;

const plainText = (markup) => new DOMParser().parseFromString(markup, "text/html").body.textContent;

function upTo(trace, round) {
  const future = trace.x.findIndex((x) => x > round);
  if (future < 0) return trace;
  const [x, y] = [trace.x.slice(0, future), trace.y.slice(0, future)];
  const goesOn = isLine(trace) && future > 0;
  return goesOn ? { ...trace, x: [...x, round], y: [...y, y.at(-1)] } : { ...trace, x, y };
}
