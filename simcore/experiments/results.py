"""What came out of a batch: a row for each run, and statistics for each setting."""

import csv
import io
import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING, Any, TextIO

import numpy as np

from simcore import optional
from simcore.engine.linking import core_count
from simcore.engine.machine import engine_version
from simcore.engine.state import ACCOUNT, Array
from simcore.errors import InputError
from simcore.experiments.batch import Batch, Runner, Slice
from simcore.experiments.by_group import GroupResults
from simcore.experiments.relevance import (
    AFTER,
    UNTIL,
    any_lacks_floor,
    measures_for,
    why_meaningless,
)
from simcore.experiments.statistics import (
    NO_ESTIMATE,
    ConsensusDifference,
    Difference,
    Estimate,
    estimate,
    percent,
)
from simcore.experiments.sweep import check_setting
from simcore.experiments.tables import also_saved, cell
from simcore.experiments.threads import on_threads
from simcore.measures import CHARTED, COMPARED, Measure, find_measure, values_of
from simcore.scenario.model import lacks_floor
from simcore.summary import SUMMARY_FIELDS, SUMMARY_ROW
from simcore.wording.vocabulary import marker_keys, words_for

if TYPE_CHECKING:
    import matplotlib.figure
    from plotly.graph_objects import Figure

MEANS_NOTE = "Means, ± half their 95% interval."
NEVER_CONVERGED_NOTE = (
    "A run that never converged is left out of the mean rounds, and all its audits and wrong "
    "results count as before convergence."
)
WHAT_FAILING_IS = "A task fails if it ends wrong or unanswered."
_ALL_PAIRS_UP_TO = 4  # settings; more are each compared with the first
_BLOCK = 10_000  # rows turned into Python objects at a time


