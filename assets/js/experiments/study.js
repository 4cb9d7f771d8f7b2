// Plays a study: asks the server for turn after turn, and shows each one's results as they come.
import { announce, element, icon, saveFile } from "../dom.js";
import { loadPlotly } from "../player/plotly.js";
import { ask } from "../server.js";
import { showAddress } from "../shell.js";
import { Board, copy } from "./board.js";

const BUSY = 429;
const BUSY_WAIT_MS = 2000;

class Study {
  constructor(root) {
    this.root = root;
    this.status = element("span.status", { role: "status" });
    this.bar = element("progress", { max: 1, value: 0, "aria-label": "Progress" });
    this.toggle = element("button.button", { onclick: () => this.cancelOrResume() }, "Cancel");
    this.csv = element("button.button", { onclick: () => this.saveCsv() }, icon("down"), "CSV");
    const share = element(
      "button.button",
      { onclick: () => copy(location.href, "The link to these results is copied.") },
      icon("share"),
      "Copy link",
    );
    const actions = element("div.row", {}, this.toggle, this.csv, share);
    const cards = element("div.cards");
    root.append(element("div.study-bar", {}, this.bar, this.status, actions), cards);
    this.board = new Board(cards);
  }

  async play(address) {
    this.request?.abort();
    const { signal } = (this.request = new AbortController());
    if (address !== this.address) {
      this.address = address;
      this.latest = null;
      showAddress(address);
    }
    this.report("running", this.latest?.status ?? "Starting…");
    try {
      loadPlotly().catch(() => {}); // meanwhile; drawing reports a failure
      let turn;
      do {
        turn = await this.takeTurn({ address }, signal);
        // Another server process may be behind, if their cache is down.
        if (turn.progress < this.latest?.progress) continue;
        this.latest = turn;
        this.report("running", turn.status ?? "");
        this.board.show(turn);
        if (turn.progress < 1) this.board.drawCharts({ onlyInView: true }).catch(() => {});
      } while (turn.progress < 1);
      await this.board.drawCharts();
      signal.throwIfAborted();
      this.report(turn.refused ? "refused" : "done", turn.status ?? "Not run");
    } catch (error) {
      if (!signal.aborted) this.report("failed", error.message);
    }
  }

  async takeTurn(body, signal) {
    for (;;) {
      try {
        return await ask("api/study", body, { signal });
      } catch (error) {
        if (error.status !== BUSY || signal?.aborted) throw error;
        announce("The server is busy. Waiting for a turn…");
        await new Promise((resolve) => setTimeout(resolve, BUSY_WAIT_MS));
      }
    }
  }

  cancelOrResume() {
    if (this.root.dataset.state !== "running") return this.play(this.address);
    this.request.abort();
    this.board.drawCharts().catch((error) => announce(error.message));
    this.report("cancelled", `Cancelled${this.latest ? ` at ${this.latest.status}` : ""}`);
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
    this.csv.disabled = !this.latest?.slices;
  }

  async saveCsv() {
    const wanted = { address: this.address, csv_at: this.latest.slices };
    try {
      let csv = null;
      while (csv === null) ({ csv } = await this.takeTurn(wanted));
      const page = wanted.address.match(/\w+/)[0];
      saveFile(new Blob([csv], { type: "text/csv" }), `trustpool-${page}.csv`);
    } catch (error) {
      announce(error.message);
    }
  }
}

let study;

export async function play(address) {
  while (!document.getElementById("study")) await new Promise(requestAnimationFrame);
  const root = document.getElementById("study");
  if (study?.root !== root) study = new Study(root);
  study.play(address);
  return window.dash_clientside.no_update;
}
