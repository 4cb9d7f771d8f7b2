// Plays a downloaded run from the data inside its own file.
import { element } from "../widgets/dom.js";
import { createPlayer } from "./player.js";

export function show({ title, overview, chunks, round, ...options }) {
  const root = element("div", { id: "player" });
  document.body.append(element("main.offline", {}, element("h1", {}, title), root));
  const source = { overview: async () => overview, chunk: async ({ index }) => chunks[index] };
  createPlayer(root, options).open(source, round);
}
