// Large libraries, which the page never waits for. Running one holds everything else up for a
// moment, so each is fetched in the background and run when that would go unseen, or when needed.
import { element } from "./dom.js";
import { sleep } from "./sleep.js";

const HEAD_START_MS = 1000; // in which the player has the connection to itself
const LOOK_AGAIN_MS = 100;

let isQuiet = () => true;

/** Say how to tell that a hitch would go unseen. */
export function quietWhen(test) {
  isQuiet = test;
}

export async function quietMoment(isUrgent) {
  while (!isUrgent() && !isQuiet()) await sleep(LOOK_AGAIN_MS);
}

export class Library {
  #loading = null;
  #isUrgent = false;
  #hurry;
  #scriptsRun = 0;
  #failures = 0;
  needed = new Promise((resolve) => (this.#hurry = resolve)); // by a call of `now`

  /** `scripts()` lists its `{src}` or `{text}` in order. `failure` says that it did not load. */
  constructor(scripts, failure) {
    Object.assign(this, { scripts, failure });
  }

  /** Resolves once it has run. After a failure, the next call tries again. */
  inBackground() {
    this.#loading ??= this.#load().catch((error) => {
      this.#loading = null;
      this.#failures += 1;
      throw error;
    });
    return this.#loading;
  }

  now() {
    this.#isUrgent = true;
    this.#hurry();
    return this.inBackground();
  }

  quietMoment() {
    return quietMoment(() => this.#isUrgent);
  }

  async #load() {
    // Chromium remembers a preload that failed, so each new try has addresses of its own.
    const anew = this.#failures ? `?try=${this.#failures}` : "";
    const scripts = this.scripts()
      .slice(this.#scriptsRun)
      .map(({ src, text }) => ({ src: src && src + anew, text }));
    await Promise.race([this.needed, sleep(HEAD_START_MS)]);
    const fetchpriority = this.#isUrgent ? "high" : "low";
    const fetched = scripts.map(
      ({ src }) => src && added("link", { rel: "preload", as: "script", href: src, fetchpriority }),
    );
    for (const [place, { src, text }] of scripts.entries()) {
      if (src && !(await fetched[place])) throw new Error(this.failure);
      await this.quietMoment();
      if (!src) document.head.append(element("script", {}, text));
      else if (!(await added("script", { src }))) throw new Error(this.failure);
      this.#scriptsRun += 1;
    }
  }
}

/** Resolves to whether what the element names could be loaded. */
function added(tag, attributes) {
  return new Promise((resolve) => {
    const outcomes = { onload: () => resolve(true), onerror: () => resolve(false) };
    document.head.append(element(tag, { ...attributes, ...outcomes }));
  });
}
