// A bar for each leading worker: its reputation, or the first number that a rival master keeps.
// Page elements moved by transforms repaint cheaply.
import { element, setAttribute, setStyle, setText } from "../widgets/dom.js";
import { Distribution } from "./distribution.js";
import { amount, literal, threePlaces, twoPlaces, writerOf } from "./format.js";
import { inspectWorker } from "./inspector.js";
import { keepsNothing, masterAt, scaleAt } from "./masters.js";
import { wordsOf } from "./words.js";
import { lookOf, nicknameOf, statusOf } from "./workers.js";

export class Bars {
  #rows = [];
  #list = element("div.bar-list");
  #nothing = element("p.no-record");

  constructor(playback, lane) {
    Object.assign(this, { playback, lane, distribution: new Distribution(playback, lane) });
    this.node = element("div.bars", {}, this.#list, this.distribution.node, this.#nothing);
  }

  /** The card's title and caption under a rival, which may change as the run goes on. */
  heading() {
    const { hasReputation, kept } = this.#master;
    if (hasReputation) return null;
    if (!kept) return { title: "Workers", caption: "" };
    const { low, high } = scaleAt(this.playback, this.lane);
    const range = `The bars run from ${amount(low)} to ${amount(high)}.`;
    return { title: kept.label, caption: `${kept.help} ${range}`.trim() };
  }

  show() {
    const { hasReputation, kept } = this.#master;
    const { types } = this.playback.overview;
    const scale = scaleAt(this.playback, this.lane);
    const { workers, others } = this.#bars;
    setAttribute(this.node, "data-of", kept ? "kept" : hasReputation ? "reputation" : "nothing");
    const hasNames = others.kinds.some(({ type, label }) => label !== types[type].name);
    this.node.classList.toggle("named", hasNames || !!nicknameOf(this.playback, this.lane, 0));
    setText(this.#nothing, workers.length ? "" : keepsNothing(this.#master));
    while (this.#rows.length < workers.length) this.#rows.push(this.#addRow());
    while (this.#rows.length > workers.length) this.#rows.pop().node.remove();
    setStyle(this.#list, "--rows", workers.length);
    const write = writerOf(workers.map(({ value }) => value));
    workers.forEach((worker, place) => this.#fill(this.#rows[place], worker, scale, write));
    this.distribution.show(others, scale, kept?.label);
  }

  table() {
    const { hasReputation, kept } = this.#master;
    if (!hasReputation && !kept) return [["Workers"], [[keepsNothing(this.#master)]]];
    const numbers = kept ? [kept.label] : ["Responsiveness", "Truthfulness", "Reputation"];
    const { workers } = this.#bars;
    const write = writerOf(workers.map(({ value }) => value));
    const numbersOf = ({ responsiveness, truthfulness, value }) =>
      kept ? [write(value)] : [responsiveness, truthfulness, value].map(threePlaces);
    const rows = workers.map((worker) => [
      nicknameOf(this.playback, this.lane, worker.id) || worker.id,
      this.#look(worker).name,
      ...numbersOf(worker),
      this.#say(this.#status(worker)),
    ]);
    const rest = this.distribution.tableRows(numbers.length);
    return [
      ["Worker", "Group", ...numbers, "This round"],
      [...rows, ...rest],
    ];
  }

  picture() {
    const { workers } = this.#bars;
    const types = workers.map((worker) => this.#look(worker));
    const bars = {
      type: "bar",
      orientation: "h",
      x: workers.map((worker) => worker.value),
      y: workers.map((worker) => {
        const nickname = nicknameOf(this.playback, this.lane, worker.id);
        return literal(nickname || `${this.#look(worker).name} ${worker.id}`);
      }),
      text: workers.map((worker) => this.#say(this.#status(worker))),
      marker: { color: types.map((type) => type.colour) },
      showlegend: false,
    };
    const { template } = this.playback.overview;
    const { low, high } = scaleAt(this.playback, this.lane);
    const xaxis = {
      range: [low, high],
      title: { text: literal(this.#master.kept?.label ?? "Reputation") },
    };
    return { data: [bars], layout: { template, xaxis, yaxis: { autorange: "reversed" } } };
  }

  get #master() {
    return masterAt(this.playback, this.lane);
  }

  get #say() {
    return wordsOf(this.playback, this.lane);
  }

  /** The leaders alone would hide the cheats, so every kind gets a bar unless it is a secret. */
  get #bars() {
    const { hasReputation, kept } = this.#master;
    const { frames, show } = this.playback;
    const bars = frames[this.lane].bars(scaleAt(this.playback, this.lane), !show.has("master"));
    return !hasReputation && !kept ? { ...bars, workers: [] } : bars;
  }

  #look(worker) {
    return lookOf(this.playback, this.lane, worker);
  }

  #status(worker) {
    return statusOf(this.playback, this.lane, worker);
  }

  #addRow() {
    const part = (name) => element(`span.${name}`);
    const row = Object.fromEntries(
      ["glyph", "id", "kind", "fill", "factors", "status"].map((name) => [name, part(name)]),
    );
    row.glyph.ariaHidden = "true";
    row.node = element(
      "button.bar",
      { onclick: () => inspectWorker(this.playback, this.lane, row.worker) },
      row.glyph,
      element("span.screen-reader", {}, "Worker"),
      row.id,
      row.kind,
      element("span.track", {}, row.fill),
      row.factors,
      row.status,
    );
    this.#list.append(row.node);
    return row;
  }

  #fill(row, worker, scale, write) {
    const type = this.#look(worker);
    const status = this.#status(worker);
    row.worker = worker.id;
    row.node.toggleAttribute("disabled", !this.playback.source.worker);
    setStyle(row.glyph, "color", type.colour);
    setStyle(row.fill, "background", type.colour);
    setStyle(row.fill, "transform", reach(worker.value, scale));
    setText(row.glyph, type.glyph);
    setText(row.id, String(worker.id));
    const nickname = nicknameOf(this.playback, this.lane, worker.id);
    setText(row.kind, nickname || type.name);
    setText(row.factors, this.#master.hasReputation ? factorsOf(worker) : write(worker.value));
    setText(row.status, this.#say(status));
    setAttribute(row.status, "data-status", status);
  }
}

const factorsOf = (worker) =>
  `${twoPlaces(worker.responsiveness)} × ${twoPlaces(worker.truthfulness)}`;

/** A bar starts at 0, so that of a negative number goes to the left. */
function reach(value, { low, high }) {
  const width = `scaleX(${(Math.abs(value) / (high - low)).toFixed(3)})`;
  const from = (100 * (Math.min(value, 0) - low)) / (high - low);
  return from ? `translateX(${from.toFixed(1)}%) ${width}` : width;
}
