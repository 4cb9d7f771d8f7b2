// The live views of a lane. To add one, add it here and give it a figure in playback/overview.py.
import { Bars } from "./bars.js";
import { LineChart } from "./line-chart.js";

const lines = (playback) => new LineChart(playback);

export const LANE_CHARTS = [
  {
    name: "audit",
    title: "Audit probability p_A",
    make: lines,
    caption: (lane, { bandCaption }) =>
      bandCaption ? `Band: ${bandCaption}` : "The dashed line is its floor",
  },
  {
    name: "reputation",
    title: "Reputation",
    make: (playback, lane) => new Bars(playback, lane),
    caption: () => "Responsiveness × truthfulness. Click a worker",
  },
  {
    name: "cheating",
    title: "Cheating probability p_C",
    make: lines,
    caption: (lane) => lane.cheatingCaption,
    secret: "The master cannot see how likely anyone is to cheat.",
  },
  {
    name: "results",
    title: "Results",
    make: lines,
    caption: () => "Share correct so far, and each round",
    secret: "Without an audit, the master never learns whether a result was right.",
  },
];
