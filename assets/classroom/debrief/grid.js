// Who cheated and when: a row for each player, and a column for each round.
import { grouped } from "../../player/format.js";
import { element } from "../../widgets/dom.js";
import { card } from "./parts.js";

const FIRST_CELLS = 2500; // a large class's other rows wait until they are asked for
const FEWEST_FIRST_ROWS = 25;
// By the server's letters: a class name, a sign that needs no colour, and the words.
const MARKS = {
  W: ["worked", "●", "Worked"],
  C: ["cheated", "▲", "Cheated unseen"],
  X: ["caught", "✗", "Caught cheating"],
  S: ["silent", "–", "Chosen, but silent"],
  w: ["would-work", "○", "Not chosen, and picked Work"],
  c: ["would-cheat", "△", "Not chosen, and picked Cheat"],
  "-": ["idle", "·", "Not chosen, and made no move"],
  ".": ["idle", "~", "A bot moves only if it is chosen"],
};
const RESULTS = {
  audited: ["A", "Audited"],
  wrong: ["!", "Wrong result accepted"],
  unanswered: ["?", "No result"],
};

export function gridCard({ headline, rounds: happened, rows }, rounds) {
  const numbers = Array.from({ length: rounds }, (_, k) => k + 1);
  const heading = (text) => element("th", { scope: "col" }, text);
  const result = (round) => {
    const name = Object.keys(RESULTS).find((one) => happened[one].includes(round));
    return name ? cell(name, ...RESULTS[name]) : element("td");
  };
  const head = element(
    "thead",
    {},
    element("tr", {}, ["Round", ...numbers.map(String), "Score"].map(heading)),
    element(
      "tr",
      {},
      element("th", { scope: "row" }, "The master"),
      numbers.map(result),
      element("td"),
    ),
  );
  const first = Math.max(FEWEST_FIRST_ROWS, Math.floor(FIRST_CELLS / rounds));
  const body = element("tbody", {}, rows.slice(0, first).map(row));
  const showAll = () => {
    body.append(...rows.slice(first).map(row));
    more.remove();
    scroller.focus({ preventScroll: true });
  };
  const more = element(
    "button.button",
    { onclick: showAll },
    `Show all ${grouped(rows.length)} players`,
  );
  const scroller = element("div.table-scroll", { tabindex: 0 }, element("table", {}, head, body));
  const used = Object.keys(MARKS).filter((mark) => rows.some(({ marks }) => marks.includes(mark)));
  const keys = [
    ...used.map((mark) => MARKS[mark]),
    ...Object.keys(RESULTS)
      .filter((name) => happened[name].length)
      .map((name) => [name, ...RESULTS[name]]),
  ];
  const key = ([name, sign, words]) =>
    element("li", {}, element(`span.mark.${name}`, { "aria-hidden": "true" }, sign), words);
  const legend = element("ul.grid-key", {}, keys.map(key));
  return card(
    "grid",
    "Who cheated, and when?",
    headline,
    legend,
    scroller,
    rows.length > first && more,
  );
}

function row({ name, tag, score, marks }) {
  const cells = [...marks].map((mark) => (MARKS[mark] ? cell(...MARKS[mark]) : element("td")));
  const who = element("th", { scope: "row" }, name, tag && element("small", {}, ` ${tag}`));
  return element("tr", {}, who, cells, element("td", {}, score));
}

const cell = (name, sign, words) =>
  element(`td.mark.${name}`, { title: words, "aria-label": words }, sign);
