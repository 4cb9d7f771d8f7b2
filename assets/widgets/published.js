// A published course has no server. Its page lists the other pages and its own runs' files.
import { urlOf } from "./address.js";
import { element } from "./dom.js";
import { unpack } from "./packed.js";
import { ROOT } from "./server.js";

const site = JSON.parse(document.getElementById("site")?.text ?? "null");
const MISSING =
  "A part of this course could not be loaded. Check the connection, and reload the page. If the " +
  "course came as a zip, unpack all of it first.";

export const isPublished = site !== null;

/** The names of the files that hold the runs at an address. */
export const filesOf = (address) => site.runs[address];

/** The URL that opens an address, or null if this course has neither its page nor a host. */
export function linkTo(address) {
  if (!isPublished) return urlOf(address);
  const [, plain, embed = ""] = address.match(/^(.*?)(\?embed=1)?$/s);
  return Object.hasOwn(site.pages, plain) ? ROOT + site.pages[plain] + embed : hostedLink(address);
}

/** Its URL at the hosted Trustpool that the lecturer named, if any. */
export const hostedLink = (address) =>
  site?.hosted ? `${site.hosted}/${urlOf(address).slice(ROOT.length)}` : null;

/** The JSON in one of the course's files. Each is a script, since a page on a disk cannot fetch. */
export async function readFile(name) {
  const packed = await new Promise((resolve, reject) => {
    const script = element("script", { src: ROOT + name });
    script.onload = script.onerror = () => {
      script.remove();
      if (script.packed) resolve(script.packed);
      else reject(new Error(MISSING));
    };
    document.head.append(script);
  });
  return JSON.parse(await unpack(packed));
}

/** A hosted Trustpool refuses to be framed, as a course site may do with these pages. */
export function openHostedLinksInTabs() {
  addEventListener("click", ({ target }) => {
    const link = target.closest?.("a[href]");
    if (site.hosted && link?.getAttribute("href").startsWith(site.hosted)) link.target = "_blank";
  });
}
