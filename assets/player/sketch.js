// Draws a live chart's figure as plain SVG, which is ready long before Plotly is.
// It knows the strokes in simcore/figures/traces.py, and puts them where Plotly will.
import { element } from "../widgets/dom.js";
import { grouped } from "./format.js";

// In line widths, as Plotly has them.
const DASHES = { dot: [1, 1], dash: [3, 3], dashdot: [3, 1, 1, 1] };
const THINNEST_DASH = 3;
const ROOM_FOR_A_TICK = 70; // pixels

/** Where a chart of that size puts rounds and values, in pixels from its plot area's corner. */
export function scalesOf({ width, height, margin, xaxis, yaxis }) {
  const [across, down] = [width - margin.l - margin.r, height - margin.t - margin.b];
  const [[first, last], [bottom, top]] = [xaxis.range, yaxis.range];
  return {
    across,
    down,
    x: (round) => (across * (round - first)) / (last - first),
    y: (value) => (down * (top - value)) / (top - bottom),
  };
}

/** The grid and the labels. The ticks are those that suit the `settled` range. */
export function sketchAxes(layout, settled) {
  const { margin, xaxis, yaxis, font } = layout;
  const { across, down, x, y } = scalesOf(layout);
  const label = (text, attributes) => element("svg:text", attributes, text);
  const rounds = ticksOf(settled, across).filter((round) => round <= xaxis.range[1]);
  return element(
    "svg:g",
    { transform: `translate(${margin.l} ${margin.t})`, "font-size": font.size },
    element("svg:path.grid", { d: yaxis.tickvals.map((v) => `M0 ${y(v)}h${across}`).join("") }),
    yaxis.tickvals.map((value, k) =>
      label(yaxis.ticktext[k], { x: -5, y: y(value), dy: "0.35em", "text-anchor": "end" }),
    ),
    rounds.map((round) =>
      label(grouped(round), { x: x(round), y: down, dy: "1.3em", "text-anchor": "middle" }),
    ),
    label("Round", { x: -11, y: down, dy: "1.3em", "text-anchor": "end" }),
  );
}

export function sketchLines(traces, layout) {
  const scales = scalesOf(layout);
  const strokes = traces.map((trace, k) => {
    if (trace.fill) return areaBetween(traces[k - 1], trace, scales);
    const { color, width, dash } = trace.line;
    return element("svg:path", {
      d: pathOf(trace, scales, layout.xaxis.range),
      fill: "none",
      stroke: color,
      "stroke-width": width,
      "stroke-dasharray": DASHES[dash]?.map((n) => n * Math.max(width, THINNEST_DASH)).join(),
    });
  });
  const area = {
    x: layout.margin.l,
    y: layout.margin.t,
    width: scales.across,
    height: scales.down,
  };
  return element("svg:svg.lines", area, strokes);
}

/** A dot where each line begins, so that a chart has something to show before the first round. */
export function sketchStarts(traces, layout) {
  const { y } = scalesOf(layout);
  const starts = traces.filter((t) => t.line.shape === "hv" && t.x[0] === 0 && t.y[0] !== null);
  const dot = ({ line, y: [value] }) =>
    element("svg:circle", { cy: y(value), r: 2 + line.width, fill: line.color });
  const transform = `translate(${layout.margin.l} ${layout.margin.t})`;
  return element("svg:g", { transform }, starts.map(dot));
}

function ticksOf([first, last], across) {
  const least = Math.max(1, ((last - first) * ROOM_FOR_A_TICK) / across);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((times) => times * power).find((size) => size >= least);
  const [from, to] = [Math.ceil(first / step), Math.floor(last / step)];
  return Array.from({ length: to - from + 1 }, (_, k) => (from + k) * step);
}

/** A null breaks the line. Points beyond the range's neighbours are left out. */
function pathOf({ x: rounds, y: values, line }, { x, y }, [first, last]) {
  let [path, isJoined] = ["", false];
  for (let k = 0; k < rounds.length && !(rounds[k - 1] > last); k += 1) {
    const [round, next] = [rounds[k], rounds[k + 1] ?? rounds[k]];
    if (round === null || values[k] === null || next < first) {
      isJoined = false;
      continue;
    }
    const [across, down] = [x(round).toFixed(1), y(values[k]).toFixed(1)];
    if (isJoined && line.shape === "hv") path += `H${across}V${down}`;
    else path += `${isJoined ? "L" : "M"}${across} ${down}`;
    isJoined = true;
  }
  return path;
}

function areaBetween(low, high, { x, y }) {
  const edge = (trace) => trace.x.map((round, k) => `${x(round)},${y(trace.y[k])}`);
  const points = [...edge(low), ...edge(high).reverse()].join(" ");
  return element("svg:polygon", { points, fill: high.fillcolor });
}
