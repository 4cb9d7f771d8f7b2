// A reputation bar for each leading worker. Page elements moved by transforms repaint cheaply.
import { element, setAttribute, setStyle, setText } from "../widgets/dom.js";
import { Distribution } from "./distribution.js";
import { twoPlaces } from "./format.js";
import { inspectWorker } from "./inspector.js";
import { statusOf, typeOf } from "./workers.js";

export class Bars {
  #rows = [];
  #list = element("div.bar-list");

  constructor(playback, lane) {
    Object.assign(this, { playback, lane, distribution: new Distribution(playback) });
    this.node = element("div.bars", {}, this.#list, this.distribution.node);
  }

  show() {
    const { workers, others } = this.playback.frames[this.lane];
    while (this.#rows.length < workers.length) this.#rows.push(this.#addRow());
    while (this.#rows.length > workers.length) this.#rows.pop().node.remove();
    setStyle(this.#list, "--rows", workers.length);
    workers.forEach((worker, place) => this.#fill(this.#rows[place], worker));
    this.distribution.show(others);
  }

  table() {
    const headings = [
      "Worker",
      "Type",
      "Responsiveness",
      "Truthfulness",
      "Reputation",
      "This round",
    ];
    const rows = this.playback.frames[this.lane].workers.map((worker) => [
      worker.id,
      typeOf(this.playback, worker.type).name,
      ...[worker.responsiveness, worker.truthfulness, worker.reputation].map((v) => v.toFixed(3)),
      this.#status(worker),
    ]);
    return [headings, [...rows, ...this.distribution.tableRows()]];
  }

  picture() {
    const { workers } = this.playback.frames[this.lane];
    const types = workers.map((worker) => typeOf(this.playback, worker.type));
    const bars = {
      type: "bar",
      orientation: "h",
      x: workers.map((worker) => worker.reputation),
      y: workers.map((worker, place) => `${types[place].name} ${worker.id}`),
      text: workers.map((worker) => this.#status(worker)),
      marker: { color: types.map((type) => type.colour) },
      showlegend: false,
    };
    const { template } = this.playback.overview;
    const xaxis = { range: [0, 1], title: { text: "Reputation" } };
    return { data: [bars], layout: { template, xaxis, yaxis: { autorange: "reversed" } } };
  }

  #status(worker) {
    const audited = this.playback.results[this.lane].at(this.playback.round) === "audited";
    return statusOf(this.playback, worker, audited);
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

  #fill(row, worker) {
    const type = typeOf(this.playback, worker.type);
    const status = this.#status(worker);
    row.worker = worker.id;
    setStyle(row.glyph, "color", type.colour);
    setStyle(row.fill, "background", type.colour);
    setStyle(row.fill, "transform", `scaleX(${worker.reputation.toFixed(3)})`);
    setText(row.glyph, type.glyph);
    setText(row.id, String(worker.id));
    setText(row.kind, type.name);
    setText(row.factors, `${twoPlaces(worker.responsiveness)} × ${twoPlaces(worker.truthfulness)}`);
    setText(row.status, status);
    setAttribute(row.status, "data-status", status);
  }
}
