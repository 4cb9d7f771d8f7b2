// What a finished class is shown.
import { element } from "../../widgets/dom.js";

export class Debrief {
  node = element("div.debrief");

  constructor(connection) {
    this.connection = connection;
  }
}
