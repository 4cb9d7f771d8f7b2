// A token is all that makes a browser a class's lecturer, or the holder of a seat.
import { kept } from "../widgets/storage.js";

const TOKEN_BYTES = 16;

export function newToken() {
  const bytes = crypto.getRandomValues(new Uint8Array(TOKEN_BYTES));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Every tab finds it. Where storage is off, the tab's history still keeps it through a reload. */
export function keepToken(role, code, token) {
  const key = keyOf(role, code);
  if (!kept.write(key, token)) history.replaceState({ ...history.state, [key]: token }, "");
  return token;
}

export function keptToken(role, code) {
  const key = keyOf(role, code);
  return kept.read(key) ?? history.state?.[key] ?? null;
}

/** As the server reads it, so that every spelling of a code finds the same token. */
export const plainCode = (typed) =>
  typed
    .normalize("NFKC")
    .replace(/[\s.\u2010-\u2015-]/g, "")
    .toUpperCase();

const keyOf = (role, code) => `trustpool-${role}-${code}`;
