// Plays runs that need no server: those in a downloaded file, or on a published course's page.
import { element } from "../widgets/dom.js";
import { hostedLink } from "../widgets/published.js";
import { Playback } from "./playback.js";
import { Player } from "./player.js";
import { sourceAt } from "./source.js";

/** A downloaded file has all the data inside it. */
export function show(run) {
  const { overview, chunks } = run;
  const source = { overview: async () => overview, chunk: async ({ index }) => chunks[index] };
  document.body.append(element("main.offline", {}, play(source, run)));
}

export function start(run, page) {
  const href = hostedLink(run.address);
  const link = href && element("a", { href }, "Change this run in the simulator");
  page.replaceChildren(element("div.offline", {}, play(sourceAt(run.address), run, link)));
}

function play(source, { title, round, speed, show, method }, link) {
  const root = element("div", { id: "player" }, element("p.loading", {}, "Loading the run…"));
  const playback = new Playback();
  playback.setSpeed(speed);
  playback.setDisplays(show);
  new Player(root, playback);
  playback.open(source, round);
  const about = Boolean(method) && element("p.muted", {}, method);
  return [element("header", {}, element("h1", {}, title), link, about), root];
}
