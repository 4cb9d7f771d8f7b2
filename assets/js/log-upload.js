// The import dialog's files. They stay in the browser and go to the server with each request.
import { onLargeFile } from "./dom.js";

const TABLES = ["log", "truth"];
const TOO_LARGE = { tooLarge: true };
const dash = window.dash_clientside;
const seen = { example: 0, remove: 0 };
let watching = false;

function refuseLargeFiles(most) {
  watching = true;
  for (const table of TABLES) {
    onLargeFile(`${table}-upload`, most, () =>
      dash.set_props(`${table}-file`, { data: TOO_LARGE }),
    );
  }
}

const bytesOf = (file) => ((file?.contents?.length ?? 0) * 3) / 4;

/** The two stores' new values, after an upload or a press of either button. */
export function choose(log, truth, example, remove, logName, truthName, oldLog, oldTruth, most) {
  if (!watching) refuseLargeFiles(most);
  const pressed = { example: example > seen.example, remove: remove > seen.remove };
  Object.assign(seen, { example: example ?? 0, remove: remove ?? 0 });
  if (pressed.example) return ["example", null];
  if (pressed.remove) return [dash.no_update, null];
  if (!log && !truth) return [dash.no_update, dash.no_update];

  const truthIsStale = Boolean(log && oldLog); // it belonged to the log that this one replaces
  const [table, file, other] = log
    ? ["log", { name: logName, contents: log }, truthIsStale ? null : oldTruth]
    : ["truth", { name: truthName, contents: truth }, oldLog];
  dash.set_props(`${table}-upload`, { contents: null }); // so the same file can be chosen again
  const accepted = bytesOf(file) + bytesOf(other) > most + 1000 ? TOO_LARGE : file;
  if (truthIsStale) return [accepted, null];
  return TABLES.map((name) => (name === table ? accepted : dash.no_update));
}

export const play = (clicks, address) => (clicks && address ? address : dash.no_update);
