// Holds the chunks around the current round: fetched before they are needed, dropped after.
import { decode } from "./decode.js";
import { Segment } from "./segment.js";

const SECONDS_AHEAD = 4;
const MOST_AHEAD = 8;

export class ChunkBuffer {
  #chunks = new Map();
  #requests = new Map();

  constructor(source, { rounds, chunkRounds }, signal) {
    Object.assign(this, { source, rounds, chunkRounds, signal });
  }

  has(round) {
    return this.#chunks.has(this.#indexOf(round));
  }

  /** Each lane's frame at a round that `has` been loaded. */
  frames(round) {
    return this.#chunks
      .get(this.#indexOf(round))
      .map((segments) => segments.find(({ end }) => round <= end).frame(round));
  }

  load(round) {
    return this.has(round) ? Promise.resolve() : this.#fetch(this.#indexOf(round));
  }

  /** Keep only what is near, and ask for the next missing chunk unless one is on its way. */
  async keepAhead(round, speed) {
    const here = this.#indexOf(round);
    const ahead = Math.min(Math.ceil((speed * SECONDS_AHEAD) / this.chunkRounds), MOST_AHEAD);
    const last = Math.min(here + ahead, this.#indexOf(this.rounds));
    for (const index of this.#chunks.keys()) {
      if (index < here - 1 || index > here + MOST_AHEAD) this.#chunks.delete(index);
    }
    for (let index = here; index <= last && !this.#requests.size; index += 1) {
      if (!this.#chunks.has(index)) return this.#fetch(index);
    }
  }

  #indexOf(round) {
    return Math.max(0, Math.ceil(round / this.chunkRounds) - 1);
  }

  #fetch(index) {
    if (!this.#requests.has(index)) {
      const request = this.source.chunk({ index }, this.signal).then((lanes) => {
        const segments = decode(lanes).map((lane) => lane.map((record) => new Segment(record)));
        this.#chunks.set(index, segments);
      });
      this.#requests.set(
        index,
        request.finally(() => this.#requests.delete(index)),
      );
    }
    return this.#requests.get(index);
  }
}
