// Plain sentences on one lane: what just happened, and what has changed since the start.
import { chance, counted, grouped } from "./format.js";
import { hasAudits, masterAt } from "./masters.js";
import { SILENT, TRUTH } from "./segment.js";
import { wordsOf } from "./words.js";
import { nameOf, typeOf } from "./workers.js";

const WORDS = "none one two three four five six seven eight nine ten".split(" ");
const HARDLY_EVER = 0.02;
const CONVINCING_STREAK = 100;
const LONG_STREAK = 10; // rounds

const capitalised = (text) => text.replace(/^./, (letter) => letter.toUpperCase());
const inWords = (count) => WORDS[count] ?? grouped(count);

/** The round on show. */
export function roundNews(playback, lane) {
  const { round, frames, overview } = playback;
  if (round === 0) {
    const pool = counted(overview.lanes[lane].poolSize, "worker");
    const { hasReputation, kept } = masterAt(playback, lane);
    if (!hasReputation && !kept) return `The master has ${pool}, and keeps no score of them.`;
    return `The master has ${pool}, and does not know yet whom it can trust.`;
  }
  const replies = frames[lane].team.filter(({ answer }) => answer !== SILENT);
  const silent = frames[lane].team.length - replies.length;
  const outcome =
    outcomeOf(playback, lane, replies) + bans(playback, lane) + strangers(frames[lane]);
  if (!silent || replies.length < 2) return outcome;
  return `${outcome} ${capitalised(inWords(silent))} ${silent > 1 ? "were" : "was"} silent.`;
}

/** Nobody who is banned is asked, so these bans are new. */
function bans(playback, lane) {
  const banned = playback.frames[lane].team.filter((worker) => worker.banned);
  if (banned.length > 1) return ` ${capitalised(inWords(banned.length))} are now banned.`;
  return banned.length ? ` ${nameOf(playback, lane, banned[0].id)} is now banned.` : "";
}

function strangers({ strangers: ids }) {
  if (ids.length > 1) return ` ${capitalised(inWords(ids.length))} strangers have joined.`;
  return ids.length ? ` Worker ${ids[0]} is now a stranger.` : "";
}

/** Where an audit can err, the master knows only who passed it. */
function doubtfulAudit(playback, lane, replies) {
  const hasErred = playback.results[lane].erred.has(playback.round);
  const failed = replies.filter(({ answer }) => hasErred || answer !== TRUTH).length;
  const verdict = `${share(failed || replies.length, replies.length)} ${failed ? "failed" : "passed"}`;
  if (playback.show.has("master"))
    return `Audited: ${replies.length ? verdict : "nobody replied"}.`;
  const erred = wordsOf(playback, lane)("The audit itself was wrong, and the master accepted it");
  return replies.length ? `${erred}: ${verdict}.` : `${erred}.`;
}

function outcomeOf(playback, lane, replies) {
  const wrong = replies.filter(({ answer }) => answer !== TRUTH);
  const isBlind = playback.show.has("master");
  const isInDoubt = isBlind
    ? playback.overview.lanes[lane].auditsErr &&
      playback.results[lane].asSeenAt(playback.round) === "audited"
    : playback.results[lane].erred.has(playback.round);
  if (isInDoubt) return doubtfulAudit(playback, lane, replies);
  const lied = !isBlind && wrong.every(({ type }) => !typeOf(playback, type).meansWell);
  const [they, were] = [share(wrong.length, replies.length), wrong.length > 1 ? "were" : "was"];
  const say = wordsOf(playback, lane);
  const all = share(replies.length, replies.length);
  const allRight = say("{they} gave the right answer", { they: all });
  const erred = say(lied ? "{they} lied" : "{they} {were} wrong", { they, were });
  const result = playback.results[lane].at(playback.round);
  const { hasTeam, audits } = masterAt(playback, lane);
  const unaudited = (words) => (audits ? `No audit: ${words}` : capitalised(words));
  if (result === "unanswered" && !playback.frames[lane].team.length) {
    return "The master asked nobody: the task has no result.";
  }
  if (result === "unanswered" && replies.length) {
    const count = capitalised(inWords(replies.length));
    return `${count} replied, but the master accepted no answer: the task has no result.`;
  }
  if (result === "unanswered") {
    return `${audits ? "No audit, and nobody" : "Nobody"} replied: the task has no result.`;
  }
  if (result === "audited") {
    if (!replies.length) return "Audited: nobody replied, so the master did the task alone.";
    if (!wrong.length) return `Audited: ${allRight}.`;
    const caught = lied ? "{they} {were} caught lying" : "{they} {were} caught with a wrong answer";
    return `Audited: ${say(caught, { they, were })}.`;
  }
  const trusts = hasTeam ? "trusts the vote" : "accepts an answer";
  if (isBlind) return unaudited(`the master ${trusts}, and ${say("cannot tell if it is right")}.`);
  if (result === "wrong") {
    return unaudited(say("{erred}, and the master accepted a wrong result.", { erred }));
  }
  if (!wrong.length) return unaudited(`${allRight}.`);
  return unaudited(say("{erred}, but the right answer won.", { erred }));
}

