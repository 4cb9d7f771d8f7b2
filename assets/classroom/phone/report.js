// What the phone has to say: the rules at first, then each round's result, and then the end.
import { element, setAttribute } from "../../widgets/dom.js";

const PREMISE =
  "You are a worker. In each round you choose to work or to cheat, and then the master chooses " +
  "who gets its task.";
const SILENCE = "If you make no move, you are silent, and the master may count that against you.";

export class Report {
  #shown = "";
  #told = element("div", { role: "status" });
  // It changes when others join or leave, which is not worth reading the whole report out again.
  #outlook = element("p.outlook", { hidden: true });
  node = element("section.card.report", {}, this.#told, this.#outlook);

  show(view) {
    const { outlook = "", ...words } = wordsFor(view);
    if (this.#outlook.textContent !== outlook) this.#outlook.textContent = outlook;
    this.#outlook.hidden = !outlook;
    const shown = JSON.stringify(words);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const { fate = "", when, headline, facts, reasons } = words;
    const fact = ([name, value]) =>
      element("div", {}, element("dt", {}, name), element("dd", {}, value));
    const parts = [
      when && element("p.when", {}, when),
      element("h2", {}, headline),
      facts && element("dl", {}, facts.map(fact)),
      ...reasons.map((reason) => element("p", {}, reason)),
    ];
    setAttribute(this.node, "data-fate", fate);
    this.#told.replaceChildren(...parts.filter(Boolean));
    this.node.parentNode?.scrollTo(0, 0);
  }
}

function wordsFor({ phase, round, isRemoved, report, ending, stakes, isOpen }) {
  if (isRemoved) return { headline: "The lecturer has removed you from this class.", reasons: [] };
  if (phase === "finished") {
    const [headline, ...reasons] = ending ?? ["The game is over."];
    const debrief = "The lecturer's screen now shows who cheated, and whether it paid.";
    const when = "This class has finished";
    return { when, headline, reasons: round ? [...reasons, debrief] : reasons };
  }
  if (report)
    return {
      when: `Round ${round}`,
      ...report,
      reasons: [report.reasons.join(" ")],
      outlook: isOpen ? report.outlook : "",
    };
  if (round) return { when: `Round ${round}`, headline: "Your result is on its way…", reasons: [] };
  const headline = phase === "lobby" ? "You are in." : "The game has begun.";
  return { headline, reasons: [PREMISE, stakes.reward, SILENCE] };
}
