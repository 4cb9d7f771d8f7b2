// Builds the live page: the premise, the scenario's bar, the player and the editor's place.
import { Player } from "../player/player.js";
import { startDashBehind } from "../widgets/dash.js";
import { element, wantsStillness } from "../widgets/dom.js";
import { playersControls } from "./changes.js";
import { foldMenu } from "./first-screen.js";
import { startNavigation } from "./navigation.js";
import { premise } from "./premise.js";
import { scenarioBar } from "./scenario-bar.js";
import { Sidebar } from "./sidebar.js";
import { formsAddress, playback, startState, state } from "./state.js";
import { storyPace } from "./story.js";

export async function start(opening, page, dashRoot) {
  const { embed, tellsTheStory } = opening;
  document.documentElement.classList.toggle("embed", embed);
  playback.setSpeed(opening.speed);
  playback.setDisplays(tellsTheStory ? ["stage"] : opening.show);
  if (tellsTheStory) playback.setPace(storyPace);

  const root = element("div", { id: "player" }, element("p.loading", {}, "Computing the run…"));
  const node = element("div.live", {}, heading(opening), root);
  new Player(root, playback);
  const opened = startState(opening, playersControls);
  if (!embed) {
    startNavigation();
    const sidebar = new Sidebar(node, dashRoot);
    const about = premise();
    const bar = scenarioBar(opening, about.button, sidebar.button);
    root.before(element("div.introduction", {}, about.node, bar));
    if (tellsTheStory) foldMenu();
    root.after(sidebar.node);
  }
  page.replaceChildren(node);

  const isOpen = await opened;
  if (!embed) startDashBehind(formsAddress);
  if (isOpen && tellsTheStory && !wantsStillness()) playback.play();
}

/** It is seen on a saved run, in presenter view and in print. A screen reader always has it. */
function heading(opening) {
  const [title, note] = [element("h1"), element("p")];
  const node = element("div.run-title", {}, title, note);
  const show = (saved, name) => {
    node.classList.toggle("saved-run", Boolean(saved));
    title.textContent = saved?.title || name || "A run";
    [note.textContent, note.hidden] = [saved?.note ?? "", !saved];
  };
  show(opening.saved);
  playback.on("open", () => {
    // What someone wrote about a saved run is not about a changed one.
    const { address, title: name } = playback.overview;
    show(address === state.saved?.address ? state.saved : null, name);
    document.title = `${title.textContent} · Trustpool`;
  });
  return node;
}
