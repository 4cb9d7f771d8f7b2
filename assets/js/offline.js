// Plays a downloaded run from the data inside its own file.
import { createPlayer } from "./player/player.js";

const { overview, chunks, round, speed, show } = JSON.parse(document.getElementById("run").text);
const source = { overview: async () => overview, chunk: async ({ index }) => chunks[index] };
createPlayer(document.getElementById("player"), { speed, show }).open(source, round);
