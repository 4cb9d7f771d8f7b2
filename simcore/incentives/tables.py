"""Each master's rates as a table of text, for the page and for the command."""

from simcore.experiments.statistics import figure, percent, share_text
from simcore.incentives.prospects import Prospects, Rate

INTERVALS = (
    "± is half of a mean's 95% interval, and a share has its interval in brackets. The tasks until "
    "a ban are a median, so they are shown only where most runs had a ban."
)


def rates_table(prospects: Prospects) -> tuple[list[str], list[list[str]]]:
    """The headings, and a row for each rate."""
    of_bans = ["Banned in", "Tasks until a ban"] if prospects.bans else []
    headings = ["Cheats", *of_bans, "Share of tasks", "Profit", "More than honest"]
    return headings, [
        [
            percent(rate.p_cheat),
            *(_bans(rate) if prospects.bans else []),
            percent(rate.tasks.mean),
            str(rate.profit),
            str(rate.gain) if rate.p_cheat else "–",
        ]
        for rate in prospects.rates
    ]


def _bans(rate: Rate) -> list[str]:
    lasts = (
        "–"
        if rate.lasts is None
        else figure(rate.lasts)
        if rate.lasts % 1
        else f"{rate.lasts:,.0f}"
    )
    return [share_text(rate.banned), lasts]
