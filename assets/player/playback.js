// Which runs are open and which round is shown. Follows the wall clock, and touches no element.
import { decode } from "./decode.js";
import { ChunkBuffer } from "./chunk-buffer.js";
import { Results } from "./results.js";

const LONGEST_TICK_SECONDS = 0.2; // a hidden or busy tab resumes where it was

/**
 * Events: "opening", and then "open" (other runs) or "unopened"; "figures" (the same runs, drawn
 * anew), "round", "controls" (playing, speed or what is shown) and "failure".
 */
export class Playback extends EventTarget {
  round = 0;
  playing = false;
  window = null;
  pauseAt = null;
  speed = 1;
  pace = null;
  show = new Set();
  compared = []; // the line charts that each lane of a comparison has to itself
  #position = 0;
  #openAt = null;
  #lastTick = null;
  #frame = 0;
  #seeking = false;
  #opening = new AbortController();
  #redrawing = new AbortController();
  #opened = new AbortController();

  on(names, listener) {
    for (const name of names.split(" ")) this.addEventListener(name, listener);
  }

  /** Switch to other runs. The old ones stay on show until the new ones can be. */
  async open(source, round = null) {
    this.#opening.abort();
    this.#openAt = round ?? this.#openAt;
    const opening = (this.#opening = new AbortController());
    const opened = new AbortController();
    opening.signal.onabort = () => this.#opened !== opened && opened.abort();
    this.#emit("opening");
    try {
      const overview = await this.#overviewOf(source, opening.signal);
      const chunks = new ChunkBuffer(source, overview, opened.signal);
      // The viewer may play on or seek while this loads.
      const start = () => Math.min(this.#openAt ?? this.wanted, overview.rounds);
      if (!this.overview) await chunks.loadStart(start(), this.speed);
      while (!chunks.has(start())) await chunks.load(start());
      opening.signal.throwIfAborted();
      this.#opened.abort();
      this.#redrawing.abort();
      this.#opened = opened;
      if (overview.rounds !== this.overview?.rounds) this.window = null;
      Object.assign(this, { source, overview, chunks });
      this.results = overview.lanes.map(
        (lane) => new Results(lane.results, overview.results, lane.auditErrors),
      );
      this.#position = start();
      this.round = this.wanted;
      this.frames = chunks.frames(this.round);
      this.#emit("open");
      this.#display(this.wanted);
      return true;
    } catch (error) {
      this.#fail(error, "unopened");
      return false;
    } finally {
      if (this.#opening === opening) this.#openAt = null;
    }
  }

  /** At the end the run goes on, but a recording only if the viewer has asked that it `repeats`. */
  async play({ repeats = false } = {}) {
    if (!this.overview || (this.atEnd && !(await this.#lengthen(repeats)))) return;
    if (this.playing) return;
    this.playing = true;
    this.#position = Math.floor(this.#position) + 0.99; // the first round comes at once
    this.#lastTick = null;
    this.#frame = requestAnimationFrame(this.#tick);
    this.#emit("controls");
  }

  pause() {
    if (!this.playing) return;
    this.playing = false;
    if (!this.#seeking) this.#position = this.round;
    cancelAnimationFrame(this.#frame);
    this.#emit("controls");
  }

  step(rounds) {
    this.pause();
    this.seek(Math.floor(this.#position) + rounds);
  }

  async seek(round) {
    if (!this.overview) return;
    this.#openAt = null;
    this.#position = Math.max(0, Math.min(round, this.overview.rounds));
    if (this.#seeking) return; // dragging the timeline keeps one request going, not hundreds
    this.#seeking = true;
    try {
      while (!this.chunks.has(this.wanted)) await this.chunks.load(this.wanted);
      this.#display(this.wanted);
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#seeking = false;
    }
  }

  /** The round that will be shown as soon as it has arrived. */
  get wanted() {
    return Math.floor(this.#position);
  }

  get atEnd() {
    return this.round === this.overview?.rounds;
  }

  /** Whether more rounds would repeat a class's moves, or begin to repeat a log's tasks. */
  get hasRecordingEnded() {
    const { recording, rounds } = this.overview;
    return Boolean(recording?.isAClass ? rounds >= recording.rounds : rounds === recording?.rounds);
  }

  async #lengthen(repeats) {
    if (!this.hasRecordingEnded || repeats) return this.source.lengthen?.(repeats);
    this.#emit(
      "failure",
      `${this.overview.recording.ending} Reset, under More controls, starts it again.`,
    );
    return false;
  }

  setSpeed(speed) {
    [this.speed, this.pace] = [speed, null];
    this.#emit("controls");
  }

  /** Take the speed from `pace(round)`, until the viewer sets one. */
  setPace(pace) {
    [this.speed, this.pace] = [pace(this.round), pace];
    this.#emit("controls");
  }

  setDisplays(names) {
    for (const name of new Set([...this.show, ...names])) {
      if (this.show.has(name) !== names.includes(name)) this.toggle(name);
    }
  }

  toggle(name) {
    if (!this.show.delete(name)) this.show.add(name);
    this.#emit("controls");
    if (!this.overview) return;
    if (name === "band" || name === "charts") this.#redraw();
    this.#emit("round");
  }

  /** Zoom every chart to [first, last] rounds, or out with null. */
  zoom(window) {
    this.window = window;
    this.#emit("figures");
    this.#redraw();
  }

  async #redraw() {
    this.#redrawing.abort();
    this.#redrawing = new AbortController();
    try {
      this.overview = await this.#overviewOf(this.source, this.#redrawing.signal);
      this.#emit("figures");
    } catch (error) {
      this.#fail(error);
    }
  }

  async #overviewOf(source, signal) {
    const compared = this.show.has("charts") ? null : this.compared;
    const question = { band: this.show.has("band"), window: this.window, growing: true, compared };
    return decode(await source.overview(question, signal));
  }

  #tick = (time) => {
    this.#frame = requestAnimationFrame(this.#tick);
    const seconds = Math.min((time - (this.#lastTick ?? time)) / 1000, LONGEST_TICK_SECONDS);
    this.#lastTick = time;
    if (this.#seeking) return;
    const stop = this.round < this.pauseAt ? this.pauseAt : this.overview.rounds;
    const position = Math.min(this.#position + seconds * this.speed, stop);
    const round = Math.floor(position);
    if (this.chunks.has(round)) {
      this.#position = position;
      if (round !== this.round) this.#display(round);
    } else {
      this.chunks.load(round).catch(this.#fail);
    }
    if (this.round === stop) this.pause();
  };

  #display(round) {
    this.round = round;
    this.frames = this.chunks.frames(round);
    if (this.pace && this.pace(round) !== this.speed) this.setPace(this.pace);
    this.#emit("round");
    this.chunks.keepAhead(round, this.speed).catch(this.#fail);
  }

  #fail = (error, event = "failure") => {
    if (error.name === "AbortError") return;
    this.pause();
    this.#emit(event, error.message);
  };

  #emit(name, detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }
}
