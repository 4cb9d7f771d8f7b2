// Loads plotly.js once, unless the page already has it, and suits its drawing to the page.
import { Library } from "./library.js";

export const plotly = new Library(
  () => (window.Plotly ? [] : [{ src: document.documentElement.dataset.plotly }]),
  "The charts could not be loaded. Check the connection, and try again.",
);

export const loadPlotly = () => plotly.now();

let queue = Promise.resolve();

/** Draw one chart at a time, letting the page paint and respond in between. */
export function queueDrawing(draw) {
  const drawn = queue.then(loadPlotly).then(draw);
  queue = drawn.catch(() => {}).then(() => new Promise((resolve) => setTimeout(resolve)));
  return drawn;
}

/** Plotly counts in pixels, so its text and margins follow the page's type size by hand. */
export function enlarged(layout) {
  const scale = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  const margin = Object.entries(layout.margin).map(([side, size]) => [
    side,
    Math.round(size * scale),
  ]);
  const font = { size: layout.template.layout.font.size * scale };
  return { ...layout, font, margin: Object.fromEntries(margin) };
}
