// The runs on the live page, kept in step with the editor, the address bar and the navigation.
import { Playback } from "../player/playback.js";
import { serverSource } from "../player/source.js";
import {
  currentAddress,
  rememberLinks,
  showAddress,
  urlOf,
  withParams,
} from "../widgets/address.js";
import { closeDialog } from "../widgets/dialog.js";
import { askUntilFree } from "../widgets/server.js";
import { connectEditor, editsAnswered, followPlayer, replaceRun } from "./editor.js";

const DEFAULT_SPEED = 20;
// Browsers ignore a page that rewrites its address more often.
const ADDRESS_EVERY_MS = { playing: 1000, paused: 100 };

export const playback = new Playback();

let opening;
let wanted;
let loading;
let addressTimer = null;
let lastTypedIn = null;
let roundBeforeTyping = null;

export const wantedAddress = () => wanted;

/** Resolves to whether the page's runs could be opened. */
export function startRuns(page) {
  opening = page;
  playback.on("open", followRuns);
  playback.on("round controls", followViewSoon);
  connectEditor({ address: wantedAddress, onEdit });
  addEventListener("focusout", () => (lastTypedIn = null));
  window.onpopstate = goBack;
  return open(page.address, page.round);
}

/** Replace everything by another run, such as a preset or a file, shown from its start. */
export function openAfresh(address) {
  closeDialog();
  playback.pause();
  if (address !== wanted) leaveAWayBack();
  open(address, 0);
  replaceRun(address);
}

/** The address of what is on show, once every edit that is under way has arrived. */
export async function settledAddress() {
  await editsAnswered();
  await loading;
  return viewAddress();
}

function open(address, round) {
  wanted = address;
  return (loading = playback.open(serverSource(address), round));
}

/** All that is typed in one visit to a field is one edit, for Back to undo. */
function onEdit(address) {
  if (address === wanted) return;
  const field = document.activeElement.closest("input:not([readonly], [type=range])");
  const goesOn = field && field === lastTypedIn;
  if (!goesOn) {
    leaveAWayBack();
    roundBeforeTyping = playback.round;
  }
  lastTypedIn = field;
  // On its way to 800 rounds the field held 8, which must not cost the viewer their place.
  const wasCutShort = goesOn && playback.atEnd && playback.round < roundBeforeTyping;
  open(address, wasCutShort ? roundBeforeTyping : null);
}

/** The new entry is the old one's twin until the new run rewrites it. */
function leaveAWayBack() {
  if (playback.overview && !opening.embed) history.pushState(null, "", location.href);
}

async function goBack() {
  lastTypedIn = wanted = null; // first, or pausing would write the run on show over this entry
  playback.pause();
  const address = currentAddress();
  const page = await askUntilFree("api/opening", { address });
  if (address !== currentAddress()) return; // Back was pressed again meanwhile
  if (page?.script !== opening.script) return location.reload();
  open(page.address, page.round);
  replaceRun(page.address);
}

function viewAddress() {
  return withParams(playback.overview.address, {
    round: playback.round,
    speed: playback.pace || playback.speed === DEFAULT_SPEED ? "" : playback.speed,
    show: [...playback.show].join(","),
    embed: opening.embed ? "1" : "",
  });
}

function followRuns() {
  const { address, lanes, besideThePaper } = playback.overview;
  if (address !== wanted) {
    leaveAWayBack();
    wanted = address;
    followPlayer(playback.overview);
  }
  const query = new URLSearchParams(address.split("?")[1]);
  const firstLane = [...query].filter(([key]) => !key.startsWith("lane"));
  const carried = `?${new URLSearchParams(firstLane)}`;
  const links = {
    "to-simulate": urlOf(`/${carried}`),
    "to-compare": urlOf(lanes.length > 1 ? address : (besideThePaper ?? `/compare${carried}`)),
    "to-experiments": urlOf(`/experiments${carried}`),
  };
  for (const [id, href] of Object.entries(links)) document.getElementById(id).href = href;
  if (!opening.embed) rememberLinks(links);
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

function followView() {
  const { address, lanes } = playback.overview;
  // Another run is on its way, or this is a sandboxed frame, which may not change its address.
  if (address !== wanted || window.origin === "null") return;
  if (!opening.saved || address !== opening.address) showAddress(viewAddress());
  if (opening.embed) return;
  rememberLinks({ [lanes.length > 1 ? "to-compare" : "to-simulate"]: location.href });
}
