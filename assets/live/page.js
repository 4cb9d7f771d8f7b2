// Joins the player to the live page: the editor, the address bar and the navigation.
import { createPlayer } from "../player/player.js";
import { serverSource } from "../player/source.js";
import { rememberRun, showAddress, urlOf, withParams } from "../widgets/address.js";
import { setProps } from "../widgets/callbacks.js";
import { editsAnswered, followPlayer, startEditor } from "./editor.js";
import { onLargeFile } from "./uploads.js";

const DEFAULT_SPEED = 20;
// Browsers ignore a page that rewrites its address more often.
const ADDRESS_EVERY_MS = { playing: 1000, paused: 100 };

export let playback;
let opening;
let wanted;
let loading;
let addressTimer = null;

export function start(page) {
  opening = page;
  document.documentElement.classList.toggle("embed", page.embed);
  playback = createPlayer(document.getElementById("player"), page);
  playback.on("open", followRuns);
  playback.on("round controls", followViewSoon);
  if (!page.embed) playback.whatIf = proposeEvent;
  addEventListener("focusin", ({ target }) => target.closest?.(".what-if") && playback.pause());
  onLargeFile("scenario-upload", page.mostUploadBytes, () =>
    setProps("upload-error", { children: "That file is over the limit." }),
  );
  startEditor(page.run, open);
  open(page.run);
}

/** Show the runs that the editor holds; `run.round` is null to stay at the current round. */
function open(run) {
  if (run.address === wanted && run.round === null) return;
  if (run.round !== null) playback.pause();
  // A preset or a file replaces all edits, so Back must lead to them.
  if (run.round !== null && playback.overview && run.address !== wanted) {
    history.pushState(null, "", location.href);
  }
  wanted = run.address;
  loading = playback.open(serverSource(run.address), run.round);
}

/** The address of what is on show, once every edit that is under way has arrived. */
export async function settledAddress() {
  await editsAnswered();
  await loading;
  return viewAddress();
}

function viewAddress() {
  return withParams(playback.overview.address, {
    round: playback.round,
    speed: playback.speed === DEFAULT_SPEED ? "" : playback.speed,
    show: [...playback.show].join(","),
    embed: opening.embed ? "1" : "",
  });
}

function followRuns() {
  const { address, name, lanes } = playback.overview;
  document.title = `${opening.title || name || "A run"} · Trustpool`;
  if (address !== wanted) {
    wanted = address;
    followPlayer(playback.overview);
  }
  const query = new URLSearchParams(address.split("?")[1]);
  const firstLane = [...query].filter(([key]) => !key.startsWith("lane"));
  const carried = `?${new URLSearchParams(firstLane)}`;
  const leadTo = (page, target) => (document.getElementById(`to-${page}`).href = urlOf(target));
  leadTo("simulate", `/${carried}`);
  leadTo("compare", lanes.length > 1 ? address : `/compare${carried}`);
  leadTo("experiments", `/experiments${carried}`);
}

function followViewSoon() {
  if (!playback.overview) return;
  if (addressTimer && (playback.playing || addressTimer.paused)) return;
  clearTimeout(addressTimer?.id);
  const paused = !playback.playing;
  if (paused) followView();
  const later = () => {
    addressTimer = null;
    followView();
  };
  addressTimer = { paused, id: setTimeout(later, ADDRESS_EVERY_MS[paused ? "paused" : "playing"]) };
}

let offeredRound = null;

function followView() {
  const unchanged = opening.saved && playback.overview.address === opening.run.address;
  if (!unchanged) showAddress(viewAddress());
  if (!opening.embed && playback.overview.lanes.length === 1) rememberRun();
  if (playback.playing || opening.embed || offeredRound === playback.round) return;
  offeredRound = playback.round;
  setProps("event-round", { value: String(playback.round + 1) });
}

function proposeEvent(lane, worker) {
  if (playback.show.has("presenter")) playback.toggle("presenter");
  setProps("editor-tabs", { value: "what-if" });
  setProps("event-workers", { value: String(worker) });
  setProps("event-key", { value: "workers.type" });
  if (playback.overview.lanes.length > 1) setProps("edited-lane", { value: String(lane) });
  document.querySelector(".editor").scrollIntoView({ block: "nearest" });
}
