// The dialog in which a player is found and removed.
import { openDialog } from "../../widgets/dialog.js";
import { element, setText } from "../../widgets/dom.js";
import { holding, singlePress } from "./presses.js";
import { Rows } from "./rows.js";

const ADVICE = "A removed player cannot come back in this seat. Lock the class to keep them out.";

export class PlayerList {
  #players = [];
  #rows = new Rows(element("ul"), (player) => this.#row(player));
  #search = element("input.class-input", { type: "search", oninput: () => this.#filter() });
  #status = element("p.muted", { role: "status" });
  #body = element(
    "div.class-players",
    {},
    element("p", {}, ADVICE),
    element("label", {}, "Find a nickname", this.#search),
    this.#status,
    this.#rows.node,
  );

  constructor(remove) {
    this.remove = remove;
  }

  open() {
    this.#search.value = "";
    this.#rows.show([]); // so that no question is left over from last time
    const dialog = openDialog("Players", this.#body);
    dialog.classList.add("with-form");
    dialog.style.setProperty("--width", "30rem");
    this.show({ players: this.#players });
  }

  show({ players }) {
    this.#players = players;
    if (!this.#body.isConnected) return;
    this.#rows.show(players);
    this.#filter();
  }

  #filter() {
    const wanted = this.#search.value.trim().toLowerCase();
    const rows = [...this.#rows.node.children];
    for (const row of rows) row.hidden = !row.dataset.nickname.toLowerCase().includes(wanted);
    const lack = rows.length ? "No nickname has those letters." : "Nobody is in the class.";
    setText(this.#status, rows.some((row) => !row.hidden) ? "" : lack);
  }

  /** Keep takes the place of Remove, so that pressing twice removes nobody. */
  #row({ seat, nickname }) {
    const ask = (isAsking) => {
      sure.hidden = !isAsking;
      first.textContent = isAsking ? "Keep" : "Remove";
      first.setAttribute("aria-label", `${first.textContent} ${nickname}`);
    };
    const remove = async () => {
      if (await holding([sure], () => this.remove(seat)))
        this.#search.focus({ preventScroll: true });
    };
    const first = singlePress("button.button", () => ask(sure.hidden));
    const sure = singlePress("button.button.grave", remove, "Yes, remove");
    sure.setAttribute("aria-label", `Yes, remove ${nickname}`);
    ask(false);
    const name = element("span", {}, nickname);
    return element("li", { "data-nickname": nickname }, name, sure, first);
  }
}
