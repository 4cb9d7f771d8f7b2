// Runs before anything is drawn, so a dark or embedded page never flashes as something else.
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
  root.classList.toggle("embed", new URLSearchParams(location.search).get("embed") === "1");
}
