// A chart's frame: its title, and the way to its table and pictures.
import { openDialog } from "../widgets/dialog.js";
import { element, icon, saveFile, table } from "../widgets/dom.js";
import { withSubscripts } from "./format.js";
import { loadPlotly } from "../widgets/plotly.js";

/** `chart` has a `node`, a `table()` and a `picture()`. A `secret` is hidden from the master. */
export function chartCard(playback, { name, title, chart, secret }) {
  const caption = element("span.caption");
  const tools = element(
    "button.quiet.tools",
    {
      "aria-label": `${title}: table and pictures`,
      title: "Table, PNG and SVG",
      onclick: () => showData(playback, name, title, chart),
    },
    icon("table"),
  );
  const node = element(
    `section.card.chart.${name}`,
    { "data-chart": name, "data-secret": Boolean(secret) },
    element("div.chart-head", {}, element("h2", {}, withSubscripts(title)), caption, tools),
    chart.node,
    secret && element("p.veil", {}, secret),
  );
  const setCaption = (text) => Object.assign(caption, { textContent: text, title: text });
  return { node, chart, setCaption };
}

function showData(playback, name, title, chart) {
  playback.pause();
  const heading = `${title.replace(/ p_\w$/, "")} at round ${playback.round}`;
  const download = (format) =>
    element(
      "button.button",
      { onclick: () => savePicture(chart, heading, `${name}-round-${playback.round}`, format) },
      `Download ${format.toUpperCase()}`,
    );
  openDialog(
    heading,
    element("p.row", {}, download("png"), download("svg")),
    table(...chart.table()),
  );
}

async function savePicture(chart, heading, name, format) {
  await loadPlotly();
  const { data, layout } = chart.picture();
  const framed = {
    ...layout,
    title: { text: heading, x: 0.02 },
    paper_bgcolor: "#fff",
    showlegend: true,
    legend: { orientation: "v", x: 1.02, y: 1, yanchor: "top" },
    margin: { l: 90, r: 20, t: 50, b: 50 },
  };
  const options = { format, width: 960, height: 480, scale: format === "png" ? 2 : 1 };
  saveFile(
    await window.Plotly.toImage({ data, layout: framed }, options),
    `trustpool-${name}.${format}`,
  );
}
