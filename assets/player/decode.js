// Turns the arrays that app/player/encoding.py sends as bytes back into arrays.
const KINDS = {
  f8: Float64Array,
  f4: Float32Array,
  i4: Int32Array,
  i2: Int16Array,
  u1: Uint8Array,
};

function toArray({ dtype, bytes }) {
  const text = atob(bytes);
  const content = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at += 1) content[at] = text.charCodeAt(at);
  return new KINDS[dtype](content.buffer);
}

export function decode(value) {
  if (value?.dtype) return toArray(value);
  if (Array.isArray(value)) return typeof value[0] === "object" ? value.map(decode) : value;
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, decode(part)]));
}
