// The lecturer's screen: chooses between the welcome and a class, and keeps the class's token.
import { element } from "../../widgets/dom.js";
import { EXPIRED, NOT_YOURS, WRONG_CODE } from "../connection.js";
import { keepToken, keptToken, newToken, plainCode } from "../tokens.js";
import { showClass } from "./class-screen.js";
import { forgetClass, unfinishedClass } from "./past-classes.js";
import { refusal, welcome } from "./welcome.js";

const ROLE = "lecturer";

export function start(opening, page) {
  const params = new URLSearchParams(location.search);
  const named = plainCode(params.get("code") ?? "");
  const unfinished = params.has("new") ? null : unfinishedClass();

  if (named) open(named, keptToken(ROLE, named) ?? newToken());
  else if (unfinished) open(unfinished, keptToken(ROLE, unfinished) ?? newToken(), true);
  else greet();

  function greet() {
    history.replaceState(history.state, "", location.pathname + (params.has("new") ? "?new" : ""));
    page.replaceChildren(
      welcome(opening.practice, (code, token) => open(code, keepToken(ROLE, code, token))),
    );
  }

  function open(code, token, isResumed = false) {
    history.replaceState(history.state, "", `?${new URLSearchParams({ code })}`);
    const screen = element("div.class-screen");
    page.replaceChildren(screen);
    showClass(screen, { code, token, isResumed, form: opening.form, onEnd });

    function onEnd(error) {
      if ([NOT_YOURS, WRONG_CODE, EXPIRED].includes(error.status)) forgetClass(code);
      // Nobody asked for a class that came back by itself, so its loss needs no explaining.
      if (isResumed && !screen.dataset.phase) greet();
      else page.replaceChildren(refusal(error.message, error.status === NOT_YOURS && code));
    }
  }
}
