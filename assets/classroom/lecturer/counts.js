// The numbers that every phase shows. Each has its test id, and its words beside it.
import { counted } from "../../player/format.js";
import { element, setText } from "../../widgets/dom.js";

export class Counts {
  #round = element("b", { "data-testid": "round" });
  #roundWords = element("span");
  #playerWords = element("span");
  playerCount = element("b", { "data-testid": "players" });
  rounds = element("p.class-count", {}, this.#round, " ", this.#roundWords);

  /** `12 players and 3 bots`. */
  players() {
    return element("p.class-count", {}, this.playerCount, " ", this.#playerWords);
  }

  show({ round, players, bots }) {
    setText(this.#round, String(round));
    setText(this.#roundWords, round === 1 ? "round played" : "rounds played");
    setText(this.playerCount, String(players.length));
    const others = bots ? ` and ${counted(bots, "bot")}` : "";
    setText(this.#playerWords, (players.length === 1 ? "player" : "players") + others);
  }
}

export const heading = (text) => element("h1.screen-reader", { tabindex: -1 }, text);
