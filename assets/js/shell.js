// The frame around every page: which page this is, and the address bar.
import { ROOT, makeCallbacksPatient } from "./server.js";

// Longer parameters go behind the #, which no server or proxy has to accept.
const LONGEST_QUERY = 3500;
const LAST_RUN = `trustpool-last-run:${ROOT}`;

export const currentAddress = () =>
  `/${location.pathname.slice(ROOT.length)}${location.search}${location.hash}`;

export function start() {
  makeCallbacksPatient();
  markNavigation();
  addEventListener("popstate", () => location.reload()); // Back, or a new address behind the #
  const simulate = document.querySelector("#navigation a");
  simulate.href = inThisTab((storage) => storage.getItem(LAST_RUN)) ?? simulate.href;
  return currentAddress();
}

/** The URL of an address on this server, in a form that can always be loaded. */
export function urlOf(address) {
  return ROOT + (address.length > LONGEST_QUERY ? address.replace("?", "#") : address).slice(1);
}

export function showAddress(address) {
  const url = urlOf(address);
  if (url !== location.pathname + location.search + location.hash) {
    history.replaceState(null, "", url);
  }
  markNavigation();
}

/** So that Simulate leads back to this run from a page that does not carry it along. */
export const rememberRun = () => inThisTab((storage) => storage.setItem(LAST_RUN, location.href));

function inThisTab(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null; // storage is switched off, or full
  }
}

function markNavigation() {
  for (const link of document.querySelectorAll("#navigation a")) {
    const [theirs, ours] = [link, location].map(
      (url) => url.pathname.slice(ROOT.length).split("/")[0],
    );
    link.ariaCurrent = theirs === ours ? "page" : null;
  }
}
