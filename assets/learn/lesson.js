// Leads through a lesson's steps beside the player: predict, run, see why.
import { element } from "../widgets/dom.js";
import { Playback } from "../player/playback.js";
import { Player } from "../player/player.js";
import { sourceAt } from "../player/source.js";
import { changeParams, withParams } from "../widgets/address.js";
import { afreshButton } from "./afresh.js";
import { Ending } from "./ending.js";
import { Entry } from "./entry.js";
import { lessonLink, linkOut } from "./links.js";
import { paragraphs, Prediction } from "./prediction.js";
import { Work } from "./work.js";

const LAST_LOOK_MS = 1500; // at the charts, before the answer comes into view

const playback = new Playback();
let player, work, ending;
let onRound = () => {};
let onOpen = () => {};
let onWork = () => {};

export function start(lesson, page) {
  document.title = `${lesson.title} · Trustpool`;
  work = new Work(lesson);
  const entry = lesson.challenge && new Entry(lesson, work, playback, showEntry);
  ending = new Ending(lesson, work, entry);
  const root = element("div", { id: "player" }, element("p.loading", {}, "Computing the run…"));
  const guide = element(
    "section.guide.card",
    {},
    element("div.guide-head", {}, lessonLink("a", "/learn", "All lessons"), afreshButton(work)),
    element("h1", {}, lesson.title),
    element("div", { id: "lesson-step" }),
    entry?.node,
    ending.node,
  );
  page.replaceChildren(element("div.lesson", {}, guide, root));
  player = new Player(root, playback);
  playback.on("round", () => onRound());
  playback.on("open", () => onOpen());
  work.addEventListener("change", () => onWork());
  work.addEventListener("afresh", () => showStep(lesson, 0).focus());
  // A reload would lose the work, where the browser cannot keep it.
  window.onpopstate = () => {
    showStep(lesson, stepInAddress(lesson));
    entry?.show();
  };
  showStep(lesson, stepInAddress(lesson));
}

function stepInAddress({ steps }) {
  const number = new URLSearchParams(location.search).get("step");
  return Math.max(
    0,
    steps.findIndex((_, index) => String(index + 1) === number),
  );
}

/** Play the student's own entry for the challenge. */
async function showEntry(source) {
  onRound = () => {};
  playback.pauseAt = null;
  if (await playback.open(source, 0)) playback.play();
}

/** The step's runs, under the lesson's own names for them. Its words hold for this seed only. */
function sourceOf(step) {
  const source = sourceAt(step.address);
  const overview = async (...question) => {
    const answer = await source.overview(...question);
    answer.lanes.forEach((lane, index) => (lane.label = step.lanes[index] || lane.label));
    return answer;
  };
  return { ...source, overview };
}

/** The links on the last step: the page that the lesson ends in, and then the next lesson. */
function waysOut({ endsIn, next }) {
  return [
    endsIn && linkOut("a.button", endsIn[1], endsIn[0]),
    next && lessonLink("a.button", next.address, "Next lesson"),
  ].filter(Boolean);
}

function showStep(lesson, index) {
  const [step, isLast] = [lesson.steps[index], index === lesson.steps.length - 1];
  const source = sourceOf(step);
  const prediction = new Prediction(lesson.steps, index, work);
  const endsLesson = isLast && !lesson.challenge;
  let isRevealed = false;

  function showProgress() {
    prediction.show();
    run.classList.toggle("primary", !prediction.isShown);
    onward?.classList.toggle("primary", prediction.isShown);
  }

  function reveal() {
    if (playback.source !== source || playback.round < step.play_to || isRevealed) return;
    isRevealed = true;
    prediction.reveal();
    showProgress();
    ending.node.open ||= endsLesson;
    if (step.masters_view && playback.show.has("master")) playback.toggle("master");
    if (isStacked()) setTimeout(() => prediction.outcome.scrollIntoView(), LAST_LOOK_MS);
    else (endsLesson ? ending.heading : onward)?.scrollIntoView({ block: "nearest" });
  }

  async function play() {
    await opened;
    if (!content.isConnected) return; // another step has taken this one's place meanwhile
    if (playback.source !== source) {
      if (!(await playback.open(source, step.round))) return;
    } else if (playback.round >= step.play_to) await playback.seek(step.round);
    if (isStacked()) document.getElementById("player").scrollIntoView();
    playback.pauseAt = step.play_to;
    onRound = reveal;
    playback.play();
  }

  const go = (to) => () => {
    history.pushState(null, "", location.href); // so that Back leads to this step
    showStep(lesson, to).focus();
  };
  const run = element("button.button.primary", { onclick: play }, "Run it");
  const [onward, ...further] = isLast
    ? waysOut(lesson)
    : [element("button.button", { onclick: go(index + 1) }, "Next")];
  const toSimulator = element("p");
  const leadTo = (address) =>
    toSimulator.replaceChildren(
      linkOut("a", withParams(address, {}), "Change this run in the simulator") ?? "",
    );
  leadTo(step.address);
  // The charts may hold the student's entry for the challenge.
  onOpen = () => leadTo(playback.source === source ? step.address : playback.overview.address);
  const heading = element("h2", { tabindex: -1 }, step.title);
  const content = element(
    "div",
    {},
    lesson.steps.length > 1 &&
      element("p.progress", {}, `Part ${index + 1} of ${lesson.steps.length}`),
    heading,
    paragraphs(step.text),
    prediction.question,
    prediction.outcome,
    element(
      "div.row",
      {},
      index > 0 && element("button.button", { onclick: go(index - 1) }, "Previous"),
      run,
      onward,
      further,
    ),
    toSimulator,
  );
  document.getElementById("lesson-step").replaceChildren(content);
  changeParams({ step: index + 1 });
  ending.node.hidden = !isLast;
  ending.node.open ||= endsLesson && prediction.isShown;
  onWork = showProgress;
  showProgress();

  player.limitTo(step);
  playback.pause();
  playback.setSpeed(step.speed);
  playback.pauseAt = step.play_to;
  const kept = ["presenter", "why"].filter((name) => playback.show.has(name));
  const wanted = [step.stage && "stage", step.masters_view && "master"].filter(Boolean);
  playback.setDisplays([...kept, ...wanted]);
  onRound = reveal;
  const opened = playback.open(source, step.round);
  return heading;
}

/** Whether the guide stands above the player rather than beside it. */
const isStacked = () => getComputedStyle(document.querySelector(".guide")).position === "static";
