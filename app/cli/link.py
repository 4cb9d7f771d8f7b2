"""`trustpool link`."""

from contextlib import suppress
from dataclasses import replace

from app.cli import options
from app.cli.output import print_as_data
from app.cli.site import LOCAL, BaseOption, read_site
from simcore.errors import InputError


def command(
    source: options.ScenarioArgument,
    base: BaseOption = LOCAL,
    seed: options.SeedOption = None,
    rounds: options.RoundsOption = None,
    settings: options.SetOption = None,
    rules: options.RuleOption = None,
) -> None:
    """Print the link that opens a run in the dashboard."""
    from app.links import write_view

    site = read_site(base)
    given = options.read_given(source, seed, rounds, settings, rules, warns=False)
    experiment, varied = given.experiment(), []
    if experiment and not experiment.question:
        from simcore.experiments.sweep import make_settings
        from simcore.masters import available_masters

        every_master = {"master.mechanism": available_masters()}
        vary = every_master if experiment.view in ("arena", "attack") else experiment.vary
        with suppress(InputError):  # The page says what is wrong with them.
            varied = make_settings(given.view.lanes[0], vary)
    options.warn_of(given.view.lanes, varied)
    print_as_data()
    if experiment:
        print(site + replace(experiment, scenario=given.view.lanes[0]).address)
    else:
        print(site + write_view(given.view))
