// What the debrief's cards are made of.
import { element } from "../../widgets/dom.js";

/** A question, its answer in one sentence, and the evidence. */
export function card(name, question, answer, ...evidence) {
  const head = [element("h2", {}, question), element("p.answer", {}, answer)];
  return element(`section.card.debrief-${name}`, {}, head, ...evidence);
}

export const paragraphs = (sentences) => sentences.map((text) => element("p", {}, text));

export const note = (text) => (text ? element("p.note", {}, text) : null);
