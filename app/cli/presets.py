"""`trustpool presets`."""

from rich.text import Text

from app.cli.output import new_table, out


def command() -> None:
    """List the scenarios that ship with Trustpool."""
    from simcore.presets import FAMILIES, preset_files
    from simcore.scenario import Scenario

    for family, title in FAMILIES.items():
        table = new_table(title=title)
        table.add_column("Preset", style="cyan", min_width=max(map(len, preset_files())))
        table.add_column("What to watch")
        for name, file in preset_files().items():
            if file.parent.name == family:
                preset = Scenario.preset(name)
                title = preset.name if preset.name.endswith("?") else f"{preset.name}."
                table.add_row(name, Text.assemble((f"{title} ", "bold"), preset.description))
        out.print(table, "")
