// Sends the editor's changes, and shows the answers. app/live/editor/callbacks.py says how.
import { changeProps, propsOf, setProps } from "../widgets/callbacks.js";
import { noteFormsShown } from "../widgets/dash.js";

const TYPING_PAUSE_MS = 350; // so that "120" is not first played as 1 and as 12

let run = null; // as the server last returned it; null until Dash has drawn the form
let page;
let chosenLane;
let actions = []; // not answered yet
let asked = 0; // the number of the latest request
let isAnswered = true;
let typing = null;
const waiters = [];
const onceShown = [];

/** `address()` gives the page's runs, and `onEdit` is told theirs after each answer. */
export function connectEditor({ address, onEdit }) {
  page = { address, onEdit };
}

export const whenFormShown = (listener) => onceShown.push(listener);

export const editedLane = () => run?.lane;

export function formShown(firstRun) {
  [run, chosenLane] = [firstRun, firstRun.lane];
  addEventListener("input", ({ target }) => {
    if (!target.closest("#settings-form")) return;
    clearTimeout(typing);
    typing = setTimeout(send, TYPING_PAUSE_MS);
  });
  addEventListener("click", ({ target }) => {
    const { action, index } = target.closest?.("[data-action]")?.dataset ?? {};
    if (action) act(action, { index });
  });
  if (page.address() !== run.address) replaceRun(page.address()); // it changed meanwhile
  onceShown.forEach((listener) => listener());
  noteFormsShown();
}

export function showAnswer(answer, values) {
  // In each of these cases another request follows, which carries all that this one did.
  if (answer.number !== asked || typing || answer.values.join("\n") !== values.join("\n")) return;
  const hasOtherLane = answer.run.lane !== run.lane;
  [run, chosenLane] = [answer.run, answer.run.lane];
  actions = actions.slice(answer.actionsDone);
  for (const [id, props] of answer.changes) changeProps(id, props);
  keepEventKeyOffered();
  if (hasOtherLane) document.querySelector(".sidebar").scrollTo(0, 0); // to the lane's name
  page.onEdit(run.address);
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

/** An answer sets this list too, which is no action of the user's. */
export function chooseLane(lane) {
  if (lane === chosenLane) return;
  chosenLane = lane;
  act("choose-lane", { lane });
}

export function intervene(_clicks, key, workers, round, choice, number) {
  act("intervene", { event: { key, workers, round, choice, number } });
}

/** Show the fields that suit what an intervention is to change. */
export function offerValues(key, offers) {
  for (const [id, props] of Object.entries(offers[key])) setProps(id, props);
}

/** The key that was chosen for an intervention may have gone with its master. */
function keepEventKeyOffered() {
  const { data, value } = propsOf("event-key");
  const keys = data.flatMap(({ items }) => items.map((item) => item.value));
  if (!keys.includes(value)) setProps("event-key", { value: keys[0] });
}

/** The page has opened other runs, so the form drops all that it holds. */
export function replaceRun(address) {
  if (!run) return;
  actions = [];
  run = { ...run, address };
  act("open");
}

/** The player changed the seed or the length itself, so the form catches up. */
export function followPlayer({ address, lanes, rounds }) {
  if (!run) return;
  const edited = lanes[run.lane] ? [lanes[run.lane]] : lanes;
  const seeds = new Set(edited.map(({ seed }) => seed));
  run = { ...run, address };
  setProps({ setting: "seed" }, { value: seeds.size === 1 ? String(...seeds) : "" });
  setProps({ setting: "rounds" }, { value: String(rounds) });
  send();
}

export function act(name, details = {}) {
  actions = [...actions, { name, ...details }];
  send();
}

function send() {
  clearTimeout(typing);
  [typing, isAnswered, asked] = [null, false, asked + 1];
  setProps("edits", { data: { number: asked, address: run.address, lane: run.lane, actions } });
}
