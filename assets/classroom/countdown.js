// The seconds left in a round. It only shows them: the server plays the round.
import { element, setText } from "../widgets/dom.js";

const TICK_MS = 200;
const JITTER_MS = 700; // replies take different times, and the count must not hop back and forth

export class Countdown {
  #endsAt = null;
  #seconds = element("b");
  #ticking = setInterval(() => this.#tick(), TICK_MS);
  node = element(
    "p.class-count.countdown",
    { role: "timer" },
    this.#seconds,
    " ",
    element("span", {}, "seconds"),
  );

  show({ secondsLeft }) {
    this.node.hidden = secondsLeft == null;
    const endsAt = performance.now() + secondsLeft * 1000;
    if (this.#endsAt === null || Math.abs(endsAt - this.#endsAt) > JITTER_MS) this.#endsAt = endsAt;
    this.#tick();
  }

  stop() {
    clearInterval(this.#ticking);
  }

  #tick() {
    const left = Math.ceil((this.#endsAt - performance.now()) / 1000);
    setText(this.#seconds, String(Math.max(left, 0)));
  }
}