/** The rounds from `first` to the one on show, which went by too fast to tell one by one. */
export function stretchNews(playback, lane, first) {
  const { round, results } = playback;
  const { audited, wrong, unanswered } = results[lane].between(first, round);
  const say = wordsOf(playback, lane);
  const faults = [
    !playback.show.has("master") && wrong > 0 && counted(wrong, say("wrong result")),
    unanswered > 0 && counted(unanswered, "unanswered task"),
  ].filter(Boolean);
  const allRight = playback.show.has("master")
    ? "every task got a result"
    : `every result ${say("was right")}`;
  const rounds = `Rounds ${grouped(first)} to ${grouped(round)}`;
  if (!hasAudits(playback.overview.lanes[lane])) {
    return `${rounds}: ${faults.join(" and ") || allRight}.`;
  }
  const ending = faults.length ? `with ${faults.join(" and ")}` : `and ${allRight}`;
  return `${rounds}: ${counted(audited, "audit")}, ${ending}.`;
}

/** The premise's question, answered only where neither the run nor the theory denies it. */
export function success(playback, lane) {
  const { round, frames, results, overview, show } = playback;
  if (overview.hasRival) return null; // the question is the paper's
  const { pAudit } = frames[lane];
  const { startingPAudit, guarantee } = overview.lanes[lane];
  const lastFailure = results[lane].latest(["wrong", "unanswered"], overview.rounds);
  const hardlyAudits = pAudit <= HARDLY_EVER && pAudit < startingPAudit;
  const lasts = round - lastFailure >= CONVINCING_STREAK && guarantee.verdict !== "not_guaranteed";
  if (!hardlyAudits || !lasts || show.has("master")) return null;
  const since = lastFailure ? `after round ${grouped(lastFailure)}` : "so far";
  const wasRight = wordsOf(playback, lane)("was right");
  return `The master now hardly ever audits, and every result ${since} ${wasRight}.`;
}

/** Who is in charge, unless that goes without saying. */
export function whoseRules(playback, lane) {
  if (!playback.overview.hasRival) return "";
  const { title, round } = masterAt(playback, lane);
  return round ? `“${title}” took over in round ${grouped(round)}.` : `The master is “${title}”.`;
}

export function auditTrend(playback, lane) {
  const { hasFloor, startingPAudit: first } = masterAt(playback, lane);
  if (!hasFloor) return "";
  const now = playback.frames[lane].pAudit ?? first;
  if (chance(now) === chance(first)) return `The chance of an audit is ${chance(now)}.`;
  const moved = now < first ? "fallen" : "risen";
  return `The chance of an audit has ${moved} from ${chance(first)} to ${chance(now)}.`;
}

export function resultsSoFar(playback, lane) {
  const { round, results, show } = playback;
  if (round === 0 || show.has("master")) return "";
  const { wrong, unanswered, lastFailure } = results[lane].tally(round);
  const [failed, streak] = [wrong + unanswered, round - lastFailure];
  const say = wordsOf(playback, lane);
  if (!failed) return `Every result so far ${say("was right")}.`;
  const how = !wrong ? "{were} missing" : unanswered ? "{were} wrong or missing" : "{were} wrong";
  const were = say(how, { were: failed === 1 ? "was" : "were" });
  const lately = streak >= LONG_STREAK ? `, but none of the last ${grouped(streak)}` : "";
  return `Of ${counted(round, "result")}, ${grouped(failed)} ${were}${lately}.`;
}

function share(some, all) {
  if (some < all) return `${inWords(some)} of ${inWords(all)}`;
  return ["", "the one who replied", "both"][all] ?? `all ${inWords(all)}`;
}
