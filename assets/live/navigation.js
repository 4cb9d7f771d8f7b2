// Makes the navigation carry the runs on show to Simulate, Compare and Experiments.
import { pointLinks, rememberLinks, sayOnArrival, urlOf } from "../widgets/address.js";
import { announce } from "../widgets/notice.js";
import { askUntilFree } from "../widgets/server.js";
import { settled } from "./changes.js";
import { ALL_LANES, isOnShow, onState, pageAddress, playback, state } from "./state.js";

const CARRYING = ["to-simulate", "to-compare", "to-experiments"];

let following = Promise.resolve();

/** The lane to take where only one will go: the edited one, or else the one most intervened in. */
export function leadLane() {
  if (state.lane !== ALL_LANES) return Number(state.lane);
  const counts = playback.overview?.lanes.map(({ events }) => events.length) ?? [0];
  return counts.indexOf(Math.max(...counts));
}

export function startNavigation() {
  const follow = () => (following = followRuns().catch((error) => announce(error.message)));
  playback.on("open", follow);
  onState("change", follow);
  addEventListener("pagehide", rememberThisPage);
  for (const id of CARRYING) document.getElementById(id).addEventListener("click", leave);
}

async function followRuns() {
  if (!isOnShow()) return;
  const { address, lanes, besideThePaper } = playback.overview;
  const lane = leadLane();
  const carried = lane ? await queryOfLane(address, lane) : queryOfFirstLane(address);
  if (address !== state.address || lane !== leadLane()) return; // another call has taken over
  const links = {
    "to-simulate": urlOf(`/?${carried}`),
    "to-compare": urlOf(lanes.length > 1 ? address : (besideThePaper ?? `/compare?${carried}`)),
    "to-experiments": urlOf(`/experiments?${carried}`),
  };
  pointLinks(links);
  rememberLinks(links);
}

function queryOfFirstLane(address) {
  const params = [...new URLSearchParams(address.split("?")[1])];
  return new URLSearchParams(params.filter(([key]) => !key.startsWith("lane")));
}

async function queryOfLane(address, lane) {
  return (await askUntilFree("api/lane", { address, lane })).address.split("?")[1];
}

function rememberThisPage() {
  const id = state.address.startsWith("/compare") ? "to-compare" : "to-simulate";
  rememberLinks({ [id]: urlOf(pageAddress()) });
}

/** A link is out of date while an edit is on its way, so a press waits for that. */
async function leave(event) {
  if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  const link = event.currentTarget;
  event.preventDefault();
  if (playback.overview) await settled();
  await following;
  const lanes = playback.overview?.lanes ?? [];
  if (lanes.length > 1 && link.id !== "to-compare") {
    sayOnArrival(`This is one lane of your comparison: ${lanes[leadLane()].label}.`);
  }
  location.assign(link.href);
}
