// Leads through a lesson's steps beside the player: predict, run, see why.
import { element } from "../widgets/dom.js";
import { withSubscripts } from "../player/format.js";
import { Playback } from "../player/playback.js";
import { Player } from "../player/player.js";
import { serverSource } from "../player/source.js";
import { changeParams, urlOf, withParams } from "../widgets/address.js";
import { dash, reportDashFailure } from "../widgets/dash.js";
import { hasEntry, startEntry } from "./entry.js";

const LAST_LOOK_MS = 1500; // at the charts, before the answer comes into view

const playback = new Playback();
let player;
let onRound = () => {};
let onOpen = () => {};

export function start(lesson, page, dashRoot) {
  document.title = `${lesson.title} · Trustpool`;
  const root = element("div", { id: "player" }, element("p.loading", {}, "Computing the run…"));
  const guide = element(
    "section.guide.card",
    {},
    element("a", { href: urlOf("/learn") }, "All lessons"),
    element("h1", {}, lesson.title),
    element("div", { id: "lesson-step" }),
  );
  page.replaceChildren(element("div.lesson", {}, guide, root));
  player = new Player(root, playback);
  playback.on("round", () => onRound());
  playback.on("open", () => onOpen());
  showStep(lesson, lesson.first);
  if (lesson.hasChallenge) addChallenge(guide, dashRoot);
}

function addChallenge(guide, dashRoot) {
  const waiting = element(
    "button.button.waiting",
    { "aria-busy": "true", onclick: () => reportDashFailure(dash.now()) },
    "Getting your turn ready…",
  );
  guide.append(waiting, dashRoot);
  startEntry(playback, showEntry);
  const load = () => reportDashFailure(hasEntry() ? dash.now() : dash.inBackground());
  playback.addEventListener("open", load, { once: true });
}

/** Play the student's own entry for the challenge. */
async function showEntry(source) {
  onRound = () => {};
  playback.pauseAt = null;
  if (await playback.open(source, 0)) playback.play();
}

/** The step's runs, under the lesson's own names for them. Its words hold for this seed only. */
function sourceOf(step) {
  const source = serverSource(step.address);
  const overview = async (...question) => {
    const answer = await source.overview(...question);
    answer.lanes.forEach((lane, index) => (lane.label = step.lanes[index] || lane.label));
    return answer;
  };
  return { ...source, overview };
}

const paragraphs = (text) =>
  text.split("\n\n").map((part) => element("p", {}, withSubscripts(part)));

/** The links on the last step: the page that the lesson ends in, and then the next lesson. */
function waysOut({ endsIn, next }) {
  const links = [endsIn && [endsIn[0], urlOf(endsIn[1])], next && ["Next lesson", next.url]];
  return links.filter(Boolean).map(([text, href]) => element("a.button", { href }, text));
}

function showStep(lesson, index) {
  const step = lesson.steps[index];
  const source = sourceOf(step);
  const why = element("div.outcome", { role: "status" });
  const choices = step.choices.map(() => element("input", { type: "radio", name: "prediction" }));

  function reveal() {
    if (playback.source !== source || playback.round < step.play_to || why.firstChild) return;
    const guess = choices.findIndex((choice) => choice.checked);
    const right =
      guess === step.answer ? "You predicted it" : `The answer: ${step.choices[step.answer]}`;
    why.append(element("h3", {}, step.question ? right : "Why"), ...paragraphs(step.why));
    for (const choice of choices) choice.disabled = true;
    run.classList.remove("primary");
    onward?.classList.add("primary");
    if (step.masters_view && playback.show.has("master")) playback.toggle("master");
    if (isStacked()) setTimeout(() => why.scrollIntoView(), LAST_LOOK_MS);
    else onward?.scrollIntoView({ block: "nearest" });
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
  const [onward, ...further] =
    index + 1 < lesson.steps.length
      ? [element("button.button", { onclick: go(index + 1) }, "Next")]
      : waysOut(lesson);
  const toSimulator = element("a", {}, "Change this run in the simulator");
  const leadTo = (address) => (toSimulator.href = urlOf(withParams(address, {})));
  leadTo(step.address);
  // The charts may hold the student's entry for the challenge.
  onOpen = () => leadTo(playback.source === source ? step.address : playback.overview.address);
  const heading = element("h2", { tabindex: -1 }, step.title);
  const labels = choices.map((choice, k) =>
    element("label", {}, choice, element("span", {}, withSubscripts(step.choices[k]))),
  );
  const content = element(
    "div",
    {},
    lesson.steps.length > 1 &&
      element("p.progress", {}, `Part ${index + 1} of ${lesson.steps.length}`),
    heading,
    paragraphs(step.text),
    Boolean(step.question) &&
      element("fieldset", {}, element("legend", {}, withSubscripts(step.question)), labels),
    why,
    element(
      "div.row",
      {},
      index > 0 && element("button.button", { onclick: go(index - 1) }, "Previous"),
      run,
      onward,
      further,
    ),
    element("p", {}, toSimulator),
  );
  document.getElementById("lesson-step").replaceChildren(content);
  changeParams({ step: index + 1 });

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
