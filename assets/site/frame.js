// Starts the frame around every page, and then the page that the address names.
import {
  currentAddress,
  markNavigation,
  pointLinks,
  rememberedLinks,
  takeArrivalText,
} from "../widgets/address.js";
import { setProps } from "../widgets/callbacks.js";
import { dashAddress, dashFailure } from "../widgets/dash.js";
import { announce } from "../widgets/notice.js";
import { isPublished, openHostedLinksInTabs } from "../widgets/published.js";
import { askUntilFree } from "../widgets/server.js";
import { start as showProblem } from "./problem.js";
import { startThemeSwitch, tellMantine } from "./theme.js";

export async function start() {
  if (!isPublished) markNavigation();
  else if (window.top !== window) openHostedLinksInTabs();
  startThemeSwitch();
  pointLinks(rememberedLinks());
  const arrival = takeArrivalText();
  if (arrival) announce(arrival);
  window.onpopstate = () => location.reload(); // unless the page has a better way back
  let opening = JSON.parse(document.getElementById("opening").text);
  if (!opening) return void dashFailure.then(showFailure); // Dash builds this page
  // The server never saw what is behind the #, or it was too busy to read the address.
  if (!isPublished && (location.hash.startsWith("#v=") || opening.askAgain)) {
    opening = await askUntilFree("api/opening", { address: currentAddress() });
  }
  const dashRoot = document.getElementById("react-entry-point");
  await window.trustpool(opening.script).start(opening, document.getElementById("page"), dashRoot);
}

function showFailure({ message }) {
  const problem = { heading: "Trustpool could not start", problems: [message] };
  showProblem(problem, document.getElementById("page"));
}

export function dashStarted() {
  tellMantine();
  dashAddress().then((address) => setProps("address", { data: address }));
}
