// Runs before anything is drawn, so no page flashes in the wrong theme or shows a secret.
{
  const root = document.documentElement;
  let chosen = null;
  try {
    chosen = localStorage.getItem("mantine-color-scheme-value");
  } catch {
    // Storage may be blocked, as in a third-party frame.
  }
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.mantineColorScheme = chosen === "dark" || chosen === "light" ? chosen : system;
  const params = new URLSearchParams(location.search);
  root.classList.toggle("embed", params.get("embed") === "1");
  root.classList.toggle("masters-view", /master/.test(params.get("show")));
}
