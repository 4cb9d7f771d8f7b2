"""What to use on a log: every master and Dawid-Skene on its answers, and who its workers are."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from simcore.arena.contest import DEFAULT_WRONG_COST, YOURSELF, Contest, read_wrong_cost
from simcore.arena.results import MEASURES, run_arena
from simcore.arena.standings import slack_on
from simcore.errors import InputError
from simcore.experiments.baselines import first_rounds
from simcore.experiments.batch import RUNS, read_number
from simcore.experiments.entrants import Entrant
from simcore.experiments.statistics import Estimate, figure, percent
from simcore.logs.analyst import analyse, keeps_matrices
from simcore.logs.answers import Log
from simcore.logs.effort import affordable
from simcore.logs.recommendation import ANALYST, Recommendation, Row, rows_of, too_few_truths
from simcore.logs.scenarios import fitted_scenario, replay_scenario
from simcore.logs.terms import FAILURE, report_words
from simcore.logs.workers import Worker, Workers
from simcore.scenario import Scenario
from simcore.wording import number

__all__ = ["Report", "Row", "Worker", "Workers", "make_report"]

_LONGEST_TITLE = 18  # in a narrow table


@dataclass(frozen=True)
class Report:
    """Every master and Dawid-Skene on one log. `make_report` makes one.

    `verdict` is one sentence on what to use, and `remarks` qualify it. `rows` are the results on
    the real answers, with the lowest total first. `best` is the name of the one to use, and `level`
    has the names of those that the log cannot tell from it. `fitted` has the masters' results on
    the fitted pool, in the same order, and `flattery` compares the two in words. Each figure is a
    mean of `runs` runs of `rounds` tasks, as `method` says. `master` is the best of the masters,
    even where `best` is none of them: `scenario.with_settings(report.master.settings)` plays it.
    """

    verdict: str
    remarks: list[str]
    rows: list[Row]
    best: str
    level: list[str]
    fitted: list[Row]
    flattery: str
    method: str
    runs: int
    rounds: int
    consensus: bool
    master: Entrant | None = None

    def table(self, narrow: bool = False) -> tuple[list[str], list[list[str]]]:
        """The headings, and a row of text for each of `rows`. If `narrow`, long titles give way."""
        signs = dict.fromkeys(self.level, " ~") | {self.best: " *"} if self.runs > 1 else {}
        headings = ["Master", report_words(self.consensus)("Wrong %"), "Unanswered %", "Replies"]
        return [*headings, "Audited %", "Cost", "Total"], [
            [
                _name(row, narrow),
                _spelt(row.wrong, 100),
                _spelt(row.unanswered, 100),
                _spelt(row.replies),
                _spelt(row.audits, 100),
                _spelt(row.cost),
                figure(row.total.mean) + signs.get(row.master, ""),
            ]
            for row in self.rows
        ]

    def fitted_table(self, narrow: bool = False) -> tuple[list[str], list[list[str]]]:
        """As `table`, for `fitted`."""
        return ["Master", report_words(self.consensus)("Wrong %"), "Unanswered %", "Cost"], [
            [
                _name(row, narrow),
                _spelt(row.wrong, 100),
                _spelt(row.unanswered, 100),
                _spelt(row.cost),
            ]
            for row in self.fitted
        ]


def make_report(
    log: Log,
    pools: Mapping[str, Scenario] | None = None,
    runs: int | None = None,
    jobs: int | None = None,
    wrong_cost: float = DEFAULT_WRONG_COST,
) -> Report:
    """Play the arena on the log, and Dawid-Skene on the same seeds.

    `pools` has the log's scenarios with any settings of yours: `"Replay"`, and `"Fitted"` if you
    want it. Unless `runs` is given, a long log gets fewer runs, each of only some of its tasks.
    `wrong_cost` is what a wrong or missing result costs you, and `jobs` is as for `run_batch`.
    """
    price = read_wrong_cost(wrong_cost)
    if pools is None:
        pools = {"Replay": replay_scenario(log), "Fitted": fitted_scenario(log)}
    if "Replay" not in pools or pools.keys() - {"Replay", "Fitted"}:
        raise InputError("must have the key 'Replay', and may have 'Fitted' too.", "pools")
    whole = pools["Replay"]
    if runs is None:
        runs, rounds = affordable(log, whole, len(Contest.of(whole).entrants))
    else:
        runs, rounds = int(read_number(RUNS, runs, "runs")), whole.rounds

    replay = first_rounds(whole, rounds)
    arena = run_arena(replay, runs, price, jobs, attack=False)
    own = dict.fromkeys(MEASURES, 0.0) | {"audits": 1.0, "cost": arena.own_cost()}
    own["wrong"] = arena.own_error()
    played, analysed = arena.rates(), analyse(log, replay, runs)
    rates = {name: np.vstack([played[name], analysed[name], [own[name]] * runs]) for name in own}
    entrants, slack = [*arena.contest.entrants, ANALYST, YOURSELF], slack_on([replay], price)
    choice = Recommendation(entrants, rates, price, slack, log.consensus)

    fitted: list[Row] = []
    flattery = ""
    if "Fitted" in pools:
        other = run_arena(first_rounds(pools["Fitted"], rounds), runs, price, jobs, attack=False)
        named = {row.master: row for row in rows_of(other.contest.entrants, other.rates(), price)}
        fitted = [named[row.master] for row in choice.rows if row.master in named]
        flattery = _flattery(choice.rows, fitted, pools["Fitted"], log.consensus)
    first = arena.ranking()[0].master
    return Report(
        verdict=choice.sentence(too_few_truths(log)),
        remarks=[remark for remark in arena.remarks if remark != arena.say.note] + choice.remarks,
        rows=choice.rows,
        best=choice.best.master,
        level=[row.master for row in choice.level],
        fitted=fitted,
        flattery=flattery,
        method=_method(log, replay, runs, price),
        runs=runs,
        rounds=rounds,
        consensus=log.consensus,
        master=next(one for one in entrants if one.name == first),
    )


def _name(row: Row, narrow: bool) -> str:
    return row.master if narrow and len(row.title) > _LONGEST_TITLE else row.title


def _spelt(value: Estimate, scale: float = 1) -> str:
    """Three digits at most below 1,000, so that seven columns fit a terminal."""
    mean, margin = scale * value.mean, scale * (value.high - value.low) / 2
    places = 2 if abs(mean) < 9.995 else 1 if abs(mean) < 99.95 else 0
    if not margin > 1e-9:
        return number(round(mean, places), 12)
    places -= bool(places) and margin >= 9.995
    # A margin is never shown as zero, which would claim an exact value.
    return f"{mean:,.{places}f}±{max(margin, 10**-places):,.{places}f}".replace("-", "−")


def _flattery(real: Sequence[Row], fitted: Sequence[Row], pool: Scenario, consensus: bool) -> str:
    named, say = {row.master: row for row in real}, report_words(consensus)
    pairs = [(named[row.master], row) for row in fitted]
    gains = [
        on_log.wrong.low + on_log.unanswered.low - row.wrong.high - row.unanswered.high
        for on_log, row in pairs
    ]
    text = "The fitted pool has simulated workers with the same rates, and no hard tasks."
    if all(group.colludes for group in pool.workers):
        text += f" But in each task, {say('wrong answers')} are all alike."
    if fitted[0].wrong.runs == 1:
        return text
    if not (better := sum(gain > 0 for gain in gains)):
        return f"{text} No master does clearly better there."
    on_log, row = pairs[gains.index(max(gains))]
    return (
        f"{text} The pool flatters {better:,} of the {len(pairs):,} masters, and {row.title} "
        f"most: {say('{share} wrong', share=percent(row.wrong.mean))} there, against "
        f"{percent(on_log.wrong.mean)} on the real answers."
    )


def _method(log: Log, replay: Scenario, runs: int, price: float) -> str:
    master, rounds, tasks = replay.master, replay.rounds, len(log.truths)
    length = f"all {tasks:,} tasks" if tasks > 1 else "the only task"
    if rounds < tasks:
        length = f"only {rounds:,} of the {tasks:,} tasks, drawn at random"
    elif rounds > tasks:
        length = f"{rounds:,} rounds, in which tasks repeat (Dawid-Skene takes each once)"
    figures = f"Each figure is from one run of {length}."
    if runs > 1:
        figures = (
            f"Each figure is a mean of {runs:,} runs of {length}, on the same seeds, ± half its "
            "95% interval. That allows for the luck of the runs, but not for other tasks or "
            "workers. * is the choice, and ~ is behind it by no more than luck or one failed task."
        )
    say = report_words(log.consensus)
    said = [
        figures,
        f"Replies and cost are for one task, at {number(master.reward, 12)} for each answer that "
        f"equals the result and {number(master.audit_cost, 12)} for an audit. The total adds "
        f"{number(price, 12)} for {say(FAILURE)}.",
        say("An audit always finds the truth.") + " Doing a task yourself is an audit.",
        f"Dawid-Skene takes {master.select:,} of each task's answers at random, pays by the same "
        "rule, and needs the answers to all the tasks at once.",
    ]
    if not keeps_matrices(log, replay):
        said.append("It uses its one-coin model here, which keeps one number for each worker.")
    if short := np.count_nonzero(np.bincount(log.tasks, minlength=tasks) < master.select):
        said.append(
            f"Tasks with fewer answers than that: {short:,} of {tasks:,}. Nobody can get more "
            "answers than the log has, which hampers the masters that ask until they are sure."
        )
    if replay.log and replay.log.missing == "silent":
        said.append("A master may ask a worker who has no answer for the task, and gets silence.")
    return " ".join(said)
