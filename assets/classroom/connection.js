// Keeps a screen in step with its class. It asks every second: a request that waited for news
// would hold one of the server's threads for each phone.
import { ROOT } from "../widgets/server.js";
import { aMoment } from "../widgets/sleep.js";

const EVERY_MS = 1000;
const TIMEOUT_MS = 12_000;
export const NOT_YOURS = 403;
export const WRONG_CODE = 404;
export const EXPIRED = 410;
const [DONE, NOT_READY, BUSY] = [200, 202, 429];

/**
 * One try. The error has the server's words and `status`. It `isPassing` if a retry may work, and
 * `isBusy` if the server is there all the same.
 */
export async function askClass(name, body) {
  const stop = new AbortController();
  const timeout = setTimeout(() => stop.abort(), TIMEOUT_MS);
  let response, reply;
  try {
    response = await fetch(`${ROOT}api/classroom/${name}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: stop.signal,
    });
    reply = await response.json();
  } catch {
    throw Object.assign(new Error("The server cannot be reached."), { isPassing: true });
  } finally {
    clearTimeout(timeout);
  }
  const { status } = response;
  if (status === DONE) return reply;
  const isBusy = status === BUSY || status === NOT_READY;
  const isPassing = isBusy || status >= 500;
  throw Object.assign(new Error(reply.error), { status, isBusy, isPassing });
}

/**
 * `onView` gets each view that is no older than the last. `onTrouble` gets an error while the
 * server cannot answer, and null once it can. `onEnd` gets the refusal after which asking is no use.
 */
export class Connection {
  view = null;
  #timer = null;
  #isAsking = false;
  #isFollowing = false;

  constructor({ code, token, follows, onView, onTrouble, onEnd }) {
    Object.assign(this, { code, token, follows, onView, onTrouble, onEnd });
  }

  /** Ask the route that it `follows` every second, and at once when a locked screen comes back. */
  follow() {
    this.#isFollowing = true;
    document.addEventListener("visibilitychange", this.#poll);
    window.addEventListener("online", this.#poll);
    this.#poll();
  }

  stop() {
    this.#isFollowing = false;
    clearTimeout(this.#timer);
    document.removeEventListener("visibilitychange", this.#poll);
    window.removeEventListener("online", this.#poll);
  }

  /**
   * The reply to a request about this class, tried until the server answers or refuses.
   * If `question` is a function, each try calls it.
   */
  async ask(name, question = {}) {
    for (;;) {
      try {
        return await this.#try(name, typeof question === "function" ? question() : question);
      } catch (error) {
        if (!error.isPassing) throw error;
        await aMoment();
      }
    }
  }

  /** The same for a request whose reply is a view. */
  async send(name, question = {}) {
    return this.show(await this.ask(name, question));
  }

  async #try(name, question) {
    const { code, token } = this;
    try {
      const reply = await askClass(name, { code, token, seen: this.view?.version, ...question });
      this.onTrouble(null);
      return reply;
    } catch (error) {
      this.onTrouble(error.isPassing ? error : null);
      throw error;
    }
  }

  /** Take a view that came some other way. */
  show(view) {
    if (view.version < this.view?.version) return this.view;
    this.view = view;
    this.onView(view);
    return view;
  }

  #poll = async () => {
    if (this.#isAsking) return;
    clearTimeout(this.#timer);
    this.#isAsking = true;
    const began = performance.now();
    const view = await this.#try(this.follows, {}).catch((error) => {
      if (error.isPassing) return;
      this.stop();
      this.onEnd(error);
    });
    this.#isAsking = false;
    if (!this.#isFollowing) return;
    const wait = Math.max(EVERY_MS - (performance.now() - began), EVERY_MS / 2);
    this.#timer = setTimeout(this.#poll, wait);
    if (view) this.show(view);
  };
}
