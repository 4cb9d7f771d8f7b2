// The message at the foot of the window.
import { element } from "./dom.js";

let notice;

/** Show a message; an empty one clears it. */
export function announce(text, { stays = false } = {}) {
  notice ??= document.body.appendChild(
    element("div.notice", { role: "status", popover: "manual" }),
  );
  // Only a popover that is shown after a dialog lies above it.
  if (document.querySelector("dialog[open]")) notice.togglePopover?.(false);
  notice.togglePopover?.(true);
  notice.textContent = text;
  clearTimeout(notice.timer);
  if (text && !stays) notice.timer = setTimeout(() => announce(""), 3000 + 50 * text.length);
}
