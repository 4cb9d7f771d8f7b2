// The import dialog's files. They stay in the browser and go to the server with each request.

const TABLES = ["log", "truth"];
const TOO_LARGE = { tooLarge: true };
const dash = window.dash_clientside;
const seen = { example: 0, remove: 0 };
let mostBytes;

// Dash's upload ignores a file over its limit without a word, so such a file is caught first.
function refuseLargeFile(event) {
  const table = TABLES.find((name) => event.target.closest?.(`#${name}-upload`));
  const file = (event.dataTransfer ?? event.target).files?.[0];
  if (table && file?.size > mostBytes) dash.set_props(`${table}-file`, { data: TOO_LARGE });
}
for (const kind of ["change", "drop"]) document.addEventListener(kind, refuseLargeFile, true);

const bytesOf = (file) => ((file?.contents?.length ?? 0) * 3) / 4;

/** The two stores' new values, after an upload or a press of either button. */
export function choose(log, truth, example, remove, logName, truthName, oldLog, oldTruth, most) {
  mostBytes = most;
  const pressed = { example: example > seen.example, remove: remove > seen.remove };
  Object.assign(seen, { example: example ?? 0, remove: remove ?? 0 });
  if (pressed.example) return ["example", null];
  if (pressed.remove) return [dash.no_update, null];
  if (!log && !truth) return [dash.no_update, dash.no_update];

  const [table, file, other] = log
    ? ["log", { name: logName, contents: log }, oldTruth]
    : ["truth", { name: truthName, contents: truth }, oldLog];
  dash.set_props(`${table}-upload`, { contents: null }); // so the same file can be chosen again
  const accepted = bytesOf(file) + bytesOf(other) > most + 1000 ? TOO_LARGE : file;
  return TABLES.map((name) => (name === table ? accepted : dash.no_update));
}

export const play = (clicks, address) => (clicks && address ? address : dash.no_update);
