// Plain sentences on a comparison: which lane is ahead, and at what cost.
import { counted, grouped } from "./format.js";
import { NUMBERED } from "./masters.js";
import { wordsOf } from "./words.js";

const listed = (lanes) => new Intl.ListFormat("en").format(lanes.map(({ name }) => name));
const READS_AS_A_NAME = /^[^\d·]{1,32}$/; // "Workers chosen 5" needs quotation marks
const MOST_LETTERS = 120; // in all the lanes' names, beyond which no sentence holds them

/** What a sentence calls each lane. Its number serves only if it has no name that could. */
export function laneNames({ lanes }) {
  const whole = lanes.map(({ label }) => label);
  const labels = isTooLong(whole) ? shortened(whole) : whole;
  return labels.map((label, index) => {
    if (isTooLong(labels) || NUMBERED.test(label)) return `Lane ${index + 1}`;
    return READS_AS_A_NAME.test(label) ? label : `“${label}”`;
  });
}

const isTooLong = (labels) => labels.join("").length > MOST_LETTERS;

/** Each label's fewest first parts that no other label begins with. */
function shortened(labels) {
  return labels.map((label, index) => {
    const parts = label.split(" · ");
    const beginnings = parts.slice(1).map((_, k) => `${parts.slice(0, k + 1).join(" · ")} · `);
    const isOwn = (start) =>
      labels.every((one, k) => k === index || !`${one} · `.startsWith(start));
    return beginnings.find(isOwn)?.replace(/ · $/, "…") ?? label;
  });
}

export function standing(playback) {
  const { round, overview, frames, results } = playback;
  const say = wordsOf(playback);
  if (round === 0)
    return `The lanes play side by side. ${say("Which will get the most right, for the least?")}`;
  const lanes = laneNames(overview).map((name, index) => {
    const { wrong, unanswered } = results[index].tally(round);
    return { name, wrong, unanswered, failed: wrong + unanswered, cost: frames[index].cost };
  });
  const cheapest = best(lanes, "cost");
  if (playback.show.has("master")) return `The masters cannot tell who is ahead. ${cheap(lanes)}`;
  const orMissing = lanes.some((l) => l.wrong) ? "wrong or missing result" : "missing result";
  const fault = say(lanes.some((l) => l.unanswered) ? orMissing : "wrong result");
  const faults = (count) => counted(count, fault);
  const leaders = best(lanes, "failed");
  const { failed } = leaders[0];
  if (leaders.length === lanes.length) {
    return `The lanes are level, with ${faults(failed)}${failed ? " each" : ""}. ${cheap(lanes)}`;
  }
  const rest = lanes.filter((lane) => !leaders.includes(lane));
  const next = best(rest, "failed");
  const lead = `${listed(leaders)} ${leaders.length > 1 ? "are" : "is"} ahead, with ${faults(failed)} against ${grouped(next[0].failed)} for ${listed(next)}.`;
  const [leader] = best(leaders, "cost");
  const spent = `${leaders.length > 1 ? leader.name : "It"} has cost ${grouped(leader.cost)}`;
  if (cheapest.includes(leader)) return `${lead} ${spent}, and no lane has cost less.`;
  return `${lead} ${spent}; the cheapest, ${cheapest[0].name}, has cost ${grouped(cheapest[0].cost)}.`;
}

export function parting({ overview: { parted }, round }) {
  if (!parted.round || parted.round > round) return "The lanes have not parted ways yet.";
  const luck = "This is one run, and Experiments averages many.";
  return `They parted ways in round ${parted.round}: ${parted.how}. ${luck}`;
}

/** The lanes with the least of something. */
function best(lanes, key) {
  const least = Math.min(...lanes.map((lane) => lane[key]));
  return lanes.filter((lane) => grouped(lane[key]) === grouped(least));
}

function cheap(lanes) {
  const cheapest = best(lanes, "cost");
  const cost = grouped(cheapest[0].cost);
  if (cheapest.length === lanes.length) return `Each has cost ${cost}.`;
  const most = grouped(Math.max(...lanes.map((lane) => lane.cost)));
  const have = cheapest.length > 1 ? "have" : "has";
  return `${listed(cheapest)} ${have} cost the least: ${cost}, against ${most} at most.`;
}
