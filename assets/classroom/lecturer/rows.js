// A list with an item for each player. Items stay where they are, and so keep focus.
export class Rows {
  #bySeat = new Map();

  /** `make(player)` gives an item, which goes to the end of the list or, if `newestFirst`, its top. */
  constructor(node, make, { newestFirst = false } = {}) {
    Object.assign(this, { node, make, newestFirst });
  }

  show(players) {
    const seats = new Set(players.map(({ seat }) => seat));
    for (const [seat, item] of this.#bySeat) {
      if (!seats.has(seat) && this.#bySeat.delete(seat)) item.remove();
    }
    for (const player of players.filter(({ seat }) => !this.#bySeat.has(seat))) {
      const item = this.make(player);
      this.#bySeat.set(player.seat, item);
      this.node[this.newestFirst ? "prepend" : "append"](item);
    }
  }
}
