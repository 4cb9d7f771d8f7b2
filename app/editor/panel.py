"""The editor's layout, and the preset picker above the player."""

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from app.editor.fields import select
from app.editor.settings_form import action_button, settings_form
from app.editor.what_if import what_if_form
from app.links import View
from app.links.scenarios import preset_of
from simcore.presets import FAMILIES, preset_files
from simcore.scenario import Scenario

ALL_LANES = "all"


def panel(view: View) -> Component:
    """The whole side panel."""
    lanes = html.Div(
        [
            select(id="edited-lane", label="Changes apply to", data=[ALL_LANES], value=ALL_LANES),
            action_button("Remove lane", "remove-lane", className="quiet"),
        ],
        id="lane-picker",
        hidden=True,
    )
    settings = [
        html.P("These apply from the start: the run is redone.", className="muted"),
        html.Div(id="cautions", role="status"),
        html.Div(settings_form(view, None), id="settings-form"),
        action_button("Add a lane to compare", "add-lane"),
    ]
    tabs = [dmc.TabsTab("Settings", value="settings"), dmc.TabsTab("What if?", value="what-if")]
    panels = [
        dmc.TabsPanel(settings, value="settings"),
        dmc.TabsPanel(what_if_form(view.round + 1), value="what-if", className="what-if"),
    ]
    return html.Aside(
        [
            lanes,
            html.P(id="editor-error", className="error", role="alert"),
            dmc.Tabs([dmc.TabsList(tabs, grow=True), *panels], id="editor-tabs", value="settings"),
            dcc.Store(id="redraw-form"),
        ],
        className="editor card",
    )


def preset_picker(view: View) -> Component:
    """The presets by family, each under its title."""
    families = [
        {
            "group": title,
            "items": [
                {"value": name, "label": Scenario.preset(name).name}
                for name, file in preset_files().items()
                if file.parent.name == family
            ],
        }
        for family, title in FAMILIES.items()
    ]
    return select(
        id="preset",
        data=families,
        value=preset_of(view.lanes[0]),
        placeholder="Choose a preset",
        size="sm",
        maxDropdownHeight=460,
        className="preset-picker",
        **{"aria-label": "Preset"},
    )


def blurb(scenario: Scenario) -> list[Component | str]:
    """What to watch, unless edits may have made the preset's words untrue."""
    name = preset_of(scenario)
    if name is None:
        return [html.B(scenario.name or "Your own scenario"), f" {scenario.description}"]
    preset = Scenario.preset(name)
    if (scenario.workers, scenario.log) == (preset.workers, preset.log):
        return [scenario.description]
    restore = action_button("Restore the preset", "restore-preset", className="quiet")
    return ["You have changed this preset's pool. ", restore]
