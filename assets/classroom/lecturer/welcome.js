// What `/class` shows while it has no class: the welcome, or why one cannot be opened.
import { counted } from "../../player/format.js";
import { element } from "../../widgets/dom.js";
import { ROOT } from "../../widgets/server.js";
import { aMoment } from "../../widgets/sleep.js";
import { askClass } from "../connection.js";
import { newToken } from "../tokens.js";
import { noteOutage } from "./outage.js";
import { dayAndTime, pastClasses } from "./past-classes.js";
import { holding, singlePress } from "./presses.js";

const PREMISE =
  "A master hands out tasks, and can afford to check only some of the answers. In each round, " +
  "every student chooses on their phone to work or to cheat. Cheating saves effort, but whoever " +
  "is caught loses the master's trust, and may not be chosen again.";
const STEPS = [
  ["They join", "Students scan a code and get a nickname. They need no app and no account."],
  ["You play the rounds", "A dozen are enough. The screen shows what the master knows."],
  ["All is revealed", "See who cheated, whether it paid, and what other rules would have done."],
];

/** `onOpened(code, token)` is called once a class has been made. */
export function welcome(practiceBots, onOpened) {
  const token = newToken(); // the same one gets the same class, however often it is sent
  const fault = element("p.error", { role: "alert" });
  const buttons = [
    singlePress("button.button.primary", () => open({}), "Start a class"),
    singlePress("button.button", () => open({ bots: practiceBots }), "Try it alone, with bots"),
  ];

  async function open(settings) {
    fault.textContent = "";
    try {
      onOpened((await holding(buttons, () => newClass({ token, settings }))).code, token);
    } catch (error) {
      fault.textContent = error.message;
    }
  }

  return element(
    "div.class-welcome.hall",
    {},
    element(
      "section.card",
      {},
      element("h1", {}, "Your students are the workers"),
      element("p.class-premise", {}, PREMISE),
      element("div.row", {}, buttons),
      fault,
      element(
        "ol",
        {},
        STEPS.map(([title, text]) => element("li", {}, element("b", {}, title), text)),
      ),
      element(
        "p",
        {},
        "Are you a student? ",
        element("a", { href: `${ROOT}join` }, "Join a class"),
      ),
    ),
    earlierClasses(),
  );
}

/** Waits out an outage. A refusal that the server has put into words is shown instead. */
async function newClass(body) {
  try {
    for (;;) {
      try {
        return await askClass("new", body);
      } catch (error) {
        if (error.status) throw error;
        noteOutage(error);
        await aMoment();
      }
    }
  } finally {
    noteOutage(null);
  }
}

function earlierClasses() {
  const stages = { lobby: "Not begun", playing: "Under way", finished: "Debrief" };
  const items = pastClasses().map(({ code, phase, round, players, createdAt }) =>
    element(
      "li",
      {},
      element("a", { href: `${ROOT}class?code=${code}` }, code),
      element(
        "span",
        {},
        `${stages[phase]}: ${counted(players, "player")}, ${counted(round, "round")}`,
      ),
      element("span.muted", {}, dayAndTime(createdAt)),
    ),
  );
  const heading = element("h2", {}, "Your earlier classes");
  return items.length > 0 && element("section.card", {}, heading, element("ul", {}, items));
}

/** One takes the place of Finish, and must not take the second half of a double click on that. */
export function newClassLink(text, selector = "a") {
  const onclick = (event) => event.detail > 1 && event.preventDefault();
  return element(selector, { href: `${ROOT}class?new`, onclick }, text);
}

/** With `code`, the class exists and is someone else's. */
export function refusal(message, code) {
  const join = code && `${ROOT}join/${encodeURIComponent(code)}`;
  return element(
    "div.problem.card",
    {},
    element("h1", {}, "This class cannot be shown"),
    element("p", { role: "alert" }, message),
    element(
      "div.row",
      {},
      join && element("a.button.primary", { href: join }, "Join it as a player"),
      newClassLink("Begin a new class", join ? "a.button" : "a.button.primary"),
    ),
  );
}
