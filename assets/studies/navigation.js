// Makes the navigation lead from an experiment to its scenario, played live.
import {
  currentAddress,
  pointLinks,
  rememberLinks,
  rememberedLinks,
  urlOf,
} from "../widgets/address.js";

const OF_THE_EXPERIMENT = [
  ...["view", "runs", "vary", "cancelled_at"],
  ...["max_wrong", "max_penalty", "wrong_cost"],
  ...["master", "penalty", "stake", "task_cost", "returns_after"],
  ...["members", "aim", "deny", "behaviour", "range"],
];

/** If the navigation led to the experiment at `address`: its scenario, and the links back. */
export function wayBack(address) {
  const { "to-experiments": link, ...links } = rememberedLinks();
  const isFollowed = link && [address, currentAddress()].map(scenarioIn).includes(scenarioIn(link));
  return isFollowed ? { query: scenarioIn(address), links } : null;
}

export function carryScenario(address, back) {
  const query = scenarioIn(address);
  const live = { "to-simulate": urlOf(`/?${query}`), "to-compare": urlOf(`/compare?${query}`) };
  // While the scenario is the one that was brought here, the way back keeps its lanes and round.
  // The arena's built-in pools are no one scenario, so they leave the way back as it is.
  const links = {
    ...(new URLSearchParams(query).has("pool") ? {} : live),
    ...(query === back?.query ? back.links : {}),
    "to-experiments": urlOf(address),
  };
  pointLinks(links);
  rememberLinks(links);
}

function scenarioIn(address) {
  const params = new URLSearchParams(address.split(/[?#]/)[1]);
  for (const key of OF_THE_EXPERIMENT) params.delete(key);
  return params.toString();
}
