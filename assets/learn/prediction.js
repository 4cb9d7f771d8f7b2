// A step's question, and the answer that follows its run.
import { withSubscripts } from "../player/format.js";
import { element } from "../widgets/dom.js";

export const paragraphs = (text) =>
  text.split("\n\n").map((part) => element("p", {}, withSubscripts(part)));

export class Prediction {
  outcome = element("div.outcome", { role: "status" });
  #step;
  #work;
  #place; // among the lesson's questions
  #choices;
  #isRun = false;

  constructor(steps, index, work) {
    const step = steps[index];
    [this.#step, this.#work] = [step, work];
    this.#place = steps.slice(0, index).filter(({ question }) => question).length;
    const radio = (onchange) => element("input", { type: "radio", name: "prediction", onchange });
    this.#choices = step.choices.map((_, k) => radio(() => work.predict(this.#place, k)));
    const labels = this.#choices.map((choice, k) =>
      element("label", {}, choice, element("span", {}, withSubscripts(step.choices[k]))),
    );
    this.question =
      Boolean(step.question) &&
      element("fieldset", {}, element("legend", {}, withSubscripts(step.question)), labels);
    this.show();
  }

  get isShown() {
    return this.#step.question ? Boolean(this.#work.now.shown[this.#place]) : this.#isRun;
  }

  /** Give the answer. From then on the prediction stays as it is, made or not. */
  reveal() {
    this.#isRun = true;
    if (this.#step.question) this.#work.noteShown(this.#place);
    this.show();
  }

  show() {
    const { question, choices, answer, why } = this.#step;
    const [guess, { isShown }] = [this.#work.now.predictions[this.#place], this];
    this.#choices.forEach((radio, k) => ([radio.checked, radio.disabled] = [k === guess, isShown]));
    if (!isShown) return this.outcome.replaceChildren();
    if (this.outcome.firstChild) return;
    const verdict = guess === answer ? "You predicted it" : `The answer: ${choices[answer]}`;
    this.outcome.append(element("h3", {}, question ? verdict : "Why"), ...paragraphs(why));
  }
}
