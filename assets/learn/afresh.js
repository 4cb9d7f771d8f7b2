// The way to clear a lesson's work, for the next student at a shared computer.
import { closeDialog, openDialog } from "../widgets/dialog.js";
import { element } from "../widgets/dom.js";

const WARNING =
  "This clears the name, and this lesson's predictions and entry, from this browser. " +
  "A line that was already handed in still counts.";

export function afreshButton(work) {
  function clear() {
    closeDialog();
    work.startAfresh();
  }
  function ask() {
    const buttons = [
      element("button.button.primary", { onclick: clear }, "Clear it"),
      element("button.button", { onclick: closeDialog }, "Keep it"),
    ];
    const content = [element("p", {}, WARNING), element("div.row", {}, buttons)];
    openDialog("Start this lesson afresh?", ...content).style.setProperty("--width", "26rem");
  }
  const button = element("button.quiet", { onclick: ask, hidden: !work.isBegun }, "Start afresh");
  work.addEventListener("change", () => (button.hidden = !work.isBegun));
  return button;
}
