// Where a player gets its runs from, given their address: the server, or a published course's files.
import { filesOf, isPublished, readFile } from "../widgets/published.js";
import { askUntilFree } from "../widgets/server.js";

export const sourceAt = (address) => (isPublished ? fileSource : serverSource)(address);

/** A page whose runs may change adds `reseed()` and `lengthen(repeats)`. */
export function serverSource(address) {
  const asker = (name) => (question, signal) =>
    askUntilFree(`api/${name}`, { address, ...question }, { signal });
  return {
    hasEngine: true,
    overview: asker("overview"),
    chunk: asker("chunk"),
    why: asker("why"),
    worker: asker("worker"),
    groups: asker("groups"),
  };
}

/** The files are those of app/publish/runs.py. */
function fileSource(address) {
  const { overview, chunks, starts, reasons, reasonRounds, unexplained } = filesOf(address);
  let held = {};
  async function why({ round, mastersView }) {
    const name = reasons[Math.floor(round / reasonRounds)];
    if (!name) return unexplained;
    if (held.name !== name) held = { name, rounds: await readFile(name) };
    return held.rounds[round % reasonRounds][Number(mastersView)];
  }
  const chunk = ({ index, window }) => readFile(starts[window?.[0]] ?? chunks[index]);
  return { overview: () => readFile(overview), chunk, why };
}
