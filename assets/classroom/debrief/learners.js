// The class's cheating over time, beside that of the paper's rational learners.
import { percent } from "../../player/format.js";
import { element, table } from "../../widgets/dom.js";
import { enlarged, queueDrawing } from "../../widgets/plotly.js";
import { card, note } from "./parts.js";

export function learnersCard(connection) {
  const question = "Did the class cheat as the paper's learners would?";
  const node = card("learners", question, "Playing the game again with the paper's learners…");
  const answer = node.querySelector(".answer");
  const fill = async ({ headline, trend, method, figure, config }) => {
    answer.textContent = headline;
    if (!figure) return;
    const plot = element("div.learners-plot", {
      "data-testid": "chart-cheating",
      "aria-hidden": "true",
    });
    const how = element(
      "details",
      {},
      element("summary", {}, "The figures, and how they were found"),
      note(method),
      figuresOf(figure),
    );
    node.append(...[trend && element("p", {}, trend), plot, how].filter(Boolean));
    await queueDrawing(() =>
      window.Plotly.react(plot, figure.data, enlarged(figure.layout), config),
    );
  };
  connection
    .ask("learners")
    .then(fill)
    .catch(({ message }) => node.append(element("p.error", { role: "alert" }, message)));
  return node;
}

function figuresOf({ data }) {
  const lines = data.filter(({ name }) => name).reverse();
  const rows = lines[0].x.map((round, k) => [
    String(round),
    ...lines.map(({ y }) => (y[k] === null ? "" : percent(y[k]))),
  ]);
  return table(["Round", ...lines.map(({ name }) => name)], rows);
}
