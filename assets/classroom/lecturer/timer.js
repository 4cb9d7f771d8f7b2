// Choosing how long a round stays open.
import { element } from "../../widgets/dom.js";

const CHOICES = [0, 5, 10, 15, 20, 30, 45, 60, 90, 120];

export class Timer {
  #changes = 0;

  constructor(choose) {
    const onchange = async () => {
      this.#changes += 1;
      await choose(Number(this.select.value));
      this.#changes -= 1;
    };
    this.select = element("select.button", { onchange }, CHOICES.map(option));
    this.node = element("label.class-timer", {}, "Timer", this.select);
  }

  show({ timer }) {
    const { select } = this;
    if (this.#changes || timer === this.shown) return;
    if (![...select.options].some(({ value }) => Number(value) === timer))
      select.add(option(timer));
    select.value = this.shown = timer;
  }
}

const option = (value) => element("option", { value }, value ? `${value} s` : "Off");
