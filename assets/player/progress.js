// Says that a run is slow to come, or why it cannot be played. It stays until another run opens.
import { element } from "../widgets/dom.js";
import { isCutOff } from "../widgets/server.js";

const PATIENCE_MS = 1500;
const SLOW = "Still computing. On a new server, a long run waits for the engine to be compiled.";

const reason = () => (isCutOff() ? "Waiting for the server." : SLOW);

export class Progress {
  #timer;
  node = element("p.run-status", { role: "status" });

  constructor(playback, root) {
    root.append(this.node);
    const stale = () => (playback.overview ? " The run on show is the one from before." : "");
    playback.on("opening", () => {
      this.#say("");
      this.#timer = setTimeout(() => this.#say(reason() + stale()), PATIENCE_MS);
    });
    playback.on("open", () => this.#say(""));
    playback.on("failure", () => this.node.matches(".error") || this.#say(""));
    playback.on("unopened", ({ detail }) => {
      root.querySelector(".loading")?.remove();
      this.#say(`This run cannot be played: ${detail}${stale()}`, true);
    });
  }

  #say(text, isError = false) {
    clearTimeout(this.#timer);
    this.node.classList.toggle("error", isError);
    this.node.setAttribute("role", isError ? "alert" : "status");
    this.node.textContent = text;
  }
}
