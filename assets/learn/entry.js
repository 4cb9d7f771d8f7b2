// The one owner of a student's entry for the challenge: what is typed, what was last scored, and
// whose run the charts hold. The address and the words under the form follow from those.
import { sourceAt } from "../player/source.js";
import { element } from "../widgets/dom.js";
import { hostedLink, isPublished } from "../widgets/published.js";
import { askUntilFree } from "../widgets/server.js";
import { buildField, checkEntry } from "./fields.js";

const NOT_PLAYED = "The charts here always play the starting settings, and never your entry.";

/** Its event "score" says that `verdict` has changed. */
export class Entry extends EventTarget {
  #lesson;
  #work;
  #playback;
  #playOwnRun;
  #fields = new Map();
  #scored = null; // the server's latest answer, with the `entry` that it is for and its `source`
  #asking = null;
  #button;
  #score = element("div", { id: "score", role: "status" });

  /** `playOwnRun(source)` shows a run in place of the step's. */
  constructor(lesson, work, playback, playOwnRun) {
    super();
    [this.#lesson, this.#work, this.#playback] = [lesson, work, playback];
    this.#playOwnRun = playOwnRun;
    this.node = this.#build(lesson.challenge);
    const isLinked = this.#takeAddress();
    this.show();
    work.addEventListener("change", () => this.show());
    work.addEventListener("afresh", () => this.#forget());
    playback.on("open", () => this.#showScore());
    if (!isPublished && (isLinked || Object.keys(work.now.entry).length)) {
      playback.addEventListener("open", () => this.#askOnArrival(isLinked), { once: true });
    }
  }

  /** Nobody pressed for this score, so it must not break into a step that is being played. */
  #askOnArrival(isLinked) {
    const { source, round } = this.#playback;
    const now = this.#playback;
    this.#ask(() => isLinked && !now.playing && now.source === source && now.round === round);
  }

  /** What the server said of the entry as it is now, if anything. */
  get verdict() {
    return this.#isScored ? this.#scored.verdict : undefined;
  }

  get #isScored() {
    return this.#scored?.entry === JSON.stringify(this.#work.now.entry);
  }

  #build({ text, button, table, fields }) {
    for (const field of fields) {
      const id = JSON.stringify({ entry: table === "master" ? field.key : this.#param(field) });
      const noteTyped = ({ target }) => this.#keep({ [field.key]: target.value });
      this.#fields.set(field, buildField(field, id, noteTyped));
    }
    const nodes = [...this.#fields.values()].map(({ node }) => node);
    return element(
      "div.challenge",
      {},
      element("h2", {}, "Your turn"),
      element("p", {}, text),
      isPublished && element("p", {}, NOT_PLAYED),
      element("div.fields", {}, nodes),
      this.#wayToScore(button),
      this.#score,
    );
  }

  #wayToScore(words) {
    const id = "score-entry";
    if (!isPublished) {
      this.#button = element("button.button.primary", { id, onclick: () => this.#ask() }, words);
      return this.#button;
    }
    if (!hostedLink("/learn")) {
      const sentence = "This page cannot score an entry. Your lecturer will, once you hand it in.";
      return element("p.muted", {}, sentence);
    }
    this.#button = element("a.button.primary", { id, target: "_blank" }, words);
    const sentence = "The score opens in another tab. Put your best entry here to hand it in.";
    return [this.#button, element("p.muted", {}, sentence)];
  }

  #param({ key }) {
    return `${this.#lesson.challenge.table}.${key}`;
  }

  /** A link's entry replaces the one that was kept. After Back, the address may be out of date. */
  #takeAddress() {
    const params = new URLSearchParams(location.search);
    const named = [...this.#fields.keys()].filter((field) => params.has(this.#param(field)));
    const isBack = performance.getEntriesByType("navigation")[0]?.type === "back_forward";
    if (!named.length || (isBack && this.#work.isKept)) return false;
    const valueOf = (field) => [field.key, params.get(this.#param(field))];
    this.#keep(Object.fromEntries(named.map(valueOf)), {});
    return true;
  }

  #keep(changes, entry = this.#work.now.entry) {
    const typed = { ...entry, ...changes };
    const changed = [...this.#fields.keys()].filter(
      ({ key, start }) => (typed[key] ?? start) !== start,
    );
    this.#work.setEntry(Object.fromEntries(changed.map(({ key }) => [key, typed[key]])));
  }

  #forget() {
    this.#asking?.abort();
    this.#scored = null;
    this.show();
  }

  /** Bring the form, the address and the score into line with the entry. */
  show() {
    const { entry } = this.#work.now;
    const [here, own] = [new URLSearchParams(location.search), new URLSearchParams()];
    for (const [field, { input }] of this.#fields) {
      const typed = entry[field.key] ?? field.start;
      if (input.value !== typed) input.value = typed;
      own.set(this.#param(field), typed);
      if (Object.keys(entry).length) here.set(this.#param(field), typed);
      else here.delete(this.#param(field));
    }
    if (`?${here}` !== location.search) history.replaceState(null, "", `?${here}`);
    if (isPublished && this.#button) {
      this.#button.href = hostedLink(`/learn/${this.#lesson.slug}?${own}&from=course`);
    }
    this.#showScore();
  }

  async #ask(mayTakeOver = () => true) {
    const { entry } = this.#work.now;
    this.#asking?.abort();
    const asking = (this.#asking = new AbortController());
    this.#button.ariaBusy = true;
    const question = { lesson: this.#lesson.slug, entry };
    const answer = await askUntilFree("api/score", question, { signal: asking.signal }).catch(
      ({ message }) => ({ errors: { "": message } }),
    );
    if (this.#asking === asking) this.#button.ariaBusy = null;
    if (asking.signal.aborted) return;
    const source = answer.address && sourceAt(answer.address);
    this.#scored = { ...answer, entry: JSON.stringify(entry), source };
    this.#showScore();
    this.dispatchEvent(new Event("score"));
    if (!mayTakeOver()) return;
    // The score comes under the button, which may be the last thing in view.
    this.#score.scrollIntoView({ block: "nearest" });
    if (source && this.#isScored) this.#playOwnRun(source);
  }

  #errors() {
    const { errors } = checkEntry(this.#lesson.challenge.fields, this.#work.now.entry);
    return { ...errors, ...(this.#isScored && this.#scored.errors) };
  }

  #showScore() {
    const others = { ...this.#errors() };
    for (const [{ key }, { showError }] of this.#fields) {
      showError(others[key]);
      delete others[key];
    }
    const errors = Object.values(others).map((text) => element("p.error", {}, text));
    this.#score.replaceChildren(...(this.#scored?.source ? this.#report() : errors));
  }

  #report() {
    const { verdict, targets, method, source } = this.#scored;
    const isPlayed = this.#playback.source === source;
    if (this.#isScored) {
      const whoseRun = isPlayed
        ? "The charts now hold the first of those runs."
        : [
            "The charts do not hold your run. ",
            element("button.button", { onclick: () => this.#playOwnRun(source) }, "Show my run"),
          ];
      const lines = element("ul", {}, targets.map(targetLine));
      return [element("h3", {}, verdict), lines, element("p.muted", {}, `${method} `, whoseRun)];
    }
    const earlier = targets.map(({ text }) => element("li", {}, text));
    const charts = isPlayed ? ", and so are the charts" : "";
    return [
      element("h3", {}, "These settings are not scored yet"),
      element("p.muted", {}, `The score below is from before your changes${charts}.`),
      element("ul.muted", {}, earlier),
    ];
  }
}

function targetLine({ text, isMet }) {
  const outcome = isMet ? element("b.met", {}, "met") : element("b.error", {}, "missed");
  return element("li", {}, `${text}: `, outcome);
}
