// Shows a finished study with no server, from the data that app/studies/standalone.py describes.
import { urlOf } from "../widgets/address.js";
import { copy } from "../widgets/clipboard.js";
import { element, saveFile } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { ROOT } from "../widgets/server.js";
import { Board } from "./board.js";

/** Runs open on the Trustpool at `report.site`. With no site, their links are plain text. */
export function show(report, parent = document.body) {
  const { title, site, csv, base, config } = report;
  const [top, cards] = [element("div.study-answer"), element("div.cards")];
  const head = element("header.study-head", {}, element("h1", {}, title));
  const tag = parent === document.body ? "main" : "div";
  parent.append(element(`${tag}.report`, {}, head, top, methodCard(report), cards));
  const onSite = (address) => `${site}/${urlOf(address).slice(ROOT.length)}`;
  const board = new Board(top, cards, () => save(csv), onSite);
  board.show({ cards: report.cards.map((card) => workingCard(card, report)), base, config });
  return board.drawCharts().catch((error) => announce(error.message));
}

/** As a page of a published course. */
export const start = (report, page) => show(report, page);

const save = ({ name, text }) => saveFile(new Blob([text], { type: "text/plain" }), name);

function methodCard({ method, command, aboutCommand, csv, scenarios }) {
  const button = (label, onclick) => element("button.button", { onclick }, label);
  return element(
    "section.card.report-method",
    { "data-testid": "method" },
    element("h2", {}, "Method"),
    element("p", {}, method),
    element("pre.command", { tabindex: 0 }, command),
    Boolean(aboutCommand) && element("p", {}, aboutCommand),
    element(
      "div.row",
      {},
      button("Copy the command", () => copy(command, "The command is copied.")),
      csv && button("Download CSV", () => save(csv)),
      scenarios.map((file) => button(`Download ${file.name}`, () => save(file))),
    ),
  );
}

/** The card, without whatever would do nothing in this report. */
function workingCard(card, report) {
  const working = (items) => items.flatMap((item) => workingPart(item, report));
  const { figure, table } = card;
  const inert = (trace) => ({ ...trace, customdata: undefined });
  return {
    ...card,
    lead: working(card.lead),
    notes: working(card.notes),
    table: table && working([table])[0],
    figure: figure && !report.site ? { ...figure, data: figure.data.map(inert) } : figure,
  };
}

function workingPart(item, report) {
  if (typeof item === "string") return [item];
  const [selector, attributes, children] = item;
  if ("data-needs-site" in attributes && !report.site) return [];
  if ("data-csv" in attributes && !report.csv) return [];
  const inner = children.flatMap((child) => workingPart(child, report));
  const isLink = "data-run" in attributes || "data-address" in attributes;
  if (isLink && !report.site) return [[selector.replace(/^a/, "span"), {}, inner]];
  return [[selector, attributes, inner]];
}
