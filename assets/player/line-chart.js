// A chart of a whole run, drawn once for each length of the time axis. Playing only slides a
// cover off it.
import { element, setAttribute, setStyle } from "../widgets/dom.js";
import { enlarged } from "../widgets/plotly.js";
import { Plotted } from "./plotted.js";
import { scalesOf, sketchAxes, sketchLines, sketchStarts } from "./sketch.js";

const HALF_STROKE = 1.5; // pixels, with the blur at its edge
const ON_PAPER = { height: 180, wide: 700, narrow: 345 }; // the widths of a page and of half of one

export class LineChart {
  #sketch = element("svg:svg.sketch", { preserveAspectRatio: "none" });
  #starts = element("svg:svg.starts", { preserveAspectRatio: "none" });
  #cover = element("div.cover");
  #area = element("div.plot-area");
  #labels = [];
  #size = { width: 0, height: 0 };
  #paperSize = null;
  #margin = 0;
  #removed = new AbortController();
  node = element("div.line-chart", { "aria-hidden": "true" });

  constructor(playback, axis) {
    Object.assign(this, { playback, axis, plotted: new Plotted(playback, this.node) });
    this.node.append(this.#sketch, this.plotted.node, this.#area, this.#starts);
    this.resizing = new ResizeObserver(([{ contentRect }]) => {
      this.#size = { width: Math.round(contentRect.width), height: Math.round(contentRect.height) };
      this.#draw();
    });
    this.resizing.observe(this.node);
    const { signal } = this.#removed;
    axis.addEventListener("change", () => this.#draw(), { signal });
    for (const name of ["beforeprint", "afterprint"]) {
      addEventListener(name, () => this.#fitPaper(name === "beforeprint"), { signal });
    }
  }

  set(figure) {
    this.figure = figure;
    this.#draw();
  }

  show(round) {
    if (!this.range) return;
    const percent = this.#percentAt(round);
    const margin = percent < 100 ? this.#margin : 1;
    setStyle(this.#cover, "transform", `translateX(calc(${percent.toFixed(3)}% + ${margin}px))`);
    for (const [label, from] of this.#labels) label.toggleAttribute("hidden", round < from);
    this.node.classList.toggle("unplayed", round === 0 || !this.figure.data.length);
  }

  remove() {
    this.resizing.disconnect();
    this.#removed.abort();
    this.plotted.remove();
  }

  /** The figure up to the current round, for a picture. */
  picture() {
    const { round } = this.playback;
    const data = this.figure.data.map((trace) => upTo(trace, round));
    const annotations = data
      .filter((trace) => trace.meta && trace.x.length)
      .map(({ x, y, meta }) => ({
        x: x[0],
        y: y[1],
        text: meta.label,
        showarrow: false,
        xanchor: "left",
      }));
    const layout = structuredClone(this.figure.layout);
    Object.assign(layout.xaxis, { range: [...this.axis.target], title: { text: "Round" } });
    return { data, layout: { ...layout, annotations } };
  }

  /** The lines' values at the rounds drawn so far, latest first, as [headings, rows]. */
  table() {
    const { round } = this.playback;
    const lines = this.figure.data.filter((trace) => trace.name && isLine(trace));
    const drawn = [...new Set([...lines.flatMap(({ x }) => x.filter((r) => r <= round)), round])];
    const valueAt = ({ x, y }, r) => y[x.findLastIndex((at) => at <= r)]?.toFixed(3) ?? "";
    const rows = drawn.sort((a, b) => b - a).map((r) => [r, ...lines.map((l) => valueAt(l, r))]);
    return [["Round", ...lines.map(({ name }) => plainText(name))], rows];
  }

  #percentAt(round) {
    const [first, last] = this.range;
    return Math.max(0, Math.min(100, (100 * (round - first)) / (last - first)));
  }

  /** A page that is laid out for printing tells no observer of its sizes. */
  #fitPaper(isPrinting) {
    const isAlone = this.node.matches('[data-count="1"]:not(.comparing .lane *) *');
    const { height, wide, narrow } = ON_PAPER;
    this.#paperSize = isPrinting ? { width: isAlone ? wide : narrow, height } : null;
    this.#draw();
  }

  #draw() {
    const { width, height } = this.#paperSize ?? this.#size;
    if (!this.figure || !width || !height) return this.plotted.set(null);
    const { data } = this.figure;
    const xaxis = { ...this.figure.layout.xaxis, range: (this.range = this.axis.range) };
    const layout = { ...enlarged(this.figure.layout), xaxis, width, height };
    // With a view box and an area in percent, the chart also fits a printed page.
    for (const svg of [this.#sketch, this.#starts]) {
      setAttribute(svg, "viewBox", `0 0 ${width} ${height}`);
    }
    setStyle(this.node, "--shape", `${width} / ${height}`);
    this.#sketch.replaceChildren(sketchAxes(layout, this.axis.target), sketchLines(data, layout));
    this.#starts.replaceChildren(sketchStarts(data, layout));
    this.#placeCover(layout);
    this.plotted.set(this.axis.isMoving || this.#paperSize ? null : { data, layout });
    this.show(this.playback.round);
  }

  #placeCover(layout) {
    const { margin, width, height, yaxis, meta } = layout;
    const [{ across, down, y }, [first, last]] = [scalesOf(layout), this.range];
    // Show all of this round's strokes, unless that would show some of the next round's.
    this.#margin = Math.min(1, across / (last - first) - HALF_STROKE).toFixed(2);
    const gridline = (value) => element("i", { style: `top: ${(100 * y(value)) / down}%` });
    this.#cover.replaceChildren(...yaxis.tickvals.map(gridline));
    this.#labels = this.figure.data
      .filter(({ meta, x }) => meta && x[0] >= first && x[0] <= last)
      .map(({ meta, x }) => [milestone(meta.label, this.#percentAt(x[0])), x[0]]);
    const edges = [margin.t / height, margin.r / width, margin.b / height, margin.l / width];
    this.#area.style.inset = edges.map((edge) => `${100 * edge}%`).join(" ");
    const note = element("p.at-first", {}, element("span", {}, meta.atFirst));
    this.#area.replaceChildren(this.#cover, note, ...this.#labels.map(([label]) => label));
  }
}

/** The label begins at its round, and moves left as far as it must to fit. */
function milestone(text, percent) {
  const spacer = element("i", { style: `flex-basis: ${percent}%` });
  return element("div.milestone-row", {}, spacer, element("span.milestone", {}, text));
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