class Results:
    """The finished runs of a batch. Iterating gives a dict for each run.

    A setting is one that was listed, or one combination of the varied values. Methods take it as
    its place in `settings`, counting from 0, and take a measure by its name:
    `results.estimate(0, "cost")`. `columns` lists the keys of each run's dict.
    """

    def __init__(self, batch: Batch) -> None:
        self.batch = batch
        self.settings = batch.settings
        scenarios, varied = [one.scenario for one in batch.settings], batch.settings[0].values
        self.say = words_for(*scenarios)
        self._marker = [name for name in marker_keys(*scenarios) if name not in varied]
        self.columns = [*varied, "seed", *SUMMARY_FIELDS, *self._marker]
        self.engine_version = engine_version()
        self._rows = np.zeros((len(batch.settings), batch.runs), SUMMARY_ROW)
        self._finished = np.zeros(self._rows.shape, bool)
        self._count = 0
        self._accounts = np.zeros((*self._rows.shape, len(batch.groups)), ACCOUNT)
        self._replayed: GroupResults | None = None
        self.runner: Runner = partial(on_threads, threads=core_count())  # for `by_group`

    def add(self, part: Slice, rows: Array) -> None:
        """Take in some finished runs. `run_batch` calls this as it goes."""
        place = np.s_[part.settings.start : part.settings.stop, part.runs.start : part.runs.stop]
        self._rows[place] = rows[["seed", *SUMMARY_FIELDS]]
        if self.batch.groups:
            self._accounts[place] = rows["accounts"]
        self._replayed = None
        self._finished[place] = True
        self._count += rows.size

    @property
    def complete(self) -> bool:
        """Whether every run finished."""
        return len(self) == self.batch.size

    @property
    def progress(self) -> float:
        """The share of runs that have finished."""
        return len(self) / self.batch.size

    @property
    def status(self) -> str:
        """The progress in words, such as `150 of 600 runs`."""
        return f"{len(self):,} of {self.batch.size:,} runs"

    def rows_of(self, setting: int) -> Array:
        """A setting's runs as a NumPy record array. `rounds_to_converge` is 0 for never."""
        rows: Array = self._rows[setting][self._finished[setting]]
        return rows

    def finished_settings(self) -> tuple[Array, Array]:
        """Which settings have all their runs, and their rows, a line for each."""
        done = self._finished.all(axis=1)
        return np.asarray(done), self._rows[done]

    def finished_seeds(self) -> Array:
        """The rows of the seeds that every setting has played, a line for each setting."""
        return self._rows[:, self._finished.all(axis=0)]

    def accounts(self) -> Array:
        """The engine's accounts for those seeds, by setting, seed and the batch's groups."""
        return self._accounts[:, self._finished.all(axis=0)]

    def by_group(self) -> GroupResults:
        """What each group of workers did and earned, with a row for each finished run and group.

        Unless the batch was run with `by_group=True`, this plays its runs once more, on the same
        threads or cluster.
        """
        seeds, finished = self._rows["seed"], self._finished
        if self.batch.groups:
            return GroupResults(self.settings, seeds, finished, self._accounts)
        if self._replayed is None:
            self._replayed = GroupResults(self.settings, seeds, finished, self._replay())
        return self._replayed

    def estimate(self, setting: int, measure: str) -> Estimate:
        """A measure's mean and its 95% interval.

        The mean of `rounds_to_converge` covers only the runs that converged. A rival master has
        no convergence, so its means of the measures that are split there are NaN.
        """
        self._check(measure, setting)
        if self._is_moot(setting, measure):
            return NO_ESTIMATE
        return estimate(values_of(self._rows[setting], measure)[self._finished[setting]])

    def runs_of(self, setting: int) -> int:
        """How many of a setting's runs have finished."""
        return int(self._finished[setting].sum())

    def never_converged(self, setting: int) -> int:
        """How many of a setting's finished runs never converged."""
        if lacks_floor(self.settings[setting].scenario):
            return 0  # It has no floor, and so cannot miss one.
        return self.runs_of(setting) - int(self._rows["converged"][setting].sum())

    def never_converged_text(self, setting: int) -> str:
        """That count in words, such as `3 of 200 (1.5%)`."""
        if lacks_floor(self.settings[setting].scenario):
            return "–"
        never, runs = self.never_converged(setting), self.runs_of(setting)
        return f"{never:,} of {runs:,}" + (f" ({percent(never / runs)})" if never else "")

    def difference(self, first: int, second: int, measure: str) -> Difference:
        """The first setting minus the second, seed by seed."""
        self._check(measure, first, second)
        for setting in (first, second):
            if self._is_moot(setting, measure):
                raise InputError(
                    f"{measure!r} means nothing under a rival master, which has no audit floor. "
                    "Compare on wrong, unanswered, replies or cost.",
                    "measure",
                )
        gaps = values_of(self._rows[first], measure) - values_of(self._rows[second], measure)
        gaps = gaps[self._finished[first] & self._finished[second]]
        labels = self.settings[first].label, self.settings[second].label
        is_consensus = any(self.settings[one].scenario.consensus for one in (first, second))
        kind = ConsensusDifference if is_consensus else Difference
        return kind(measure, *labels, estimate(gaps), int(np.isnan(gaps).sum()))

    def differences(self, measure: str) -> list[Difference]:
        """The differences between every two settings.

        With more than four settings, each is compared only with the first. A setting is left out
        if its master lacks what is measured, as one that never audits does for `audits`.
        """
        scenarios = enumerate(setting.scenario for setting in self.settings)
        places = [place for place, one in scenarios if not why_meaningless(one, measure)]
        pairs = combinations(places if len(places) <= _ALL_PAIRS_UP_TO else (), 2)
        chosen = list(pairs) or [(places[0], other) for other in places[1:]]
        return [self.difference(second, first, measure) for first, second in chosen]

    def statistics(self) -> list[dict[str, Any]]:
        """For each setting: its values, how many runs never converged, and each measure's mean."""
        return [
            setting.values
            | {"runs": self.runs_of(index), "never_converged": self.never_converged(index)}
            | {name: self.estimate(index, name).to_dict() for name in COMPARED}
            for index, setting in enumerate(self.settings)
        ]

    def overview(
        self, measures: Mapping[str, Measure] = CHARTED
    ) -> tuple[list[str], list[list[str]]]:
        """The headings and rows of a table of each setting's means, as text."""
        if measures is CHARTED:
            measures = measures_for(self.settings)
        converges = not any_lacks_floor(self.settings)
        titles = [self.say(one.title) for one in measures.values()]
        return ["Setting", *["Never converged"] * converges, *titles], [
            [setting.label, *[self.never_converged_text(index)] * converges]
            + [str(self.estimate(index, name)) for name in measures]
            for index, setting in enumerate(self.settings)
        ]

    def write_csv(self, file: TextIO) -> None:
        """Write a line for each run to an open text file."""
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(self.columns)
        for index, setting in enumerate(self.settings):
            varied = [cell(value) for value in setting.values.values()]
            marks = list(map(cell, self._marks(index)))
            for seed, converged, *measures in self._tuples(index):
                writer.writerow(
                    [*varied, seed, "true" if converged else "false", *measures, *marks]
                )

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """The CSV text, which is also written to `path` if there is one."""
        self.write_csv(text := io.StringIO())
        return also_saved(text.getvalue(), path)

    def to_dataframe(self) -> Any:
        """A pandas DataFrame with the CSV's columns."""
        pd = optional.pandas()
        counts = self._finished.sum(axis=1)
        varied = pd.DataFrame([setting.values for setting in self.settings])
        varied = varied.loc[varied.index.repeat(counts)].reset_index(drop=True)
        frame = pd.concat([varied, pd.DataFrame(self._rows[self._finished])], axis=1)
        rounds = frame["rounds_to_converge"].astype("Int64")
        frame["rounds_to_converge"] = rounds.where(frame["converged"])
        for name in self._marker:
            frame[name] = np.repeat([one.scenario.consensus for one in self.settings], counts)
        frame.attrs["engine_version"] = self.engine_version
        return frame

    def plot(self, measure: str, view: str | None = None) -> "Figure":
        """A Plotly figure of one measure, such as `"cost"`, in the page's colours.

        Up to eight settings get a histogram each. More get a line across the first varied key, or
        a heat map if the second has many values. To choose, give `view` as `"distributions"`,
        `"sweep"` or `"heatmap"`.
        """
        from simcore.figures.notebook import results_figure

        return results_figure(self, measure, view)

    def plot_means(
        self, measure: str = "cost", path: str | os.PathLike[str] | None = None
    ) -> "matplotlib.figure.Figure":
        """A Matplotlib figure for print: each setting's mean, with its 95% interval.

        It is also saved to `path`, if given, which ends in `.svg` or `.pdf`. Besides the usual
        measures it takes `"failed"`, the share of tasks. It needs the extra `figures`.
        """
        from simcore.figures.means import batch_means
        from simcore.figures.printed import draw

        return draw(batch_means(self, measure), path)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for index, setting in enumerate(self.settings):
            varied, marks = setting.values.values(), self._marks(index)
            for row in self._tuples(index):
                yield dict(zip(self.columns, (*varied, *row, *marks), strict=True))

    def __repr__(self) -> str:
        return (
            f"<Results: {len(self):,} of {self.batch.size:,} runs, {len(self.settings):,} settings>"
        )

    def _replay(self) -> Array:
        if engine_version() != self.engine_version:
            raise InputError(
                "a rule, master or behaviour has been loaded or changed since these runs, so they "
                "cannot be played again. Run the batch again, with by_group=True."
            )
        runs = int(np.flatnonzero(self._finished.any(axis=0)).max(initial=0)) + 1
        again = Results(replace(self.batch, runs=runs).by_group())
        for part, rows in self.runner(again.batch):
            again.add(part, rows)
        return again._accounts

    def _marks(self, setting: int) -> list[bool]:
        return [self.settings[setting].scenario.consensus] * len(self._marker)

    def _is_moot(self, setting: int, measure: str) -> bool:
        return measure in UNTIL + AFTER and lacks_floor(self.settings[setting].scenario)

    def _check(self, measure: str, *settings: object) -> None:
        find_measure(measure)
        for setting in settings:
            check_setting(self.settings, setting)

    def _tuples(self, setting: int) -> Iterator[tuple[Any, ...]]:
        rows = self.rows_of(setting)
        for start in range(0, len(rows), _BLOCK):
            for seed, converged, rounds, *rest in rows[start : start + _BLOCK].tolist():
                yield seed, converged, rounds or None, *rest
