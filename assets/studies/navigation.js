// Makes the navigation lead from an experiment to its scenario, played live.
import { rememberLinks, rememberedLinks, urlOf } from "../widgets/address.js";

const OF_THE_EXPERIMENT = ["view", "runs", "vary", "max_wrong", "max_penalty", "wrong_cost"];

export function carryScenario(address) {
  if (!address.startsWith("/experiments")) return;
  const query = scenarioIn(address);
  const links = { "to-experiments": urlOf(address) };
  // While the scenario is the one that was brought here, the way back keeps its lanes and round.
  // The arena's built-in pools are no one scenario, so they leave the way back as it is too.
  const isBuiltIn = new URLSearchParams(query).has("pool");
  if (!isBuiltIn && query !== scenarioIn(rememberedLinks()["to-experiments"] ?? "")) {
    links["to-simulate"] = urlOf(`/?${query}`);
    links["to-compare"] = urlOf(`/compare?${query}`);
  }
  for (const [id, href] of Object.entries(links)) document.getElementById(id).href = href;
  rememberLinks(links);
}

function scenarioIn(address) {
  const params = new URLSearchParams(address.split(/[?#]/)[1]);
  for (const key of OF_THE_EXPERIMENT) params.delete(key);
  return params.toString();
}
