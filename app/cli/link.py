"""`trustpool link`."""

from contextlib import suppress
from dataclasses import replace
from typing import Annotated
from urllib.parse import urlsplit

import typer

from app.cli import options
from app.cli.output import print_as_data
from simcore.errors import InputError, quote

_LOCAL = "http://127.0.0.1:8050"


def command(
    source: options.ScenarioArgument,
    base: Annotated[
        str, typer.Option("--base", metavar="URL", help="Where the dashboard is served.")
    ] = _LOCAL,
    seed: options.SeedOption = None,
    rounds: options.RoundsOption = None,
    settings: options.SetOption = None,
    rules: options.RuleOption = None,
) -> None:
    """Print the link that opens a run in the dashboard."""
    from app.links import write_view

    site = _site(base)
    given = options.read_given(source, seed, rounds, settings, rules, warns=False)
    experiment, varied = given.experiment(), []
    if experiment and not experiment.question:
        from simcore.experiments.sweep import make_settings
        from simcore.masters import available_masters

        every_master = {"master.mechanism": available_masters()}
        vary = every_master if experiment.view == "arena" else experiment.vary
        with suppress(InputError):  # The page says what is wrong with them.
            varied = make_settings(given.view.lanes[0], vary)
    options.warn_of(given.view.lanes, varied)
    print_as_data()
    if experiment:
        print(site + replace(experiment, scenario=given.view.lanes[0]).address)
    else:
        print(site + write_view(given.view))


def _site(base: str) -> str:
    text = base.strip().rstrip("/")
    try:
        parts = urlsplit(text)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or not text.isprintable() or set(text) & set("?# "):
        message = f"{quote(base)} is not allowed; give an address such as {_LOCAL}, with no query."
        raise InputError(message, "--base")
    return text
