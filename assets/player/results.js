// One lane's result in every round, for counting so far and for jumping ahead.
export class Results {
  constructor(codes, kinds) {
    this.codes = codes;
    this.names = kinds.map(({ name }) => name);
    this.#restart();
  }

  at(round) {
    return round ? this.names[this.codes[round]] : null;
  }

  /** The next round after `round` with that result, or Infinity. */
  next(name, round) {
    const found = this.codes.indexOf(this.names.indexOf(name), round + 1);
    return found < 0 ? Infinity : found;
  }

  /** The run's last round with that result, or 0. */
  last(name) {
    return Math.max(0, this.codes.lastIndexOf(this.names.indexOf(name)));
  }

  /** How many rounds of each result there were up to `round`, and the last that went badly. */
  tally(round) {
    if (round < this.round) this.#restart();
    while (this.round < round) {
      this.round += 1;
      const name = this.at(this.round);
      this.counts[name] += 1;
      if (name === "wrong" || name === "unanswered") this.lastFailure = this.round;
    }
    return { ...this.counts, lastFailure: this.lastFailure };
  }

  #restart() {
    this.round = this.lastFailure = 0;
    this.counts = Object.fromEntries(this.names.map((name) => [name, 0]));
  }
}
