// Every dialog is the browser's own <dialog>, whether a script or Dash built its content.
import { element, icon } from "./dom.js";

let pressedOutside = false;

/** Open a dialog with this content, which removes itself when closed. */
export function openDialog(title, ...content) {
  const close = element("button.quiet.close", { "aria-label": "Close" }, icon("close"));
  const dialog = element(
    "dialog.dialog",
    { "aria-label": title, onclose: () => dialog.remove() },
    element("div", {}, element("div.dialog-head", {}, element("h2", {}, title), close), ...content),
  );
  return showDialog(document.body.appendChild(dialog));
}

export function showDialog(dialog) {
  dialog.addEventListener("pointerdown", notePress);
  dialog.addEventListener("click", closeIfAsked);
  dialog.addEventListener("keydown", closeOnlyTheList, true);
  if (!dialog.open) dialog.showModal();
  return dialog;
}

export const closeDialog = () => document.querySelector("dialog[open]")?.close();

// After Back, a dialog would be about what the page no longer shows.
addEventListener("popstate", closeDialog);

/** A drag that selects a field's text may end outside, so it is where it began that counts. */
function notePress({ target, currentTarget: dialog, clientX: x, clientY: y }) {
  const { left, right, top, bottom } = dialog.getBoundingClientRect();
  pressedOutside = target === dialog && (x < left || x > right || y < top || y > bottom);
}

function closeIfAsked({ target, currentTarget: dialog, detail: clicks }) {
  // The second half of a double click on the button that opened it lands outside.
  const isDismissed = target === dialog && pressedOutside && clicks < 2;
  if (isDismissed || target.closest(".dialog-head .close")) dialog.close();
}

function closeOnlyTheList(event) {
  if (event.key === "Escape" && event.target.ariaExpanded === "true") event.preventDefault();
}
