// A class's marks, as the server's tables of plain text.
import { counted } from "../player/format.js";
import { element, saveFile, table } from "../widgets/dom.js";

const NOTHING = "There is no line to mark. A student's line begins with “Trustpool v1 /”.";

export function resultsOf({ tables, notes, csv }) {
  const mark = /\P{ASCII}/u.test(csv) ? "\ufeff" : ""; // or Excel would misread the names
  const save = () => saveFile(new Blob([mark, csv], { type: "text/csv" }), "marks.csv");
  const students = tables[0]?.rows.length;
  const summary = students
    ? [
        element("h2", { tabindex: -1 }, `${counted(students, "student")} handed in`),
        element("button.button", { onclick: save }, "Download CSV"),
      ]
    : element("h2", { tabindex: -1 }, NOTHING);
  const cards = [...(notes.length ? [notesCard(notes)] : []), ...tables.map(tableCard)];
  return [element("div.row.summary", {}, summary), ...cards];
}

function notesCard(notes) {
  const items = notes.map((note) => element("li", {}, note));
  return element(
    "section.card.notes",
    {},
    element("h3", {}, `${counted(notes.length, "thing")} to look at`),
    element("ul.table-scroll", { tabindex: 0 }, items),
  );
}

function tableCard({ title, headings, rows, method, names }) {
  const grid = table(headings, rows);
  for (const cell of grid.querySelectorAll(`tr > :nth-child(n + ${names + 1})`)) {
    cell.classList.add("figure");
  }
  const words = [element("h3", {}, title), element("p.muted", {}, method)];
  return element("section.card", {}, words, grid);
}
