"""Checks what a lesson says against the engine."""

import logging
import operator
import os
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from statistics import fmean

from simcore.errors import Problem, quote
from simcore.lessons.challenge import score_challenge, seeds_from
from simcore.lessons.cheat import score_cheat
from simcore.lessons.counters import totals_left_out
from simcore.lessons.lesson import Challenge, Lesson, Step
from simcore.lessons.loading import PLACEHOLDER, read_lesson
from simcore.lessons.period import PlayedPeriod
from simcore.lessons.schema import CHECK, Fact, StepTable
from simcore.measures import MEASURES
from simcore.scenario import Scenario
from simcore.scenario.keys import spell
from simcore.wording import in_words

_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
# "One" is too often a pronoun to count. The numbers of the paper's results are names.
_NUMBER = re.compile(
    r"(?<!Theorem )(?<!Observation )\d+|\b(?:zero|two|three|four|five|six|seven|eight|nine|ten|"
    r"eleven|twelve|\w+teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|"
    r"(?:dozen|hundred|thousand|million|third|quarter|fifth|tenth)s?|half|twice|double)\b",
    re.IGNORECASE,
)
_USUAL_SEED = Scenario.model_fields["seed"].default
_log = logging.getLogger(__name__)


def check_lesson(path: str | os.PathLike[str], *, strict: bool = False) -> list[Problem]:
    """Every fact or check in a lesson file that is false, and every number that nothing backs.

    It also asks for this run's figure wherever a step quotes a mean or some rounds, and the total
    on the page is another number. That is logged as a warning, or listed too if `strict`.
    """
    table, lesson = read_lesson(Path(path))
    problems = list(_unbacked({"title": _less_its_counts(lesson), "summary": table.summary}))
    for index, (written, step) in enumerate(zip(table.steps, lesson.steps, strict=True)):
        found = [*_gaps(written, step), *_falsehoods(written, step)]
        # Lessons passed before this was asked. Even Python's own warnings can be set to raise.
        for key, message in _clashes(written, step):
            if strict:
                found.append(Problem(key, message))
            else:
                _log.warning("%s: steps.%d.%s: %s", Path(path).name, index, key, message)
        problems += [Problem(f"steps.{index}.{key}", message) for key, message in found]
    if table.challenge and lesson.challenge:
        problems += [
            *_unbacked({"challenge.text": table.challenge.text}),
            *_unfair(lesson.challenge),
        ]
    if table.cheat and lesson.cheat:
        problems += _unbacked({"cheat.text": table.cheat.text})
        if score_cheat(lesson.cheat, {}).won:
            problems.append(Problem("cheat", "is won without changing anything."))
    return problems


def measure(fact: Fact, written: StepTable, step: Step) -> float:
    """A fact's value according to the engine."""
    scenario = step.lanes[fact.lane]
    seeds = seeds_from(scenario, 1 if fact.over == "run" else written.seeds)
    extent = fact.first, fact.last or step.play_to, fact.type, fact.worker, fact.group
    values = [
        MEASURES[fact.measure].over(
            PlayedPeriod(scenario.model_copy(update={"seed": seed}), *extent)
        )
        for seed in seeds
    ]
    return 100 * fmean(value > 0 for value in values) if fact.over == "percent" else fmean(values)


def _less_its_counts(lesson: Lesson) -> str:
    """A title may spell out how many workers its first run has, in all or in a group."""
    pool = lesson.steps[0].lanes[0]
    counts = {in_words(count) for count in (pool.pool_size, *(g.count for g in pool.workers))}
    return " ".join(word for word in lesson.title.split() if word.lower() not in counts)


def _unbacked(prose: Mapping[str, str]) -> Iterator[Problem]:
    for key, text in prose.items():
        if number := _NUMBER.search(PLACEHOLDER.sub("", text)):
            yield Problem(key, f"nothing checks {quote(number[0])}; quote a fact, as in {{wrong}}.")


def _gaps(written: StepTable, step: Step) -> Iterator[Problem]:
    prose = {key: getattr(written, key) for key in ("title", "text", "question", "why")}
    prose |= {f"choices.{index}": choice for index, choice in enumerate(written.choices)}
    yield from _unbacked(
        prose | {f"lanes.{n}.name": lane.name for n, lane in enumerate(written.lanes)}
    )
    if written.question and not written.checks:
        yield Problem("checks", "is empty, so nothing shows that the answer is right.")
    quoted = PLACEHOLDER.findall(written.text + written.why)
    says_how_rare = any(f.over == "percent" and name in quoted for name, f in written.facts.items())
    if any(lane.seed != _USUAL_SEED for lane in step.lanes) and not says_how_rare:
        yield Problem(
            "why", 'the seed was picked; say how rare it is, with an over = "percent" fact.'
        )


def _clashes(written: StepTable, step: Step) -> Iterator[Problem]:
    for (what, lane), names in totals_left_out(written).items():
        total = measure(Fact(measure=what, lane=lane, value=0), written, step)
        shown = round(total, 3 if what == "p_audit" else 0)
        quoted = [written.facts[name].value for name in names]
        if shown not in quoted:
            fact = f'{{ measure = "{what}", lane = {lane}, value = {spell(shown)} }}'
            message = f"says {quoted[0]:g} where the page's total is {spell(shown)}"
            yield Problem(f"facts.{names[0]}", f"{message}; quote this run's figure too: {fact}.")


def _falsehoods(written: StepTable, step: Step) -> Iterator[Problem]:
    measured = {name: measure(fact, written, step) for name, fact in written.facts.items()}
    for name, fact in written.facts.items():
        decimals = max(0, -int(Decimal(repr(fact.value)).normalize().as_tuple().exponent))
        if round(measured[name], decimals) != fact.value:
            yield Problem(
                f"facts.{name}", f"says {fact.value:g}; the engine gives {measured[name]:g}."
            )
    for index, check in enumerate(written.checks):
        parts = CHECK.findall(check)[0]
        left, right = (
            float(factor or 1) * (measured[name] if name in measured else float(name))
            for factor, name in (parts[:2], parts[3:])
        )
        if not _COMPARISONS[parts[2]](left, right):
            yield Problem(f"checks.{index}", f"{check} is false: {left:g} against {right:g}.")


def _unfair(challenge: Challenge) -> Iterator[Problem]:
    if score_challenge(challenge, {}).won:
        yield Problem("challenge", "is won without changing anything.")
    if not (score := score_challenge(challenge, challenge.solution)).won:
        yield Problem(
            "challenge.solution", f"loses, with cost {score.cost:g} and error {score.error:g}."
        )
