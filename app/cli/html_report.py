"""`--html FILE`: a command's results as the cards of their page, in one file for a reviewer."""

import os
import shlex
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from app.links.experiments import Experiment
from app.links.shell import can_be_quoted, command_line
from app.studies.advice_cards import advice_cards
from app.studies.arena_cards import arena_cards
from app.studies.attack_cards import attack_cards
from app.studies.batch_cards import batch_cards, view_for
from app.studies.incentive_cards import incentive_cards
from app.studies.standalone import new_report, report_html, report_title, scenario_files
from simcore.paper.tables import settings_csv
from simcore.plugins import configured_files
from simcore.reports import methods
from simcore.reports.cards import Card
from simcore.reports.paper import TITLE, paper_cards
from simcore.scenario import Scenario

if TYPE_CHECKING:
    from simcore.advice.advice import Advice
    from simcore.arena import Arena
    from simcore.attack import Attack
    from simcore.experiments.results import Results
    from simcore.incentives import Incentives

_MOST_ROWS = 200_000  # whose CSV is worth writing, to see whether a report can carry it
# These say where the results go, or where they are played, and change none of them.
_NO_PART_OF_THE_METHOD = (
    "--html", "--figure", "--measure", "--format", "--base", "--jobs", "--scheduler",
)  # fmt: skip


class HtmlReport(NamedTuple):
    """The file to write, the `words` of the command, and its `sources` with their `scenarios`."""

    file: Path
    words: Sequence[str]
    sources: Sequence[str]
    scenarios: Sequence[Scenario]

    def of_batch(self, results: "Results", linked_view: str = "") -> None:
        """In the view of the link that it came from, if that still suits it."""
        view = view_for(results, linked_view)
        csv = results.to_csv() if len(results) <= _MOST_ROWS else ""
        method = methods.batch_method(results)
        self._write(view, batch_cards(results, view), method, csv, results.complete)

    def of_advice(self, advice: "Advice") -> None:
        """Write the advisor's."""
        method = methods.advice_method(advice)
        self._write("advice", advice_cards(advice), method, advice.to_csv(), advice.progress == 1)

    def of_arena(self, arena: "Arena") -> None:
        """Write the arena's."""
        pool = next(iter(arena.contest.pools.values()))
        cards = arena_cards(arena, Experiment(pool, "arena", arena.runs))
        self._write("arena", cards, methods.arena_method(arena), arena.to_csv(), arena.complete)

    def of_incentives(self, incentives: "Incentives") -> None:
        """Write whether cheating pays."""
        cards, method = incentive_cards(incentives), methods.incentives_method(incentives)
        self._write("incentives", cards, method, incentives.to_csv(), incentives.progress == 1)

    def of_attack(self, attack: "Attack") -> None:
        """Write the attack's."""
        method = methods.attack_method(attack)
        self._write("attack", attack_cards(attack), method, attack.to_csv(), attack.complete)

    def _write(self, view: str, cards: list[Card], method: str, csv: str, is_whole: bool) -> None:
        words = self._readers_words()
        report = new_report(
            report_title(view, self.scenarios),
            cards,
            method=method,
            command=_repeating(words),
            csv=csv,
            scenarios=self.scenarios,
            is_whole=is_whole,
            lacks_code=bool(configured_files()) and "--rule" not in words,
        )
        self.file.write_text(report_html(report), encoding="utf-8", errors="replace", newline="\n")

    def _readers_words(self) -> list[str]:
        """With the files that a reader has, in place of the author's paths."""
        offered = {}
        if len(self.sources) == len(self.scenarios):
            pairs = zip(self.sources, scenario_files(len(self.sources)), strict=True)
            offered = {one: name for one, name in pairs if _is_file(one)}
        words: list[str] = []
        for word in self.words:
            words += word.split("=", 1) if word.startswith("--rule=") else [word]
        return [
            Path(word).name if before == "--rule" else offered.get(word, word)
            for before, word in pairwise(["", *words])
        ]


def paper_html(results: "Results") -> str:
    """The cards of `/paper`."""
    report = new_report(
        TITLE,
        paper_cards(results),
        method=methods.paper_method(results),
        command=f"trustpool paper --runs {results.batch.runs}",
        csv=settings_csv(results),
    )
    return report_html(report)


def _is_file(source: str) -> bool:
    return os.path.isfile(source)  # noqa: PTH113 (Path's own raises for a long link)


def _repeating(words: Sequence[str]) -> str:
    kept, rest = ["trustpool"], iter(words)
    for word in rest:
        if word in _NO_PART_OF_THE_METHOD:
            next(rest, None)
        elif word.partition("=")[0] not in _NO_PART_OF_THE_METHOD:
            suits_every_shell = can_be_quoted(word.replace("%", ""))  # as in 5%, or in a link
            kept.append(command_line([word]) if suits_every_shell else shlex.quote(word))
    return " ".join(kept)
