// A student's work on one lesson, kept in this browser. Each version of a lesson has its own.
import { kept } from "../widgets/storage.js";

const NAME = "trustpool-student";
const FRESH = { predictions: {}, shown: {}, entry: {} };

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/**
 * `predictions` has a choice, and `shown` whether the answer has been, by a question's place.
 * `entry` has what is typed in the challenge's fields that were changed.
 * Events: "change", and then "afresh" if all was cleared.
 */
export class Work extends EventTarget {
  isKept = kept.write(NAME, kept.read(NAME) ?? "");
  #key;
  #held = FRESH;
  #name = "";

  constructor({ slug, version }) {
    super();
    this.#key = `trustpool-lesson:${slug}:${version}`;
    const noteChange = () => this.dispatchEvent(new Event("change"));
    addEventListener("storage", noteChange); // from another tab
    addEventListener("pageshow", noteChange);
  }

  /** Read afresh each time, since another tab may have been shown an answer. */
  get now() {
    return this.isKept ? { ...FRESH, ...parsed(kept.read(this.#key)) } : this.#held;
  }

  get name() {
    return this.isKept ? (kept.read(NAME) ?? "") : this.#name;
  }

  get isBegun() {
    return Boolean(this.name) || Object.values(this.now).some((part) => Object.keys(part).length);
  }

  predict(question, choice) {
    const { predictions, shown } = this.now;
    this.#save(shown[question] ? {} : { predictions: { ...predictions, [question]: choice } });
  }

  noteShown(question) {
    this.#save({ shown: { ...this.now.shown, [question]: true } });
  }

  setEntry(entry) {
    this.#save({ entry });
  }

  setName(name) {
    this.#save({}, name);
  }

  startAfresh() {
    this.#save(FRESH, "");
    this.dispatchEvent(new Event("afresh"));
  }

  #save(changes, name = this.name) {
    [this.#held, this.#name] = [{ ...this.now, ...changes }, name];
    this.isKept &&= kept.write(this.#key, JSON.stringify(this.#held)) && kept.write(NAME, name);
    this.dispatchEvent(new Event("change"));
  }
}
