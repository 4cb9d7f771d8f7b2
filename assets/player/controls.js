// The controls that are always in view: Play, Step, the timeline and Why?.
import { element, icon, setAttribute, setStyle, setText } from "../widgets/dom.js";
import { showHelp } from "./help.js";
import { displaySwitch, moreControls, SPEEDS } from "./more-controls.js";

/** What each button and shortcut does. */
export function commandsOf(playback) {
  const jump = (rounds) => {
    const round = Math.min(...rounds);
    if (!Number.isFinite(round)) return false;
    playback.pause();
    playback.seek(round);
    return true;
  };
  const next = (name) => playback.results.map((results) => results.next(name, playback.round));
  const converged = () => playback.overview.lanes.map((lane) => lane.fellToFloorAt ?? Infinity);
  return {
    reset: () => jump([0]),
    newSeed: () => playback.source.reseed?.(),
    convergence: () => jump(converged().filter((r) => r > playback.round)) || jump(converged()),
    nextAudit: () => jump(next("audited")),
    nextWrong: () => !playback.show.has("master") && jump(next("wrong")),
    help: () => showHelp(playback),
    changeSpeed(direction) {
      const beyond = SPEEDS.filter((speed) => Math.sign(speed - playback.speed) === direction);
      playback.setSpeed(beyond.at(direction > 0 ? 0 : -1) ?? playback.speed);
    },
  };
}

export function controls(playback, commands) {
  const [more, line] = [moreControls(playback, commands), timeline(playback)];
  const transport = element(
    "div.transport",
    {},
    playButton(playback),
    iconButton("Step", "step", () => playback.step(1), "One round on"),
    element("div.position", {}, counter(playback), line, continueButton(playback, line)),
    zoomOutButton(playback),
    displaySwitch(playback, "why", "button"),
    more.button,
  );
  return element("div.controls.card", {}, transport, more.node);
}

const iconButton = (name, glyph, onclick, title) =>
  element(
    `button.button.${glyph}`,
    { "aria-label": name, title, onclick },
    icon(glyph),
    element("span.name", {}, name),
  );

function playButton(playback) {
  const toggle = () => (playback.playing ? playback.pause() : playback.play());
  const play = iconButton("Play", "play", toggle, "Space");
  play.classList.add("primary");
  playback.on("open controls", () => {
    const name = playback.playing ? "Pause" : "Play";
    setAttribute(play, "aria-label", name);
    setAttribute(play.firstChild, "class", `icon ${name.toLowerCase()}`);
    setText(play.lastChild, name);
  });
  return play;
}

function counter(playback) {
  const [round, total] = [element("b", { "data-testid": "round" }), element("span")];
  playback.on("round", () => {
    setText(round, String(playback.round));
    setText(total, ` of ${playback.overview.rounds}`);
    // Room for the longest number, so that the timeline never shifts.
    setStyle(round, "width", `${String(playback.overview.rounds).length + 0.2}ch`);
  });
  return element("span.counter", {}, "Round ", round, total);
}

function timeline(playback) {
  const marks = element("div.marks", { "aria-hidden": "true" });
  const bans = element("div.ban-marks", { "aria-hidden": "true", "data-testid": "ban-marks" });
  const slider = element("input", {
    type: "range",
    min: 0,
    "aria-label": "Timeline",
    oninput: () => playback.seek(Number(slider.value)),
    onpointerdown: () => playback.pause(),
  });
  let banned = [];
  playback.on("open", () => {
    const { rounds, lanes } = playback.overview;
    slider.max = rounds;
    const events = new Map(lanes.flatMap((lane) => lane.events).map((e) => [e.round, e.text]));
    const mark = (round, text) =>
      element("i", { style: `left: ${(100 * round) / rounds}%`, title: `Round ${round}: ${text}` });
    marks.replaceChildren(...[...events].map(([round, text]) => mark(round, text)));
    banned = lanes.flatMap((lane) =>
      lane.bans.map(({ round, text }) => {
        const node = mark(round, lanes.length > 1 ? `${text} (${lane.label})` : text);
        return { round, node };
      }),
    );
    bans.replaceChildren(...banned.map(({ node }) => node));
  });
  playback.on("open round", () => {
    // A ban that is still to come would give the run away.
    for (const { round, node } of banned) node.toggleAttribute("hidden", round > playback.round);
  });
  playback.on("round", () => (slider.value = playback.wanted));
  return element("div.timeline", {}, slider, marks, bans);
}

/** It is there at the end of a run that can go on, and takes its room from the timeline. */
function continueButton(playback, line) {
  const node = element("button.quiet.continue", {
    hidden: true,
    onclick: () => playback.play({ repeats: playback.hasRecordingEnded }),
  });
  playback.on("open", () =>
    setText(node, playback.hasRecordingEnded ? "Repeat the log's tasks" : "Continue the run"),
  );
  let isDragging = false; // the timeline must keep its length meanwhile
  const show = () => {
    if (isDragging) return;
    const isOver = playback.hasRecordingEnded && playback.overview.recording.isAClass;
    node.toggleAttribute("hidden", !playback.atEnd || !playback.source.lengthen || isOver);
  };
  const letGo = () => {
    if (!isDragging) return;
    isDragging = false;
    show();
  };
  line.addEventListener("pointerdown", () => (isDragging = true));
  for (const name of ["pointerup", "pointercancel"]) addEventListener(name, letGo);
  playback.on("round", show);
  return node;
}

function zoomOutButton(playback) {
  const node = element("button.button", { onclick: () => playback.zoom(null) }, "Zoom out");
  playback.on("open figures", () => (node.hidden = !playback.window));
  return node;
}
