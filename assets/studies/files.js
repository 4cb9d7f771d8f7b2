// Saves a study's files for a paper, which app/studies/files.py makes.
import { openDialog } from "../widgets/dialog.js";
import { element, saveFile } from "../widgets/dom.js";

const TYPES = { html: "text/html", svg: "image/svg+xml", pdf: "application/pdf" };

/** The button says that it is busy meanwhile, and another press does nothing. */
export async function saveSent(button, fetchFile, wanted, name) {
  if (button.ariaBusy === "true") return;
  button.ariaBusy = true;
  try {
    const { text, base64 } = await fetchFile(wanted);
    const content = text ?? Uint8Array.from(atob(base64), (sign) => sign.charCodeAt(0));
    saveFile(new Blob([content], { type: TYPES[wanted.format] }), `${name}.${wanted.format}`);
  } finally {
    button.ariaBusy = null;
  }
}

/** `measures` lists the name and the title of each. */
export function offerFigure(measures, fetchFile) {
  const options = measures.map(([value, title]) => element("option", { value }, title));
  const list = element("select.button", {}, options);
  const problem = element("p.form-error", { role: "alert" });
  const save = (button, format) => {
    problem.textContent = "";
    const wanted = { format, measure: list.value };
    saveSent(button, fetchFile, wanted, `trustpool-${list.value}`).catch(
      (error) => (problem.textContent = error.message),
    );
  };
  const buttons = ["svg", "pdf"].map((format) =>
    element(
      "button.button",
      { onclick: ({ currentTarget }) => save(currentTarget, format) },
      `Download ${format.toUpperCase()}`,
    ),
  );
  const dialog = openDialog(
    "A figure for a paper",
    element("p", {}, "It shows each mean with its 95% interval, and is sized for a printed page."),
    element("label", {}, "Measure", list),
    element("p.row", {}, buttons),
    problem,
  );
  dialog.classList.add("figure-dialog");
}
