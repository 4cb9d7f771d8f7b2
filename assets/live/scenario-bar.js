// The row above the player: the preset, what to watch for, and the Settings, File and Share buttons.
import { mastersOf } from "../player/masters.js";
import { laneNames } from "../player/standing.js";
import { formsReady } from "../widgets/dash.js";
import { showDialog } from "../widgets/dialog.js";
import { element, icon } from "../widgets/dom.js";
import { menu } from "../widgets/menu.js";
import { setProps } from "../widgets/callbacks.js";
import { choosePreset } from "./changes.js";
import { act } from "./editor.js";
import { leadLane } from "./navigation.js";
import { download, listSaved, share } from "./sharing.js";
import { onState, playback } from "./state.js";
import { onLargeFile } from "./uploads.js";

const ONE_LANES_FILES = ["toml", "json"];

export function scenarioBar(opening, ...buttons) {
  const shareButton = element(
    "button.button",
    {
      id: "share",
      "aria-label": "Share",
      async onclick() {
        playback.pause();
        if (await formsReady(shareButton)) share();
      },
    },
    icon("share"),
    element("span.name", {}, "Share"),
  );
  return element(
    "div.scenario-bar",
    {},
    presetPicker(opening.presets),
    blurb(),
    element("div.row", {}, buttons, fileMenu(opening), shareButton),
  );
}

function presetPicker(families) {
  const family = ({ group, items }) =>
    element(
      "optgroup",
      { label: group },
      items.map(({ label, value }) => new Option(label, value)),
    );
  const picker = element(
    "select.button.preset-picker",
    { id: "preset", "aria-label": "Preset", onchange: choose },
    element("option", { value: "", hidden: true }, "Choose a preset"),
    families.map(family),
  );
  const showCurrent = () => choices || (picker.value = playback.overview?.preset?.name ?? "");
  let choices = 0; // that are under way

  async function choose() {
    choices += 1;
    await choosePreset(picker.value);
    choices -= 1;
    showCurrent();
  }

  playback.on("open", showCurrent);
  return picker;
}

/** What to watch, unless edits may have made the preset's words untrue. */
function blurb() {
  const node = element("p", { id: "blurb" });
  const restore = element(
    "button.quiet",
    { onclick: async () => (await formsReady(restore)) && act("restore-preset") },
    "Restore the preset",
  );
  playback.on("open", () => {
    const { preset, name, description, hasRival } = playback.overview;
    if (!preset) {
      node.replaceChildren(element("b", {}, name || "Your own scenario"), ` ${description}`);
    } else if (hasRival && preset.hasItsPool) node.replaceChildren(...aboutRivals());
    else if (!preset.changed) node.replaceChildren(description);
    else node.replaceChildren(`You have changed this preset's ${preset.changed}. `, restore);
  });
  return node;
}

/** A preset's own words foretell what the paper's master will do. */
function aboutRivals() {
  const [first, ...others] = mastersOf(playback.overview).filter(({ isRival }) => isRival);
  if (others.length) return ["This preset's pool meets several masters. Help says what each does."];
  return [element("b", {}, `${first.title}.`), ` ${first.description}`];
}

function fileMenu({ downloads, mostUploadBytes }) {
  onLargeFile("scenario-upload", mostUploadBytes, () =>
    setProps("upload-error", { children: "That file is over the limit." }),
  );
  const opens = (id) => async (button) =>
    (await formsReady(button)) && showDialog(document.getElementById(id));
  const item = ([kind, title]) => {
    const text = ONE_LANES_FILES.includes(kind) ? namingTheLane(title) : title;
    return [text, () => download(kind)];
  };
  return menu("File", [
    ["Open a scenario file…", opens("upload-dialog")],
    ["Import an answer log…", opens("log-dialog")],
    ["My saved runs…", listSaved],
    "Download",
    ...Object.entries(downloads).map(item),
  ]);
}

function namingTheLane(title) {
  const text = document.createTextNode(title);
  const show = () => {
    const isComparing = playback.overview?.lanes.length > 1;
    text.data = isComparing ? `${title} (${laneNames(playback.overview)[leadLane()]})` : title;
  };
  playback.on("open", show);
  onState("change", show);
  return text;
}
