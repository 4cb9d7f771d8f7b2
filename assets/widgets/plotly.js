// Loads plotly.js once, unless the page already has it.
let loading;

export function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    if (window.Plotly) return resolve();
    const script = Object.assign(document.createElement("script"), {
      src: document.documentElement.dataset.plotly,
      onload: resolve,
      onerror: () => reject(new Error("The charts could not be loaded. Reload the page.")),
    });
    document.head.append(script);
  });
  return loading;
}

let queue = Promise.resolve();

/** Draw one chart at a time, letting the page paint and respond in between. */
export function queueDrawing(draw) {
  const drawn = queue.then(loadPlotly).then(draw);
  queue = drawn.catch(() => {}).then(() => new Promise((resolve) => setTimeout(resolve)));
  return drawn;
}
