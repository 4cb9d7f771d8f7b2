// The lecturer's screen.
import { element } from "../../widgets/dom.js";
import { Connection } from "../connection.js";
import { Debrief } from "../debrief/debrief.js";
import { Projection } from "../stage/projection.js";
import { keptToken } from "../tokens.js";

export function start(opening, page) {
  const code = new URLSearchParams(location.search).get("code");
  const [round, body] = [element("b", { "data-testid": "round" }), element("div")];
  page.replaceChildren(round, body);
  if (!code) return;
  let projection, debrief;
  const connection = new Connection({
    code,
    token: keptToken("lecturer", code),
    follows: "screen",
    onTrouble: () => {},
    onEnd: () => {},
    onView: (view) => {
      round.textContent = view.round;
      if (view.phase === "playing") {
        if (!projection) body.replaceChildren((projection = new Projection(connection)).node);
        projection.show(view);
      } else if (view.phase === "finished" && !debrief) {
        body.replaceChildren((debrief = new Debrief(connection)).node);
      }
    },
  });
  connection.follow();
}
