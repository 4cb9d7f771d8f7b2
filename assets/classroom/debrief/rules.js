// How the master fared, and how the other rules would have with the same moves.
import { element, table } from "../../widgets/dom.js";
import { aMoment } from "../../widgets/sleep.js";
import { card, note } from "./parts.js";

export function rulesCard(connection, master) {
  const body = element("div.rules", {}, note("Playing the same moves under the other rules…"));
  const node = card("rules", "Would another rule have done better?", master.headline, body);

  async function fill() {
    // The paper's rules come first, since a user's own master may be slow.
    for (let rivals = false; ; rivals = true) {
      const rules = await connection.ask("rules", { rivals });
      body.replaceChildren(...partsOf(rules, master));
      if (rules.isComplete || !node.isConnected) return;
      if (rivals) await aMoment();
    }
  }

  fill().catch(({ message }) => body.append(element("p.error", { role: "alert" }, message)));
  return node;
}

function partsOf({ headline, note: caution, head, rows }, master) {
  const cellsOf = ({ title, isPlayed, cells, problem }) => [
    isPlayed ? element("b", {}, `${title} (played)`) : title,
    ...(cells ?? [problem ?? "Playing…", ...Array(head.length - 1).fill("")]),
  ];
  return [
    headline && element("p", {}, headline),
    element("p.caution", {}, caution),
    table(["Rule", ...head], rows.map(cellsOf)),
    note(master.note),
  ].filter(Boolean);
}
