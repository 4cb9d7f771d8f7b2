// Sends the editor's changes. Every request carries the whole form and each unanswered action, so
// a newer one can always replace an older one. app/live/editor/callbacks.py is the other side.
import { setProps } from "../widgets/callbacks.js";
import { closeDialog } from "../widgets/dialog.js";

const TYPING_PAUSE_MS = 350; // so that "120" is not first played as 1 and as 12

let run; // as the server last returned it
let actions = [];
let sent = 0;
let typing = null;
const waiters = [];

export function listenToEditor() {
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

/** Called with each new value of the `run` store. */
export function noteAnswer(answer) {
  const isNew = answer.answered !== run?.answered;
  run = answer;
  actions = actions.filter(({ number }) => number > run.answered);
  if (isNew && actions.length) send();
  if (run.answered === sent) waiters.splice(0).forEach((resolve) => resolve());
}

/** Resolves once all that has been typed or pressed is in the `run` store. */
export async function editsAnswered() {
  if (!typing && run.answered === sent) return;
  send();
  await new Promise((resolve) => waiters.push(resolve));
}

/** An action's answer redraws the form, so a key that is typed meanwhile must overtake it. */
export function sendUnlessTyping() {
  if (!typing || actions.length) send();
}

// The server sets these two lists too, and its own choice is no action.
export function choosePreset(preset, shown) {
  if (preset && (preset !== shown.preset || isWaiting(shown))) act("choose-preset", { preset });
}

export function chooseLane(lane, shown) {
  if (lane !== shown.lane || isWaiting(shown)) act("choose-lane", { lane });
}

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
  setProps("run", { data: { ...run, address, round: null } });
  act("open");
}

/** The player changed the seed or the length itself, so the form catches up. */
export function followPlayer({ address, lanes, rounds }) {
  const edited = lanes[run.lane] ? [lanes[run.lane]] : lanes;
  const seeds = new Set(edited.map(({ seed }) => seed));
  setProps("run", { data: { ...run, address, round: null } });
  setProps({ setting: "seed" }, { value: seeds.size === 1 ? String(...seeds) : "" });
  setProps({ setting: "rounds" }, { value: String(rounds) });
}

const isWaiting = ({ answered }) => actions.some(({ number }) => number > answered);

function act(name, details = {}) {
  actions.push({ name, ...details, number: sent + 1 });
  send();
}

function send() {
  clearTimeout(typing);
  typing = null;
  sent += 1;
  setProps("edits", { data: { number: sent, actions: [...actions] } });
}
