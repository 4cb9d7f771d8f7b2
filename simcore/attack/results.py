"""Plays an attack in stages, and holds what came out of it."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from simcore.attack import verdict
from simcore.attack.findings import Finding
from simcore.attack.plans import Plan
from simcore.attack.question import FAILED, AttackQuestion
from simcore.attack.race import USUAL_RUNS
from simcore.attack.search import Target, planned_runs, search
from simcore.engine.machine import engine_version, prepare
from simcore.engine.units import BrokenCodeError
from simcore.experiments.batch import RUNS, Runner, read_number
from simcore.experiments.entrants import Entrant
from simcore.experiments.leaving_out import LeftOut, player_of
from simcore.experiments.running import choose_runner
from simcore.experiments.tables import also_saved, csv_text, with_ends
from simcore.scenario import Scenario
from simcore.scenario.effort import plain_seconds
from simcore.wording.vocabulary import marker_keys, words_for
from simcore.workers.cartel import CARTEL

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

ATTACK_RUNS = replace(
    RUNS,
    help="The fresh seeds that each worst plan is reported on. More also widen the search.",
    low=2,
    high=100_000,  # so that no fresh seed is also one of the search's
)
_MOST_HALVINGS = 4  # of the gap between a size that breaks a master and one that does not


class Attack:
    """The worst plans that were found for some masters. `run_attack` makes one.

    `masters` has a `Finding` for each, in the order in which they were named. Those are final once
    it `is_searched`. With a `chart`, `by_size` has each master's findings at other sizes too.
    """

    def __init__(self, question: AttackQuestion, runs: object, chart: bool = False) -> None:
        self.question, self.chart, self.say = question, bool(chart), words_for(question.pool)
        self.runs = int(read_number(ATTACK_RUNS, runs, "runs"))
        self._first_look_runs = max(self.runs // 8, 2)
        self._runs_of_a_size = max(self.runs // 4, min(self.runs, 8))
        self.left_out: list[LeftOut] = []
        self.complete = self.is_searched = False
        self._found: dict[tuple[str, int], Finding] = {}
        self._played, self._planned, self._stage = 0, 1, "Starting"

    def play(self, runner: Runner, thorough: Collection[str] | None = None) -> Iterator["Attack"]:
        """Play it, yielding itself after each slice of runs. `run_attack` calls this.

        Every master gets a first look. If `thorough` names some, only those get the whole search.
        """
        question, members = self.question, self.question.members
        closely = {one.name for one in question.masters} if thorough is None else set(thorough)
        self._planned = self.planned_runs(len(closely))
        largest = question.at_full_strength(members)
        prepare(largest, self._planned / len(largest) * plain_seconds(largest))

        everyone = dict.fromkeys(question.masters, members)
        yield from self._search("A first look", everyone, self._first_look_runs, runner, False)
        chosen = {one: members for one in everyone if one.name in closely}
        yield from self._search("Searching", chosen, self.runs, runner)
        self.is_searched = True
        for size in question.sizes if self.chart else ():
            sized = dict.fromkeys(question.masters if size != members else (), size)
            yield from self._search(f"Now at size {size:,}", sized, self._runs_of_a_size, runner)
        for _ in range(_MOST_HALVINGS if self.chart else 0):
            gaps = {one: gap for one in everyone if (gap := self._size_to_try(one.name))}
            yield from self._search("Where each breaks", gaps, self._runs_of_a_size, runner)
        self.complete = True
        yield self

    def planned_runs(self, thorough: int | None = None) -> int:
        """About how many runs it plays in all, if so many masters get the whole search."""
        masters, sizes = len(self.question.masters), len(self.question.sizes) + 1
        each = planned_runs(self._first_look_runs)
        each += sizes * planned_runs(self._runs_of_a_size) if self.chart else 0
        searched = masters if thorough is None else thorough
        return masters * each + searched * planned_runs(self.runs)

    @property
    def progress(self) -> float:
        """About the share of the work that is done."""
        return 1.0 if self.complete else min(self._played / self._planned, 0.99)

    @property
    def status(self) -> str:
        """The same in words."""
        return f"{self._played:,} runs" + ("" if self.complete else f" ({self._stage.lower()})")

    @property
    def masters(self) -> list[Finding]:
        """The finding for each master that has one so far."""
        places = ((one.name, self.question.members) for one in self.question.masters)
        return [self._found[place] for place in places if place in self._found]

    @property
    def ranking(self) -> list[Finding]:
        """The same, from the least harmed to the most. Ties go by failures, and then by cost."""

        def order(one: Finding) -> tuple[float, float, float]:
            pays = self.question.aim != FAILED and one.does_harm(self.question.aim)
            return one.gain.mean if pays else 0, one.failed.mean, one.peace_cost.mean

        return sorted(self.masters, key=order)

    @property
    def worst(self) -> Finding:
        """The one whose attack adds most harm. Of several that are level, it is the first."""
        aim = self.question.aim
        harmed = [one for one in self.masters if one.does_harm(aim)] or self.masters
        base = {one.master: one.peace_failed.mean if aim == FAILED else 0 for one in harmed}
        surely = max(one.harm(aim).low - base[one.master] for one in harmed)
        return next(one for one in harmed if one.harm(aim).mean - base[one.master] >= surely)

    @property
    def defence(self) -> Finding | None:
        """The master that its own worst attack harms least, if there are several."""
        return self.ranking[0] if len(self.masters) > 1 else None

    @property
    def by_size(self) -> dict[str, list[Finding]]:
        """Each master's findings by its name, from the smallest cartel to the largest."""
        found = [self._found[place] for place in sorted(self._found)]
        return {one.master: [f for f in found if f.master == one.master] for one in self.masters}

    def breaks_at(self, master: str) -> int | None:
        """The fewest members that were found to break the master of that name, if any were."""
        broken = (one for one in self.by_size.get(master, ()) if one.is_broken)
        return min((int(one.plan["count"]) for one in broken), default=None)

    def beside(self, finding: Finding) -> Scenario | None:
        """A finding's run under the best defence, or under the next best if it is that itself."""
        others = [one.master for one in self.ranking if one.master != finding.master]
        return self.entrant(others[0]).playing(finding.scenario) if others else None

    def entrant(self, master: str) -> Entrant:
        """The one of the question's masters that has that name."""
        return next(one for one in self.question.masters if one.name == master)

    @property
    def verdict(self) -> str:
        """The worst attack that was found, with its plan in plain words."""
        if not self.masters:
            return verdict.NO_ANSWER_YET
        return verdict.answer(self.question, self.worst, self.is_searched)

    @property
    def remarks(self) -> list[str]:
        """The best defence, and whatever qualifies the verdict."""
        told = verdict.defences(self.question, self.ranking) if self.masters else []
        broken = verdict.broken_in_words(self.question, self.masters) if self.defence else ""
        return list(filter(None, [*told, broken, *map(str, self.left_out), self.say.note]))

    @property
    def method(self) -> str:
        """What the figures rest on, and where they fail."""
        runs = self.runs if self.is_searched else self._first_look_runs
        return verdict.method(self.question, runs, self._runs_of_a_size if self.chart else 0)

    def to_dict(self) -> dict[str, Any]:
        """Everything as plain data. `trustpool attack --format json` adds each master's `link`."""
        question, defence = self.question, self.defence
        return {
            "verdict": self.verdict,
            "remarks": self.remarks,
            "method": self.method,
            "masters": list(map(self._fields, self.masters)),
            "defence": defence and defence.master,
            "left_out": [one.to_dict() for one in self.left_out],
            "members": question.members,
            "aim": question.aim,
            "deny": list(question.denied),
            "behaviour": question.kind.name,
            "seed": question.pool.seed,
            "rounds": question.pool.rounds,
            "runs": self.runs,
            "complete": self.complete,
            "engine_version": engine_version(),
            **dict.fromkeys(marker_keys(question.pool), True),
        }

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """CSV with a line for each master and size. It is also written to `path`, if given."""
        lines = []
        for finding in (one for found in self.by_size.values() for one in found):
            fields = finding.to_dict()
            plan = {f"plan.{key}": value for key, value in fields.pop("plan").items()}
            marker = dict.fromkeys(marker_keys(self.question.pool), True)
            lines.append(with_ends(fields) | {"runs": finding.failed.runs} | plan | marker)
        return also_saved(csv_text(lines), path)

    def plot(self, view: str = "cost") -> "Figure":
        """A Plotly figure of failures against the `"cost"` in peace, or of harm by `"size"`."""
        from plotly.graph_objects import Figure

        from simcore.figures.attack import attack_figure

        return Figure(attack_figure(self, view))

    def __repr__(self) -> str:
        return f"<Attack: {self.verdict}>"

    def _fields(self, finding: Finding) -> dict[str, Any]:
        fields = finding.to_dict() | {
            "rank": self.ranking.index(finding) + 1,
            "in_words": verdict.plan_in_words(self.question, finding),
        }
        if not self.chart:
            return fields
        sizes = [one.to_dict() for one in self.by_size[finding.master]]
        return fields | {"breaks_at": self.breaks_at(finding.master), "sizes": sizes}

    def _search(
        self,
        stage: str,
        sizes: Mapping[Entrant, int],
        runs: int,
        runner: Runner,
        firms: bool = True,
    ) -> Iterator["Attack"]:
        """It starts again without any master whose code breaks."""
        self._stage = stage
        while playing := [one for one in self.question.masters if one in sizes]:
            targets = [Target(one, sizes[one], self._hints(one, sizes[one])) for one in playing]
            steps = search(self.question, targets, runs, runner, firms)
            try:
                while True:
                    step = next(steps)
                    self._played += step.runs
                    if not step.may_be_last:  # Whoever stops at that slice is to get its findings.
                        yield self
            except StopIteration as finish:
                self._found |= {(one.master, one.members): one for one in finish.value}
                yield self
                return
            except BrokenCodeError as error:
                self._leave_out(error)
            finally:
                steps.close()

    def _leave_out(self, error: BrokenCodeError) -> None:
        masters = {one: one.playing(self.question.pool).master for one in self.question.masters}
        self.left_out.append(gone := LeftOut.of(error, masters.values()))
        kept = (one for one, master in masters.items() if player_of(master) != gone.culprit)
        self.question = self.question.among(kept)

    def _hints(self, master: Entrant, size: int) -> Sequence[Plan]:
        """The plans that won at the nearest sizes, with as many members as then and with all."""
        found = self.by_size.get(master.name, [])
        nearest = [one for one in found if one.members <= size][-1:]
        nearest += [one for one in found if one.members > size][:1]
        return [plan for one in nearest for plan in (one.plan, one.plan | {"count": size})]

    def _size_to_try(self, master: str) -> int | None:
        """One that would narrow down where the master breaks."""
        if (breaking := self.breaks_at(master)) is None:
            return None
        sizes = [one.members for one in self.by_size[master]]
        if breaking not in sizes:
            return breaking
        held = max((size for size in sizes if size < breaking), default=0)
        return (held + breaking) // 2 if breaking - held > 1 else None


def run_attack(
    scenario: Scenario | None = None,
    members: int | None = None,
    masters: Iterable[str] | None = None,
    aim: str = FAILED,
    deny: Iterable[str] = (),
    behaviour: str = CARTEL,
    ranges: Mapping[str, object] | None = None,
    runs: int = USUAL_RUNS,
    chart: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Attack:
    """Add up to `members` workers to a pool, and return the `Attack` that they can make.

    The pool is 27 honest workers unless a `scenario` is given, and `members` is by default a tenth
    as many. `masters` has names such as `"gold"` or `"paper:beta"`, and is by default the arena's.
    The `aim` is `"failed"` or `"profit"`. You can `deny` the attacker `"new-names"` and perfect
    `"availability"`.

    It searches the keys of a `behaviour`, each within its own `low` and `high`, or within `ranges`
    such as `{"earn": (0, 50), "allies": 1}`. The winners then play `runs` fresh seeds. With `chart`
    it searches other sizes too. `jobs` and `scheduler` are as for `run_batch`.
    """
    question = AttackQuestion.read(scenario, members, masters, aim, deny, behaviour, ranges)
    *_, attack = Attack(question, runs, chart).play(choose_runner(jobs, scheduler))
    return attack
