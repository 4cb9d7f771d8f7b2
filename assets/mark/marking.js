// Marks a class by a series of short requests. Only this tab holds what is found.
import { askUntilFree } from "../widgets/server.js";

const TOO_LARGE = "Unpack it and choose the files inside, or use the command trustpool mark.";

const base64Of = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.match(/;base64,(.*)/)?.[1] ?? "");
    reader.onerror = () => reject(new Error("It is a folder, or it has been moved or changed."));
    reader.readAsDataURL(file);
  });

/** `{lines, notes}`. A file that cannot be read is a note, and never stops the others. */
async function findIn(file, mostBytes, signal) {
  try {
    if (file.size > mostBytes) {
      throw new Error(`It is over this page's limit of ${mostBytes / 1e6} MB. ${TOO_LARGE}`);
    }
    const question = { name: file.name, content: await base64Of(file) };
    return await askUntilFree("api/mark/find", question, { signal });
  } catch (error) {
    signal.throwIfAborted();
    return { lines: [], notes: [`${file.name} was not read. ${error.message}`] };
  }
}

async function resultOf({ id, lesson, entry }, signal) {
  try {
    const { errors, result } = await askUntilFree("api/score", { lesson, entry }, { signal });
    return { id, ...(result ?? { refusal: Object.values(errors).join(" ") }) };
  } catch (error) {
    if (error.status !== 400) throw error;
    return { id, refusal: error.message };
  }
}

/** Resolves to `{tables, notes, csv}`. `onProgress(what, done, all)` is told of each step. */
export async function markFiles(files, { mostBytes, signal, onProgress }) {
  const found = [];
  for (const file of files) {
    onProgress("Reading file", found.length, files.length);
    found.push(await findIn(file, mostBytes, signal));
  }
  const [lines, results] = [found.flatMap((one) => one.lines), []];
  for (;;) {
    const marks = await askUntilFree("api/mark/tables", { lines, results }, { signal });
    if (!marks.unscored.length) {
      return { ...marks, notes: [...found.flatMap((one) => one.notes), ...marks.notes] };
    }
    for (const [done, entry] of marks.unscored.entries()) {
      onProgress("Scoring entry", done, marks.unscored.length);
      results.push(await resultOf(entry, signal));
    }
  }
}
