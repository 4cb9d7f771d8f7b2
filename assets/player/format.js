// How the player writes numbers and symbols.
import { element } from "../widgets/dom.js";

const GROUPED = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });

export const grouped = (value) => GROUPED.format(value);

export const twoPlaces = (value) => (value > 0 && value < 0.005 ? "<.01" : value.toFixed(2));

/** Text in which `p_A` and the like get their subscripts, as nodes. */
export function withSubscripts(text) {
  return text
    .split(/(?<=(?:\bp|α|ρ|\bW[BPC]))_([A-Za-z]{1,2})(?![A-Za-z])/)
    .map((part, index) => (index % 2 ? element("sub", {}, part) : part));
}
