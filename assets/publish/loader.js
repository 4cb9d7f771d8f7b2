// Starts a published page. It is written into the page, and runs before the other scripts arrive.
import { unpack } from "../widgets/packed.js";

/** Ask now for the files that the step will open with, which saves a phone two round trips. */
export function preload(filesOfSteps) {
  if (location.protocol === "file:") return;
  const step = new URLSearchParams(location.search).get("step");
  const files = filesOfSteps.find((_, index) => String(index + 1) === step) ?? filesOfSteps[0];
  for (const name of files ?? []) {
    const href = document.documentElement.dataset.root + name;
    add("link", { rel: "preload", as: "script", href });
  }
}

/** Run the page's own scripts. */
export async function run(packed) {
  add("script", { text: await unpack(packed) });
}

const add = (tag, props) => document.head.append(Object.assign(document.createElement(tag), props));
