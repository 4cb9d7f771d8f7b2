// A chart's frame: its title, and the way to its table and pictures.
import { openDialog } from "../widgets/dialog.js";
import { element, icon, saveFile, setText, table } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { loadPlotly } from "../widgets/plotly.js";
import { grouped, literal, withSubscripts } from "./format.js";

const MOST_ROWS = 200;

/**
 * `chart` has a `node`, a `table()` and a `picture()`, and may have a `heading()` of its own.
 * A `secret` is hidden from the master.
 */
export function chartCard(playback, { name, title, chart, secret, legend }) {
  const [heading, caption] = [element("h2"), element("span.caption")];
  const [usual, shown] = [{ title, caption: "" }, {}];
  const tools = element(
    "button.quiet.tools",
    {
      title: "Table, PNG and SVG",
      onclick: () => showData(playback, { name, title: shown.title, chart }, caption.textContent),
    },
    icon("table"),
  );
  const node = element(
    `section.card.chart.${name}`,
    { "data-chart": name, "data-testid": `chart-${name}`, "data-secret": Boolean(secret) },
    element("div.chart-head", {}, heading, caption, tools),
    legend,
    chart.node,
    secret && element("p.veil", {}, secret),
  );

  function setWords(words) {
    setText(caption, words.caption);
    if (words.title === shown.title) return;
    shown.title = words.title;
    heading.replaceChildren(...withSubscripts(words.title));
    tools.setAttribute("aria-label", `${words.title}: table and pictures`);
  }

  function show(round) {
    chart.show(round);
    if (chart.heading) setWords(chart.heading() ?? usual);
  }

  function setCaption(text) {
    usual.caption = text;
    setWords(chart.heading?.() ?? usual);
  }

  setWords(usual);
  return { name, node, chart, show, setCaption };
}

function showData(playback, { name, title, chart }, caption) {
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
    caption && element("p.muted", {}, `${caption.replace(/\.$/, "")}.`),
    element("p.row", {}, download("png"), download("svg")),
    shortTable(...chart.table()),
  );
}

function shortTable(headings, rows) {
  if (rows.length <= MOST_ROWS) return table(headings, rows);
  const all = element(
    "button.button",
    { onclick: () => cut.replaceChildren(table(headings, rows)) },
    "Show them all",
  );
  const said = `These are the first ${MOST_ROWS} of ${grouped(rows.length)} rows.`;
  const first = table(headings, rows.slice(0, MOST_ROWS));
  const cut = element("div", {}, first, element("p.row", {}, said, all));
  return cut;
}

async function savePicture(chart, heading, name, format) {
  if (!window.Plotly) announce("Getting the picture ready…", { stays: true });
  try {
    await loadPlotly();
    announce("");
  } catch (error) {
    return announce(error.message);
  }
  const { data, layout } = chart.picture();
  const framed = {
    ...layout,
    title: { text: literal(heading), x: 0.02 },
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
