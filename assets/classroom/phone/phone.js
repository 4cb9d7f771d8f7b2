// A student's phone: asks for the code unless the address has it, and then takes a seat.
import { element } from "../../widgets/dom.js";
import { ROOT } from "../../widgets/server.js";
import { aMoment, sleep } from "../../widgets/sleep.js";
import { askClass } from "../connection.js";
import { keepToken, keptToken, newToken, plainCode } from "../tokens.js";
import { CodeForm } from "./code-form.js";
import { Seat } from "./seat.js";

const ROLE = "seat";
const PAGE = `${ROOT}join`;
const OTHER_TABS_MS = 80;

export function start() {
  const page = document.getElementById("phone");
  const form = new CodeForm(join);
  let latestTry = null;
  page.replaceChildren(form.node);
  const named = codeInAddress();
  if (named) join(named);
  else form.focus();

  async function join(code) {
    const thisTry = (latestTry = Symbol());
    form.wait(code);
    const token = await tokenFor(code);
    while (thisTry === latestTry) {
      try {
        const view = await askClass("join", { code, token });
        if (thisTry === latestTry) return sit(view, token);
      } catch (error) {
        if (thisTry !== latestTry) return;
        if (!error.isPassing) return form.refuse(error.message);
        form.wait(code, `${error.message} Trying again…`);
        await aMoment();
      }
    }
  }

  function sit(view, token) {
    history.replaceState(history.state, "", `${PAGE}/${view.code}`);
    const seat = new Seat(view, token, ({ message }) => {
      page.replaceChildren(form.node);
      form.refuse(message);
    });
    const another = element("a", { href: PAGE }, "Join another class");
    seat.footer.append(another);
    page.replaceChildren(seat.node);
    seat.focus();
  }
}

function codeInAddress() {
  const typed = location.pathname.slice(PAGE.length).replaceAll("/", "");
  try {
    return plainCode(decodeURIComponent(typed));
  } catch {
    return plainCode(typed);
  }
}

/** Two tabs that open together may each write one. Both then read back the one that stayed. */
async function tokenFor(code) {
  if (!keptToken(ROLE, code)) {
    keepToken(ROLE, code, newToken());
    await sleep(OTHER_TABS_MS);
  }
  return keptToken(ROLE, code);
}
