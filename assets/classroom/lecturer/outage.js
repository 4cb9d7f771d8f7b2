// The notice that the server is away. Whoever noticed goes on trying.
import { announce } from "../../widgets/notice.js";
import { BUSY } from "../connection.js";

let said = "";

/** A busy server is still there, and whatever waits for it says so in its own place. */
export const isBusy = (error) => error?.status === BUSY;

/** Takes a request's passing error, or null, and says whether there is an outage. */
export function noteOutage(error) {
  const text = error && !isBusy(error) ? `${error.message} Trying again; nothing is lost.` : "";
  if (text !== said) announce((said = text), { stays: true });
  return Boolean(text);
}
