// The stage and the live charts of a class, which show only what the master knows.
import { element } from "../../widgets/dom.js";

export class Projection {
  node = element("div.projection");

  constructor(connection) {
    this.connection = connection;
  }

  /** Takes each view of a class that is being played. */
  show() {}
}
