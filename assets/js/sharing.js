// The browser's side of sharing: downloads, and saving and finding saved runs.
import { announce, element, openDialog, saveFile, table } from "./dom.js";
import { playback, viewAddress } from "./live.js";
import { ROOT, ask, send } from "./server.js";

const SAVED = `trustpool-saved:${ROOT}`;
const UNKNOWN_ID = 404;

/** What the share dialog is about. */
export function share() {
  playback.pause();
  return [{ address: viewAddress(), origin: location.origin }, true];
}

export function enlargeCode() {
  document.querySelector(".qr-code")?.requestFullscreen?.();
}

export async function download(_clicks, { kind }, lane) {
  try {
    const response = await send(`api/download/${kind}`, { address: viewAddress(), lane });
    const [, name] = response.headers.get("content-disposition").match(/filename="?([\w.-]+)/);
    saveFile(await response.blob(), name);
  } catch (error) {
    announce(error.message);
  }
}

function savedRuns() {
  try {
    return JSON.parse(localStorage.getItem(SAVED)) ?? [];
  } catch {
    return [];
  }
}

function remember(runs) {
  try {
    localStorage.setItem(SAVED, JSON.stringify(runs));
  } catch {
    announce("This browser keeps no data, so it will not be able to find or delete saved runs.");
  }
}

/** Save the shared view. Returns the dialog's new subject, and an error to show. */
export async function save(_clicks, shared, title, note) {
  try {
    const body = { address: shared.address, title: title ?? "", note: note ?? "" };
    const { id, token } = await ask("api/saved", body, { once: true });
    const name = body.title || playback.overview.name || "Untitled";
    remember([{ id, token, name, date: new Date().toISOString().slice(0, 10) }, ...savedRuns()]);
    return [{ ...shared, saved: id }, ""];
  } catch (error) {
    return [window.dash_clientside.no_update, error.message];
  }
}

export function listSaved() {
  const rows = savedRuns().map((run) => [
    element("a", { href: `${ROOT}r/${encodeURIComponent(run.id)}` }, run.name),
    run.date,
    element(
      "button.button",
      { "aria-label": `Delete ${run.name}`, onclick: (e) => remove(run, e.target) },
      "Delete",
    ),
  ]);
  const none = element("p", {}, "None yet. Share, then Save, keeps a run under a short link.");
  openDialog(
    "Runs saved from this browser",
    rows.length ? table(["Title", "Saved", "Delete"], rows) : none,
  );
}

async function remove(run, button) {
  if (!confirm(`Delete “${run.name}”? Its link will stop working for everyone.`)) return;
  try {
    await send(`api/saved/${run.id}`, { token: run.token }, { method: "DELETE", once: true });
  } catch (error) {
    if (error.status !== UNKNOWN_ID)
      return button.after(element("p.error", { role: "alert" }, error.message));
  }
  remember(savedRuns().filter(({ id }) => id !== run.id));
  if (savedRuns().length) button.closest("tr").remove();
  else button.closest(".table-scroll").replaceWith(element("p", {}, "None are left."));
}
