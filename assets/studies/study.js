// Plays a study: asks the server again and again, and shows the results so far each time.
import { withParams } from "../widgets/address.js";
import { copy } from "../widgets/clipboard.js";
import { element, icon, saveFile, setText } from "../widgets/dom.js";
import { announce } from "../widgets/notice.js";
import { loadPlotly } from "../widgets/plotly.js";
import { askUntilFree } from "../widgets/server.js";
import { Board } from "./board.js";
import { offerFigure, saveSent } from "./files.js";

const BUSY_WAIT_MS = 2000;
const WHY_OUTDATED = {
  edited: "These results are for earlier settings. Press Run to update them.",
  refused: "These results are for earlier settings. Correct the form, and press Run.",
  unknown: "These results are for earlier settings, and are being updated.",
};

/** The address that shows a study as far as it had got. */
export const addressAt = ({ address, cancelledAt }) =>
  cancelledAt === null ? address : withParams(address, { cancelled_at: String(cancelledAt) });

export class Study {
  /**
   * Cancel calls `onCancel` with the slices that have arrived, and Resume calls it with null.
   * The page keeps that, and passes it back to `show`.
   */
  constructor(root, onCancel) {
    Object.assign(this, { root, onCancel, standing: "current" });
    this.notice = element("p.outdated-notice", { role: "status", "data-testid": "outdated" });
    this.status = element("span.status", { role: "status" });
    this.bar = element("progress", { max: 1, value: 0, "aria-label": "Progress" });
    this.toggle = element("button.button", { onclick: (event) => this.onToggle(event) }, "Cancel");
    this.csv = element("button.button", { onclick: () => this.saveCsv() }, "Download CSV");
    this.html = element("button.button", { onclick: () => this.saveHtml() }, "Download HTML");
    this.figure = element("button.button", { onclick: () => this.offerFigure() }, "Figure…");
    const share = element(
      "button.button",
      { onclick: () => copy(location.href, "The link to these results is copied.") },
      icon("share"),
      "Copy link",
    );
    this.figure.hidden = true;
    const actions = element("div.row", {}, this.toggle, this.csv, this.html, this.figure, share);
    const [top, cards] = [element("div.study-answer"), element("div.cards")];
    const bar = element("div.study-bar", {}, this.bar, this.status, actions);
    root.append(element("div.study-top", {}, this.notice, top), bar, cards);
    this.board = new Board(top, cards, () => this.saveCsv());
  }

  /** Play to the end, or to where it was cancelled. */
  show({ address, cancelledAt }) {
    if (address === this.address && cancelledAt === this.cancelledAt) return;
    const isBeyond = cancelledAt !== null && this.latest?.slices > cancelledAt;
    if (address !== this.address || isBeyond) this.latest = null;
    Object.assign(this, { address, cancelledAt });
    this.play();
  }

  /** How the study stands to the form beside it: "current", or a key of `WHY_OUTDATED`. */
  setStanding(standing) {
    this.standing = standing;
    this.markOutdated();
  }

  /** Until a study's first reply, the cards are still those of the one before. */
  markOutdated() {
    const standing = this.standing === "current" && !this.latest ? "unknown" : this.standing;
    const reason = this.board.isEmpty() ? undefined : WHY_OUTDATED[standing];
    this.root.dataset.standing = reason ? standing : "current";
    setText(this.notice, reason ?? "");
  }

  retryIfFailed() {
    if (this.root.dataset.state === "failed") this.play();
  }

  async play() {
    this.request?.abort();
    const { signal } = (this.request = new AbortController());
    this.report("running", this.latest?.status ?? "Starting…");
    try {
      loadPlotly().catch(() => {}); // meanwhile; drawing reports a failure
      for (let isFirst = true; this.hasMoreToPlay(); isFirst = false) {
        const reply = await this.advance({ address: addressAt(this), is_first: isFirst }, signal);
        signal.throwIfAborted();
        // Another server process may be behind, if their cache is down.
        if (reply.progress < this.latest?.progress) continue;
        this.latest = reply;
        this.board.show(reply);
        this.report("running", reply.status ?? "");
        if (reply.progress < 1) this.board.drawCharts({ onlyInView: true }).catch(() => {});
      }
      if (this.cancelledAt !== null && !this.isWhole()) return this.showCancelled();
      await this.board.drawCharts();
      signal.throwIfAborted();
      this.report(this.latest.refused ? "refused" : "done", this.latest.status ?? "Not run");
    } catch (error) {
      if (signal.aborted) return;
      // Any cards are another study's, or tell of a wait for the first run that is now over.
      if (!this.latest?.slices) this.board.show({ cards: [] });
      this.report("failed", error.message);
    }
  }

  advance(body, signal) {
    const onBusy = () => announce("The server is busy. Waiting for a turn…");
    return askUntilFree("api/study", body, { signal, onBusy, waitMs: BUSY_WAIT_MS });
  }

  isWhole() {
    return Boolean(this.latest?.refused) || this.latest?.progress === 1;
  }

  hasMoreToPlay() {
    return !this.isWhole() && (this.latest?.slices ?? 0) < (this.cancelledAt ?? Infinity);
  }

  onToggle({ detail: clicks }) {
    if (clicks > 1) return; // or a double click on Cancel would resume
    const { state } = this.root.dataset;
    if (state === "failed") this.play();
    else if (state === "cancelled") this.onCancel(null);
    else if (!this.isWhole()) this.onCancel(this.latest?.slices ?? 0);
  }

  showCancelled() {
    const hasRuns = this.latest?.slices > 0;
    if (!hasRuns) this.board.show({ cards: [] }); // any that are there belong to another study
    this.board.drawCharts().catch((error) => announce(error.message));
    this.report("cancelled", hasRuns ? `Cancelled at ${this.latest.status}` : "Cancelled");
  }

  report(state, text) {
    const finished = state === "done" || state === "refused";
    if (finished && document.activeElement === this.toggle) this.csv.focus();
    this.root.dataset.state = state;
    this.root.classList.toggle("stale", !this.latest);
    this.status.textContent = text;
    this.bar.value = this.latest?.progress ?? 0;
    this.bar.hidden = this.toggle.hidden = finished;
    this.toggle.textContent = state === "running" ? "Cancel" : "Resume";
    this.csv.disabled = this.html.disabled = this.figure.disabled = !this.latest?.slices;
    if (this.latest) this.figure.hidden = !this.latest.measures?.length;
    this.markOutdated();
  }

  /** What fetches the `csv` or a `file` of the results as they are now, however long it takes. */
  fetcher(name) {
    // A search comes to its answer some steps after its last slice.
    const slices = this.latest.slices + Number(this.isWhole());
    const shown = { address: this.address, [`${name}_at`]: slices };
    return async (more) => {
      let content = null;
      while (content === null) {
        const reply = await this.advance({ ...shown, ...more });
        content = reply[name];
      }
      return content;
    };
  }

  fileName() {
    return `trustpool-${this.address.match(/\w+/)[0]}`;
  }

  async saveCsv() {
    const name = `${this.fileName()}.csv`;
    try {
      saveFile(new Blob([await this.fetcher("csv")()], { type: "text/csv" }), name);
    } catch (error) {
      announce(error.message);
    }
  }

  async saveHtml() {
    try {
      await saveSent(this.html, this.fetcher("file"), { format: "html" }, this.fileName());
    } catch (error) {
      announce(error.message);
    }
  }

  offerFigure() {
    offerFigure(this.latest.measures, this.fetcher("file"));
  }
}
