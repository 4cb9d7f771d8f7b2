// How the player writes numbers and symbols.
import { element } from "../widgets/dom.js";

const GROUPED = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const CLOSE_TO_ONE = 0.95;

export const grouped = (value) => GROUPED.format(value);

export const twoPlaces = (value) => (value > 0 && value < 0.005 ? "<.01" : value.toFixed(2));

export const threePlaces = (value) => value.toFixed(3);

/** A chance is written from 0 to 1, as it is typed. Percentages are for shares of what happened. */
export const chance = (value) =>
  value > 0 && value < 0.0005 ? value.toPrecision(1) : threePlaces(value);

/** Any number that a rival master may keep, in a few characters. */
export function amount(value) {
  const size = Math.abs(value);
  if (size >= 1e6 || (size > 0 && size < 0.005)) return value.toExponential(1).replace("-", "−");
  return (size >= 1000 ? grouped(Math.round(value)) : grouped(value || 0)).replace("-", "−");
}

/** How to write these numbers. All that happens to a score such as Storj's happens close to 1. */
export const writerOf = (values) =>
  values.every((value) => value > CLOSE_TO_ONE && value <= 1) ? threePlaces : amount;

export const percent = (share) => `${Number((100 * share).toPrecision(share < 0.995 ? 2 : 4))}%`;

/** `3 audits`, `1 audit` or `no audits`. */
export const counted = (count, noun) =>
  `${count ? grouped(count) : "no"} ${noun}${count === 1 ? "" : "s"}`;

/** Text that Plotly shows as it is. */
export const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** Text in which `p_A` and the like get their subscripts, as nodes. */
export function withSubscripts(text) {
  return text
    .split(/(?<=(?:\bp|α|ρ|\bW[BPC]))_([A-Za-z]{1,2})(?![A-Za-z])/)
    .map((part, index) => (index % 2 ? element("sub", {}, part) : part));
}
