// The end of a lesson: how the student did, and the line to hand in.
import { copy } from "../widgets/clipboard.js";
import { element } from "../widgets/dom.js";
import { checkEntry } from "./fields.js";
import { cleanName, LONGEST_NAME, writeLine } from "./line.js";

const TRUST =
  "A prediction can be copied or tried again, so it is taken on trust. Only a challenge's score " +
  "is checked, by playing your entry again.";
const ALL_HANDED_IN = "Your line also holds the predictions whose answers you have not seen.";
const ELSEWHERE =
  "Your predictions are in your course's own tab. Put your best entry there, and hand in its line.";
const NOT_KEPT = "This browser cannot keep your work here, so copy your line before you leave.";

export class Ending {
  #lesson;
  #work;
  #entry;
  #results = element("div");
  #name = element("input.typed", {
    id: "student-name",
    autocomplete: "off",
    maxlength: LONGEST_NAME,
    oninput: () => this.#rename(),
  });
  #line = element("p.command", { "data-testid": "hand-in-line", translate: "no" });
  #copy = element("button.button.primary", { onclick: () => this.#copyLine() }, "Copy");
  #handing = element(
    "div",
    {},
    this.#line,
    element("div.row", {}, this.#copy, "Then paste it where you hand in work."),
  );
  #obstacle = element("p.muted");
  #notKept = element("p.caution", {}, NOT_KEPT);
  heading = element("summary", {}, element("h2", {}, "Results and handing in"));
  node = element(
    "details.ending",
    {},
    this.heading,
    this.#results,
    element("label", { for: "student-name" }, "Your name or student number"),
    this.#name,
    this.#obstacle,
    this.#handing,
    this.#notKept,
    element("p.muted", {}, TRUST),
  );

  /** `entry` is null unless the lesson has a challenge. */
  constructor(lesson, work, entry) {
    [this.#lesson, this.#work, this.#entry] = [lesson, work, entry];
    // A published course sends its students here only for a score.
    if (new URLSearchParams(location.search).get("from") === "course") {
      this.node.replaceChildren(this.heading, element("p", {}, ELSEWHERE));
    }
    work.addEventListener("change", () => this.#show());
    work.addEventListener("afresh", () => (this.node.open = false));
    entry?.addEventListener("score", () => {
      this.#show();
      this.node.open ||= Boolean(entry.verdict);
    });
    this.#show();
  }

  #rename() {
    const hadNoLine = this.#handing.hidden;
    this.#work.setName(this.#name.value);
    if (hadNoLine) this.#handing.scrollIntoView({ block: "nearest" });
  }

  #copyLine() {
    copy(this.#line.textContent, "Your line is copied. Paste it where you hand in work.");
  }

  #show() {
    const { slug, version, steps, challenge } = this.#lesson;
    const [{ predictions, shown, entry }, { name }] = [this.#work.now, this.#work];
    const questions = steps
      .filter((step) => step.question)
      .map((step, k) => ({ step, choice: predictions[k] ?? null, isShown: shown[k] }));
    const { values, errors } = checkEntry(challenge?.fields ?? [], entry);
    const [error] = Object.values(errors);
    this.#results.replaceChildren(
      ...predictionResults(questions),
      challenge && !error ? element("p", {}, this.#entryInWords(values)) : "",
    );
    if (this.#name.value !== name) this.#name.value = name;
    const unnamed = cleanName(name) ? "" : "Give one, and you get a line to hand in.";
    this.#obstacle.textContent = error ? "Mend your entry above to get your line." : unnamed;
    this.#obstacle.hidden = !(this.#handing.hidden = Boolean(error || unnamed));
    const chosen = questions.map(({ choice }) => choice);
    this.#line.textContent = writeLine({ name, slug, version, predictions: chosen, values });
    this.#notKept.hidden = this.#work.isKept;
  }

  #entryInWords(values) {
    if (!Object.keys(values).length) return "You have no entry for the challenge yet.";
    const { verdict } = this.#entry;
    const score = verdict ? `Its score says “${verdict}”.` : "It is not scored yet.";
    return `Your entry for the challenge is what the form holds now. ${score}`;
  }
}

const isRight = ({ step, choice, isShown }) => isShown && choice === step.answer;

function outcomeOf(question) {
  const { choice, isShown } = question;
  const open = choice === null ? "not done yet" : "not run to its end yet";
  if (!isShown) return element("span.muted", {}, open);
  if (choice === null) return element("span.muted", {}, "no prediction");
  return isRight(question) ? element("b.met", {}, "right") : element("b.error", {}, "wrong");
}

function predictionResults(questions) {
  if (!questions.length) return [];
  const waits = questions.some(({ choice, isShown }) => choice !== null && !isShown);
  const right = questions.filter(isRight).length;
  const total = `You have ${right} of ${questions.length} right${waits ? " so far" : ""}.`;
  const line = (question) => element("li", {}, `${question.step.title}: `, outcomeOf(question));
  return [
    element("p", {}, element("b", {}, total), waits && ` ${ALL_HANDED_IN}`),
    element("ul", {}, questions.map(line)),
  ];
}
