// A student's own rounds, for one who looked away. They are fetched only while they are open.
import { element, table } from "../../widgets/dom.js";

export class EarlierRounds {
  #shownRound = 0;
  #body = element("div");

  constructor(connection) {
    this.connection = connection;
    this.node = element(
      "details.card.earlier",
      { ontoggle: () => this.show(connection.view) },
      element("summary", {}, "All your rounds"),
      this.#body,
    );
  }

  async show({ round }) {
    this.node.hidden = !round;
    if (!this.node.open || round === this.#shownRound) return;
    this.#shownRound = round;
    const rounds = await this.connection.ask("rounds").then(
      ({ head, rows }) => table(head, rows),
      ({ message }) => element("p.error", {}, message),
    );
    if (round === this.#shownRound) this.#body.replaceChildren(rounds);
  }
}
