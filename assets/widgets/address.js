// Addresses, which begin at Trustpool's root, and the address bar and navigation that show them.
import { ROOT } from "./server.js";

// Longer parameters go behind the #, which no server or proxy has to accept.
const LONGEST_QUERY = 3500;
const LAST_RUN = `trustpool-last-run:${ROOT}`;

export const currentAddress = () =>
  `/${location.pathname.slice(ROOT.length)}${location.search}${location.hash}`;

/** The URL of an address on this server, in a form that can always be loaded. */
export function urlOf(address) {
  return ROOT + (address.length > LONGEST_QUERY ? address.replace("?", "#") : address).slice(1);
}

/** The address with some parameters replaced; an empty value removes one. */
export function withParams(address, changes) {
  const [path, query] = address.split("?");
  const params = new URLSearchParams(query);
  for (const [key, value] of Object.entries(changes)) {
    if (value) params.set(key, value);
    else params.delete(key);
  }
  params.delete("end");
  return `${path}?${params.toString().replaceAll("%2C", ",")}&end=1`;
}

export function showAddress(address) {
  const url = urlOf(address);
  if (url !== location.pathname + location.search + location.hash) {
    history.replaceState(null, "", url);
  }
  markNavigation();
}

export function markNavigation() {
  for (const link of document.querySelectorAll("#navigation a")) {
    const [theirs, ours] = [link, location].map(
      (url) => url.pathname.slice(ROOT.length).split("/")[0],
    );
    link.ariaCurrent = theirs === ours ? "page" : null;
  }
}

/** So that Simulate leads back to this run from a page that does not carry it along. */
export const rememberRun = () => inThisTab((storage) => storage.setItem(LAST_RUN, location.href));

export const rememberedRun = () => inThisTab((storage) => storage.getItem(LAST_RUN));

function inThisTab(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null; // storage is switched off, or full
  }
}
