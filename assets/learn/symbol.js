// The paper's symbols.
import { element } from "../widgets/dom.js";

const LIFTED = { _: "sub", "^": "sup" };

/** A symbol written as `p_A^min`, with its subscripts and superscripts. */
export function symbolOf(symbol) {
  const marked = symbol
    .split(/([_^][A-Za-z]+)/)
    .map((part) => (part[0] in LIFTED ? element(LIFTED[part[0]], {}, part.slice(1)) : part));
  return element("span.symbol", {}, marked);
}
