// Links out of a lesson. In a frame, the lessons stay inside it, and other pages open a tab.
import { element } from "../widgets/dom.js";
import { linkTo } from "../widgets/published.js";

const isEmbed = () => document.documentElement.classList.contains("embed");

/** A link to a lesson, or to the list of them. Null if there is no such page to go to. */
export function lessonLink(selector, address, ...content) {
  const href = linkTo(isEmbed() ? `${address}?embed=1` : address);
  return href && element(selector, { href }, ...content);
}

/** The same for any other page, which may refuse to be framed. */
export function linkOut(selector, address, ...content) {
  const [href, isFramed] = [linkTo(address), isEmbed() || window.top !== window];
  return href && element(selector, { href, target: isFramed && "_blank" }, ...content);
}
