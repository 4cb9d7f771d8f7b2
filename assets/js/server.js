// Requests to our own server. They wait out an outage, since any process can answer any of them.
import { announce } from "./dom.js";

export const ROOT = document.documentElement.dataset.root ?? "/";
const RETRY_MS = 1000;
const TIMEOUT_MS = 30_000;
const plainFetch = window.fetch.bind(window);
let waiting = 0;
const callbacks = { unanswered: 0, answeredAt: -Infinity };

const isOurs = (response) => response.headers.get("content-type")?.includes("json");
const isOutage = (response) => response.status >= 502 && !isOurs(response);

async function attempt(url, options) {
  const signals = [AbortSignal.timeout(TIMEOUT_MS), options.signal].filter(Boolean);
  try {
    const signal = AbortSignal.any?.(signals) ?? options.signal;
    const response = await plainFetch(url, { ...options, signal });
    await response.clone().arrayBuffer(); // a server can also die halfway through its reply
    return isOutage(response) ? null : response;
  } catch (error) {
    if (options.signal?.aborted) throw error;
    return null;
  }
}

/** `fetch`, tried until the server answers, with a notice meanwhile. */
export async function patientFetch(url, options = {}) {
  let response = await attempt(url, options);
  if (response) return response;
  waiting += 1;
  try {
    while (!response) {
      announce("The server cannot be reached. Trying again; nothing is lost.", { stays: true });
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS * (0.5 + Math.random())));
      response = await attempt(url, options);
    }
    return response;
  } finally {
    waiting -= 1;
    if (!waiting) announce("");
  }
}

/** Send JSON. `once` is for requests that must not be repeated. Throws the server's refusal. */
export async function send(path, body, { signal, method = "POST", once = false } = {}) {
  const headers = { "Content-Type": "application/json" };
  const options = { method, headers, signal, body: JSON.stringify(body) };
  const response = await (once ? attempt : patientFetch)(ROOT + path, options);
  if (!response) throw new Error("The server cannot be reached. Try again in a moment.");
  if (response.ok) return response;
  const reason = isOurs(response) ? (await response.json()).error : response.statusText;
  throw Object.assign(new Error(reason), { status: response.status });
}

export const ask = async (...request) => (await send(...request)).json();

/** Give Dash's own callbacks the same patience, and show their refusals. */
export function makeCallbacksPatient() {
  window.fetch = async (url, options) => {
    if (!String(url).includes("_dash-update-component")) return plainFetch(url, options);
    callbacks.unanswered += 1;
    const response = await patientFetch(url, options).finally(() => {
      callbacks.unanswered -= 1;
      callbacks.answeredAt = performance.now();
    });
    if (!response.ok && isOurs(response)) announce((await response.clone().json()).error);
    return response;
  };
}

export const callbacksQuietFor = (ms) =>
  !callbacks.unanswered && performance.now() - callbacks.answeredAt > ms;
