// A challenge's fields, and what is typed in them against the limits that the schema gave.
import { element } from "../widgets/dom.js";
import { symbolOf } from "./symbol.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}([,_\s]\d{3})+$/;

/** `{node, input, showError(text)}` for one of the opening's fields. */
export function buildField(field, id, oninput) {
  const [helpId, errorId] = [`help-${field.key}`, `error-${field.key}`];
  const common = { id, oninput, "aria-describedby": `${helpId} ${errorId}` };
  const option = ([value, title]) => element("option", { value }, title);
  const input = field.choices
    ? element("select.button", common, field.choices.map(option))
    : element("input.typed", { ...common, inputmode: "decimal", autocomplete: "off" });
  const error = element("p.error", { id: errorId });
  const node = element(
    "div",
    {},
    element("p.field-help", { id: helpId }, field.help),
    element("label", { for: id }, `${field.label} `, symbolOf(field.symbol)),
    input,
    error,
  );
  function showError(text = "") {
    error.textContent = text;
    error.role = text ? "alert" : null;
    input.ariaInvalid = Boolean(text);
  }
  return { node, input, showError };
}

/** NaN unless it can be read in only one way, as on the server: `1,500` may be 1.5. */
function numberIn(typed, isWhole) {
  const text = typed.trim().replace("−", "-");
  if (GROUPED.test(text)) {
    return !isWhole && text.split(",").length === 2 ? NaN : Number(text.replace(/[,_\s]/g, ""));
  }
  if (isWhole && /^[1-9]\d{0,2}\.000$/.test(text)) return NaN;
  return NUMBER.test(text.replace(",", ".")) ? Number(text.replace(",", ".")) : NaN;
}

/** The value that was typed, or null if the field does not allow it. */
function valueOf({ choices, low, high, whole, exclusive }, typed) {
  if (choices) return choices.some(([name]) => name === typed) ? typed : null;
  const number = numberIn(typed, whole);
  const isInside = exclusive ? number > low && number < high : number >= low && number <= high;
  return isInside && (!whole || Number.isInteger(number)) ? number : null;
}

/** By their keys, the `values` that differ from the start, and the `errors`. */
export function checkEntry(fields, entry) {
  const [values, errors] = [{}, {}];
  const typedIn = (field) => entry[field.key] ?? field.start;
  for (const field of fields) {
    const value = valueOf(field, typedIn(field));
    const floor = fields.find(({ key }) => key === field.notBelow);
    const refused = `${field.label}: '${typedIn(field)}'`;
    if (value === null) errors[field.key] = `${refused} is not allowed; give ${field.allowed}.`;
    else if (floor && value < valueOf(floor, typedIn(floor))) {
      errors[field.key] = `${refused} is below “${floor.label}”; raise this one or lower that.`;
    } else if (value !== valueOf(field, field.start)) values[field.key] = value;
  }
  return { values, errors };
}
