// Writes the line that a student hands in. simcore/marking/line.py describes it, and reads it.
export const LONGEST_NAME = 60;
const NONE = "none";
const DASHES = /[\u2010-\u2015\u2212]/g;
const UNCHECKED =
  /[^0-9A-Z/,.=\u00c0-\u{10ffff}-]|[\u02bc\u2000-\u206f]|[\u0300-\u036f]|[\ufe00-\ufe0f]|\ufeff/gu;

/** Without what would end the name early, or mean something in a web page or a CSV file. */
export function cleanName(typed) {
  const plain = typed
    .normalize("NFKC")
    .replace(/[/\\]/g, "-")
    .replace(/[<>&"\s\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]+/gu, " ");
  const name = [...plain.trim()].slice(0, LONGEST_NAME).join("").trim();
  return /[\p{L}\p{N}]/u.test(name) ? name : "";
}

/** What is left of a text once all that an editor or a mail program may change is taken out. */
const essence = (text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .toUpperCase()
    .replace(DASHES, "-")
    .replace(UNCHECKED, "")
    .replace(/-(?![0-9])/g, "");

/** CRC-32. A browser has no digest of its own over plain http. */
function checksum(text) {
  let sum = ~0;
  for (const byte of new TextEncoder().encode(essence(text))) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return (~sum >>> 0).toString(16).padStart(8, "0");
}

/** `predictions` has a choice from 0, or null, for each question. `values` is the entry. */
export function writeLine({ name, slug, version, predictions, values }) {
  const chosen = predictions.map((choice) => (choice === null ? "x" : choice + 1)).join(",");
  const entry = Object.entries(values).map(([key, value]) => `${key}=${value}`);
  const parts = [cleanName(name), slug, version, chosen || NONE, entry.join(", ") || NONE];
  const text = ["Trustpool v1", ...parts].join(" / ");
  return `${text} / ${checksum(text)}`;
}
