// Sends the editor's changes, and shows the answers. app/live/editor/callbacks.py says how.
import { changeProps, setProps } from "../widgets/callbacks.js";
import { closeDialog } from "../widgets/dialog.js";

const TYPING_PAUSE_MS = 350; // so that "120" is not first played as 1 and as 12

let run; // as the server last returned it
let showRun;
let chosen; // the preset and the lane that the two lists show
let actions = []; // not answered yet
let asked = 0; // the number of the latest request
let isAnswered = true;
let typing = null;
const waiters = [];

/** `onRun` is called with the run whenever an answer has been shown. */
export function startEditor(firstRun, onRun) {
  [run, chosen, showRun] = [firstRun, { ...firstRun }, onRun];
  addEventListener("input", ({ target }) => {
    if (!target.closest("#settings-form")) return;
    clearTimeout(typing);
    typing = setTimeout(send, TYPING_PAUSE_MS);
  });
  addEventListener("click", ({ target }) => {
    const { action, index } = target.closest?.("[data-action]")?.dataset ?? {};
    if (action) act(action, { index });
  });
}

export function showAnswer(answer, values) {
  // In each of these cases another request follows, which carries all that this one did.
  if (answer.number !== asked || typing || answer.values.join("\n") !== values.join("\n")) return;
  [run, chosen] = [answer.run, { ...answer.run }];
  actions = actions.slice(answer.actionsDone);
  for (const [id, props] of answer.changes) changeProps(id, props);
  showRun(run);
  if (actions.length) return send();
  isAnswered = true;
  waiters.splice(0).forEach((resolve) => resolve());
}

/** Resolves once all that has been typed or pressed has been answered. */
export async function editsAnswered() {
  if (isAnswered && !typing) return;
  send();
  await new Promise((resolve) => waiters.push(resolve));
}

export function sendUnlessTyping() {
  if (!typing) send();
}

export const choosePreset = (preset) => choose("preset", preset);

export const chooseLane = (lane) => choose("lane", lane);

export function intervene(_clicks, key, workers, round, choice, number) {
  act("intervene", { event: { key, workers, round, choice, number } });
}

/** Show the fields that suit what an intervention is to change. */
export function offerValues(key, offers) {
  for (const [id, props] of Object.entries(offers[key])) setProps(id, props);
}

/** Replace everything by a run that a dialog has made. */
export function openAddress(address) {
  closeDialog();
  actions = [];
  run = { ...run, address };
  act("open");
}

/** The player changed the seed or the length itself, so the form catches up. */
export function followPlayer({ address, lanes, rounds }) {
  const edited = lanes[run.lane] ? [lanes[run.lane]] : lanes;
  const seeds = new Set(edited.map(({ seed }) => seed));
  run = { ...run, address };
  setProps({ setting: "seed" }, { value: seeds.size === 1 ? String(...seeds) : "" });
  setProps({ setting: "rounds" }, { value: String(rounds) });
  send();
}

/** An answer sets these lists too, which is no action of the user's. */
function choose(list, value) {
  if (value === chosen[list]) return;
  chosen[list] = value;
  act(`choose-${list}`, { [list]: value });
}

function act(name, details = {}) {
  actions = [...actions, { name, ...details }];
  send();
}

function send() {
  clearTimeout(typing);
  [typing, isAnswered, asked] = [null, false, asked + 1];
  setProps("edits", { data: { number: asked, address: run.address, lane: run.lane, actions } });
}
