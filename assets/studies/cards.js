// Builds the parts of a card from the data that simcore/reports/cards.py describes.
import { element } from "../widgets/dom.js";

/** Text, or an element. `finish` is called on each element that is made. */
export function build(item, finish = () => {}) {
  if (typeof item === "string") return item;
  const [selector, attributes, children] = item;
  const made = element(
    selector,
    attributes,
    children.map((child) => build(child, finish)),
  );
  finish(made);
  return made;
}

export function cardSection({ key, plain, span }, ...parts) {
  return element(`section.${plain ? "heading" : "card"}.span-${span}`, { "data-card": key }, parts);
}
