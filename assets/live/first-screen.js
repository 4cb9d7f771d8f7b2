// A first visit shows one way onward, Learn. Menu brings the other pages, the theme, File and Share.
import { element, icon } from "../widgets/dom.js";

export function foldMenu() {
  const { classList } = document.documentElement;
  const button = element(
    "button.quiet",
    { id: "menu", "aria-expanded": "false", title: "Other pages, File and Share", onclick: toggle },
    icon("lines"),
    "Menu",
  );

  function toggle() {
    const isFolded = classList.toggle("menu-folded");
    button.setAttribute("aria-expanded", !isFolded);
    if (!isFolded) document.querySelector("#navigation a").focus(); // the links come before it
  }

  classList.add("menu-folded");
  document.querySelector(".masthead").append(button);
}
