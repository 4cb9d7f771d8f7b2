// Builds the cards that the server describes, and keeps their charts from one reply to the next.
import { copy } from "../widgets/clipboard.js";
import { openDialog } from "../widgets/dialog.js";
import { element, icon } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { queueDrawing } from "../widgets/plotly.js";
import { urlOf } from "../widgets/address.js";
import { VERDICT, build, cardSection } from "./cards.js";
import { draw, forget, savePicture } from "./charts.js";

export class Board {
  /** The verdict's card goes in `top`, and the others in `root`. `toUrl` is for its links. */
  constructor(top, root, saveCsv, toUrl = urlOf) {
    Object.assign(this, { top, root, saveCsv, toUrl });
    this.boxes = new Map();
    this.isUnfolded = false;
  }

  show({ cards, base, config }) {
    Object.assign(this, { base, config });
    const keys = new Set(cards.map((card) => card.key));
    for (const [key, box] of this.boxes) {
      if (keys.has(key)) continue;
      if (box.plot) forget(box.plot);
      box.section.remove();
      this.boxes.delete(key);
    }
    const verdicts = cards.filter((card) => card.key === VERDICT);
    const others = cards.filter((card) => card.key !== VERDICT);
    verdicts.forEach((card, place) => this.update(card, this.top, place));
    others.forEach((card, place) => this.update(card, this.root, place));
  }

  isEmpty() {
    return this.boxes.size === 0;
  }

  /** Each chart is drawn as it is when its turn comes, so a slow device skips steps. */
  drawCharts({ onlyInView = false } = {}) {
    const target = window.top === window ? "_self" : "_blank"; // the simulator cannot be framed
    const open = (query) => window.open(this.linkTo(query), target);
    const charts = [...this.boxes.values()].filter((box) => box.plot);
    const drawn = charts.map((box) =>
      queueDrawing(() => {
        if (!box.plot.isConnected || box.drawn === box.card) return null;
        if (box.card.folded && !this.isUnfolded) return null;
        const { top, bottom } = box.plot.getBoundingClientRect();
        if (onlyInView && (top > innerHeight || bottom < 0)) return null;
        box.drawn = box.card;
        return draw(box.plot, box.card.figure, this.config, open);
      }),
    );
    return Promise.all(drawn);
  }

  update(card, parent, place) {
    if (!this.boxes.has(card.key)) this.boxes.set(card.key, this.newBox(card));
    const box = this.boxes.get(card.key);
    const before = box.card;
    box.card = card;
    box.title.textContent = card.title;
    if (before) box.section.classList.replace(`span-${before.span}`, `span-${card.span}`);
    box.section.classList.toggle("folded", card.folded);
    for (const part of ["lead", "notes"]) {
      if (JSON.stringify(card[part]) === JSON.stringify(before?.[part])) continue;
      box[part].replaceChildren(...card[part].map((item) => this.build(item)));
    }
    if (box.plot) {
      box.plot.style.height = `${card.figure.layout.height}px`;
      box.plot.ariaLabel = `Chart: ${card.title}`;
      box.tools.ariaLabel = `${card.title}: table and pictures`;
    }
    const there = parent.children[place] ?? null;
    if (there !== box.section) parent.insertBefore(box.section, there);
    return box;
  }

  newBox(card) {
    const box = { title: element("h2"), lead: element("div"), notes: element("div") };
    const head = element("div.card-head", {}, box.title);
    if (card.figure) {
      box.plot = element("div.plot", { role: "img" });
      const attributes = { onclick: () => this.showData(box) };
      box.tools = head.appendChild(element("button.quiet", attributes, icon("table"), "Table"));
    }
    box.section = cardSection(card, head, box.lead, box.plot, box.notes);
    return box;
  }

  showData({ card }) {
    const downloads = ["png", "svg"].map((format) =>
      element(
        "button.button",
        { onclick: () => savePicture(card, format) },
        `Download ${format.toUpperCase()}`,
      ),
    );
    const data = element("div.chart-data", {}, this.build(card.table));
    openDialog(card.title, element("p.row", {}, downloads), data);
  }

  build(item) {
    return build(item, (made) => {
      const { run, address, copy: text } = made.dataset;
      if (run) made.href = this.linkTo(run);
      if (address) made.href = this.toUrl(address);
      if (text) made.addEventListener("click", () => copy(text, "The command is copied."));
      if ("csv" in made.dataset) made.addEventListener("click", this.saveCsv);
      if ("unfold" in made.dataset) this.offerUnfolding(made);
    });
  }

  offerUnfolding(button) {
    const offer = button.textContent;
    const show = () => {
      button.ariaExpanded = this.root.classList.toggle("unfolded", this.isUnfolded);
      button.textContent = this.isUnfolded ? "Hide the empty charts" : offer;
    };
    button.addEventListener("click", () => {
      this.isUnfolded = !this.isUnfolded;
      show();
      this.drawCharts().catch((error) => announce(error.message));
    });
    show();
  }

  /** The study's scenario, with one run's own values and seed. */
  linkTo(query) {
    const params = new URLSearchParams(this.base.slice(this.base.indexOf("?")));
    params.delete("end");
    for (const [key, value] of new URLSearchParams(query)) params.set(key, value);
    return this.toUrl(`/${params.has("lanes") ? "compare" : ""}?${params}&end=1`);
  }
}
