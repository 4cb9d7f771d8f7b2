// A class that is over: what it was, and its debrief.
import { element, setText } from "../../widgets/dom.js";
import { Debrief } from "../debrief/debrief.js";
import { Counts, heading } from "./counts.js";
import { deletionNote } from "./past-classes.js";
import { newClassLink } from "./welcome.js";

export class Finished {
  #counts = new Counts();
  #code = element("b", { "data-testid": "class-code" });
  #deletion = element("p.class-small");

  constructor({ connection }) {
    this.node = element(
      "div.class-finished",
      {},
      heading("The game is over"),
      element(
        "section.card.class-bar.hall",
        {},
        element("p.class-count", {}, this.#code, " ", element("span", {}, "has finished")),
        this.#counts.rounds,
        this.#counts.players(),
        this.#deletion,
        newClassLink("Begin another class", "a.button"),
      ),
      new Debrief(connection).node,
    );
  }

  show(view) {
    this.#counts.show(view);
    setText(this.#code, view.code);
    setText(this.#deletion, deletionNote(view));
  }
}
