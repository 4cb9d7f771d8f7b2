// The one owner of the marking page: the text and files given, and whether the marks are theirs.
import { counted, grouped } from "../player/format.js";
import { element } from "../widgets/dom.js";
import { markFiles } from "./marking.js";
import { resultsOf } from "./results.js";

const LEAD =
  "Each lesson ends with a line for the student to hand in. Paste any text that holds those " +
  "lines, or choose what your course site exports: a zip of all submissions, a spreadsheet, or " +
  "documents.";
const PRIVATE = "The server stores none of it, so download the marks before you leave.";
const EXAMPLE = "Trustpool v1 / Ada Lovelace / pool / …";

const text = element("textarea", { id: "handed-in", rows: 6, placeholder: EXAMPLE });
const chooser = element("input", { type: "file", multiple: true });
const chosen = element("span.chosen");
const remove = element("button.quiet", { hidden: true }, "Remove them");
const bar = element("progress", { "aria-label": "Progress" });
const step = element("span.muted");
const working = element("div.row", { hidden: true }, bar, step);
const message = element("p.caution", { role: "status" });
const results = element("div", { id: "marks" });
let files = [];
let marking = null;

export function start({ mostBytes, trust, repeats }, page) {
  document.title = "Mark what was handed in · Trustpool";
  const button = (kind, words, onclick) => element(kind, { onclick }, words);
  text.spellcheck = false;
  text.oninput = noteChange;
  chooser.onchange = () => addFiles(chooser.files);
  remove.onclick = () => setFiles([]);
  working.append(button("button.button", "Cancel", () => stop("The marking was cancelled.")));
  // A dropped file would otherwise take the page's place.
  document.ondragover = document.ondrop = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (event.type === "drop") addFiles(event.dataTransfer.files);
  };
  const form = element(
    "div.card",
    {},
    element("label", { for: "handed-in" }, "Pasted text"),
    text,
    element(
      "div.row",
      {},
      button("button.button.primary", "Mark", () => mark(mostBytes)),
      button("button.button", "Choose files", () => chooser.click()),
      [chooser, chosen, remove],
    ),
    element("p.muted", {}, `${trust} ${repeats} ${PRIVATE}`),
  );
  const words = [element("h1", {}, "Mark what was handed in"), element("p.lead", {}, LEAD)];
  page.replaceChildren(element("div.marking", {}, words, form, working, message, results));
}

/** A file that is chosen again replaces itself. Students' files often share a name. */
function addFiles(added) {
  const keyOf = ({ name, size, lastModified }) => `${size} ${lastModified} ${name}`;
  setFiles([...new Map([...files, ...added].map((file) => [keyOf(file), file])).values()]);
  chooser.value = "";
}

function setFiles(all) {
  files = all;
  chosen.textContent = all.length > 1 ? counted(all.length, "file") : (all[0]?.name ?? "");
  remove.hidden = !all.length;
  remove.textContent = all.length > 1 ? "Remove them" : "Remove it";
  noteChange();
}

function noteChange() {
  stop(marking || results.firstChild ? "What you gave has changed. Press Mark again." : "");
}

function stop(reason) {
  marking?.abort();
  marking = null;
  working.hidden = true;
  const old = reason && results.firstChild ? " The marks below are from before." : "";
  message.textContent = reason + old;
}

function onProgress(what, done, all) {
  bar.value = done / all;
  step.textContent = `${what} ${grouped(done + 1)} of ${grouped(all)}`;
}

async function mark(mostBytes) {
  // Pasted text is last, so that a line pasted to correct another is the one that counts.
  const given = [...files, ...(text.value.trim() ? [new File([text.value], "Pasted text")] : [])];
  stop(given.length ? "" : "Paste some text or choose files first.");
  if (!given.length) return;
  const { signal } = (marking = new AbortController());
  working.hidden = false;
  try {
    const marks = await markFiles(given, { mostBytes, signal, onProgress });
    signal.throwIfAborted();
    stop("");
    results.replaceChildren(...resultsOf(marks));
    results.querySelector("h2").focus();
  } catch (error) {
    if (!signal.aborted) stop(`Nothing was marked. ${error.message}`);
  }
}
