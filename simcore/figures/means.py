"""What a figure of means with intervals shows. `printed.py` draws it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from simcore.advice.advice import error_rates
from simcore.errors import InputError, quote, suggest
from simcore.experiments.convergence import Convergence
from simcore.experiments.naming import plain_name
from simcore.experiments.relevance import measures_for, require_meaning
from simcore.experiments.results import Results
from simcore.experiments.statistics import NO_ESTIMATE, Estimate, estimate
from simcore.experiments.sweep import Setting, column_label, value_name
from simcore.figures.colours import SPARE_COLOURS
from simcore.figures.settings import colour_of
from simcore.measures import COMPARED
from simcore.wording.vocabulary import words_for

if TYPE_CHECKING:
    from simcore.arena import Arena

MAX_ROWS = 400
FAILED = "failed"
FAILED_TITLE = "Failed tasks (%)"
ARENA_MEASURES = {
    "total": "Total for a task",
    "cost": "Spent on a task",
    FAILED: FAILED_TITLE,
    "audits": "Audited tasks (%)",
    "replies": "Replies to a task",
}


class Series(NamedTuple):
    """A mean for each place."""

    name: str
    colour: str
    means: Sequence[Estimate]


class Means(NamedTuple):
    """Its `places` are numbers along an axis, or else the names of rows."""

    measure: str  # the title of the means' axis
    across: str  # that of the places' axis
    places: Sequence[Any]
    series: Sequence[Series]
    legend: str = ""  # the title of the series, if there are several
    note: str = ""

    @property
    def has_rows(self) -> bool:
        """Whether the places are names."""
        return isinstance(self.places[0], str)


def batch_measures(settings: Sequence[Setting]) -> dict[str, str]:
    """The titles of those that are worth offering, by name, with the cost first."""
    say = words_for(*(setting.scenario for setting in settings))
    titles = {name: say(one.title) for name, one in measures_for(settings, COMPARED).items()}
    return {"cost": titles["cost"], FAILED: FAILED_TITLE} | titles


def check_batch_figure(settings: Sequence[Setting], measure: object) -> None:
    """Refuse, before any run, a figure that could not be drawn."""
    require_meaning(settings, _known(measure, [FAILED, *COMPARED]))
    places, _ = _grid(settings)
    if not _are_numbers(places) and len(places or settings) > MAX_ROWS:
        rows = f"{len(places or settings):,} rows"
        raise InputError(f"a figure of {rows} is too long; compare up to {MAX_ROWS}.", "figure")


def batch_means(results: Results, measure: str) -> Means:
    """The first varied key gives the places, and a second the series. Else each has a row."""
    settings, keys = results.settings, list(results.settings[0].values)
    check_batch_figure(settings, measure)
    if not len(results):
        raise InputError("there is nothing to draw, as no run has finished.")
    convergence = Convergence(results)
    means = [_mean(results, convergence, place, measure) for place in range(len(settings))]
    title = FAILED_TITLE if measure == FAILED else results.say(COMPARED[measure].title)
    title = _with_runs(title, max(map(results.runs_of, range(len(settings)))), results.complete)
    note = " ".join([*convergence.cautions(measure), results.say.note]).strip()
    if not any(one.runs for one in means):
        raise InputError(f"no setting has a mean to draw. {note}", "measure")
    places, lines = _grid(settings)
    if not places:
        names = [plain_name(setting) or setting.label for setting in settings]
        return Means(title, "Setting", names, [Series("", SPARE_COLOURS[0], means)], note=note)
    if not _are_numbers(places):
        places = [value_name(keys[0], value) for value in places]
    series = [
        Series(value_name(keys[1], value), colour_of(keys[1], value, k), means[k :: len(lines)])
        for k, value in enumerate(lines)
    ] or [Series("", SPARE_COLOURS[0], means)]
    legend = column_label(keys[1]) if lines else ""
    return Means(title, column_label(keys[0]), places, series, legend, note)


def failed_in_percent(results: Results, place: int) -> Estimate:
    """A setting's mean share of wrong or unanswered tasks."""
    return estimate(100 * error_rates(results.rows_of(place), results.settings[place].scenario))


def check_arena_figure(measure: object) -> None:
    """Refuse a measure that the arena lacks."""
    _known(measure, list(ARENA_MEASURES))


def arena_means(arena: "Arena", measure: str, pool: str | None = None) -> Means:
    """A row for each master, in the order of the ranking."""
    check_arena_figure(measure)
    if not (standings := arena.ranking(pool)):
        raise InputError("there is nothing to draw, as no run has finished.")
    scale = 100 if measure in (FAILED, "audits") else 1
    estimates: list[Estimate] = [getattr(one, measure) for one in standings]
    means = [Estimate(scale * m, scale * lo, scale * hi, sd, n) for m, lo, hi, sd, n in estimates]
    title = _with_runs(ARENA_MEASURES[measure], arena.runs, arena.results.complete)
    notes = [arena.say.note]
    if pool is None and len(arena.pools) > 1:
        notes.append(f"These are averages over {len(arena.pools):,} pools.")
    if measure == "total":
        notes.append(f"The total counts each failed task as {arena.wrong_cost:,g}.")
    names, series = [one.title for one in standings], [Series("", SPARE_COLOURS[0], means)]
    return Means(title, "Master", names, series, note=" ".join(notes).strip())


def _known(measure: object, names: Sequence[str]) -> str:
    if not isinstance(measure, str) or measure not in names:
        hint = suggest(str(measure), names)
        raise InputError(f"{quote(measure)} is not a measure of this figure. {hint}", "measure")
    return measure


def _grid(settings: Sequence[Setting]) -> tuple[list[Any], list[Any]]:
    """The values of the first key and of the second, or none if they make no readable grid."""
    values = [
        list(dict.fromkeys(one.values[key] for one in settings)) for key in settings[0].values
    ]
    values += [[], []]
    places, lines, *others = values
    is_grid = len(places) * max(1, len(lines)) == len(settings) and not any(others)
    return (places, lines) if is_grid and len(lines) <= len(SPARE_COLOURS) else ([], [])


def _are_numbers(values: Sequence[Any]) -> bool:
    return len(values) > 1 and all(type(value) in (int, float) for value in values)


def _mean(results: Results, convergence: Convergence, place: int, measure: str) -> Estimate:
    if measure == FAILED:
        return failed_in_percent(results, place)
    return NO_ESTIMATE if convergence.is_void(place, measure) else results.estimate(place, measure)


def _with_runs(title: str, runs: int, is_complete: bool) -> str:
    if runs == 1:
        return f"{title}\n(one run)"
    return f"{title}\n(mean of {'' if is_complete else 'up to '}{runs:,} runs, 95% interval)"
