// The list of lessons, and the glossary.
import { element } from "../widgets/dom.js";
import { isPublished } from "../widgets/published.js";
import { lessonLink, linkOut } from "./links.js";
import { symbolOf } from "./symbol.js";

const LEAD =
  "A master hands tasks to strangers, some of whom cheat. How can it end up always right while " +
  "hardly ever checking? In each lesson you predict, run, and see why.";

export function start({ lessons, problems, glossary, others }, page) {
  const headings = ["Our word", "Symbol", "Meaning"].map((t) => element("th", { scope: "col" }, t));
  const terms = element(
    "table.plain",
    {},
    element("thead", {}, element("tr", {}, headings)),
    element("tbody", {}, glossary.map(termRow)),
  );
  page.replaceChildren(
    element(
      "div.contents",
      {},
      element("h1", {}, "Learn the mechanism"),
      element("p.lead", {}, LEAD),
      problems.map((problem) => element("p.caution", {}, `A lesson was left out. ${problem}`)),
      element("ol.lessons", {}, lessons.map(lessonCard)),
      others?.length > 0 && [
        element("h2", {}, "Runs and results"),
        element("ul.lessons", {}, others.map(otherCard)),
      ],
      element("h2", { id: "glossary" }, "Glossary: our words and the paper's symbols"),
      element("div.card.glossary", {}, terms),
      !isPublished &&
        element("p", {}, "For lecturers: ", linkOut("a", "/mark", "mark what was handed in"), "."),
    ),
  );
}

function lessonCard({ title, summary, address, number }) {
  const words = [element("h2", {}, title), element("p", {}, summary)];
  return element("li", { value: number }, lessonLink("a.card", address, words));
}

/** One of a published course's other pages. */
function otherCard({ title, summary, url }) {
  const words = [element("h2", {}, title), element("p", {}, summary)];
  return element("li", {}, element("a.card", { href: url }, words));
}

function termRow({ word, symbol, meaning }) {
  return element(
    "tr",
    {},
    element("th", { scope: "row" }, word),
    element("td", {}, symbolOf(symbol)),
    element("td", {}, meaning),
  );
}
