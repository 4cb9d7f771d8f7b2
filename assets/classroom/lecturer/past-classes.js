// The classes that this browser has shown, so that it can find them again.
import { ROOT } from "../../widgets/server.js";
import { kept } from "../../widgets/storage.js";

const KEY = `trustpool-classes:${ROOT}`;
const RESUMED_WITHIN_MS = 3 * 3_600_000;
const NOTED_EVERY_MS = 60_000;
let noted = { version: null, at: 0 };

/** Those that have not expired, the newest first. */
export function pastClasses() {
  try {
    return JSON.parse(kept.read(KEY))
      .filter(({ expiresAt }) => expiresAt * 1000 > Date.now())
      .sort((a, b) => b.createdAt - a.createdAt);
  } catch {
    return [];
  }
}

/** The code of the class that was on screen last, if that was lately and it is still going. */
export function unfinishedClass() {
  const [last] = pastClasses().sort((a, b) => b.shownAt - a.shownAt);
  const isRecent = Date.now() - last?.shownAt < RESUMED_WITHIN_MS;
  return isRecent && last.phase !== "finished" ? last.code : null;
}

export function rememberClass({ code, version, phase, round, players, createdAt, expiresAt }) {
  const shownAt = Date.now();
  if (version === noted.version && shownAt < noted.at + NOTED_EVERY_MS) return;
  noted = { version, at: shownAt };
  const one = { code, phase, round, players: players.length, createdAt, expiresAt, shownAt };
  kept.write(KEY, JSON.stringify([one, ...others(code)]));
}

export const forgetClass = (code) => kept.write(KEY, JSON.stringify(others(code)));

const others = (code) => pastClasses().filter((one) => one.code !== code);

/** A time of the server's, as `Tuesday 5 March at 14:30` in this browser's zone. */
export const dayAndTime = (seconds) =>
  new Date(seconds * 1000).toLocaleString("en-GB", {
    weekday: "long",
    day: "numeric",
    month: "long",
    hour: "2-digit",
    minute: "2-digit",
  });

export const deletionNote = (view) =>
  `This class will be deleted on ${dayAndTime(view.expiresAt)}.`;
