"""The Python side of the engine: holds its arrays and calls its kernels."""

import hashlib
from collections.abc import Iterable, Sequence

import numpy as np

from simcore.engine import kernels
from simcore.engine.compiler import code_folder, source_digest
from simcore.engine.kept_code import KeptCode
from simcore.engine.plan import make_plan, make_state
from simcore.engine.rivals.calling import adapter_of, master_address
from simcore.engine.rivals.desk import MARK, Desk, kept_count, make_desk
from simcore.engine.rivals.faults import FAULTS
from simcore.engine.rivals.task import OpenTask
from simcore.engine.roster_code import open_roster, roster_address
from simcore.engine.rules import rule_address
from simcore.engine.state import CHOSEN, PROGRESS, ROUND, Array, Record
from simcore.errors import InputError
from simcore.masters import BUILT_IN, PAPER, Mechanism, available_masters, find_master
from simcore.plugins import code_digest
from simcore.reputation import available_rules, builtin
from simcore.scenario import Scenario
from simcore.scenario.keys import spell
from simcore.scenario.rosters import has_rosters

ROSTERS = "(rosters)"  # stands among masters' names for the code that rosters need
_NOT_RECORDED = (np.zeros(0, ROUND), np.zeros((0, 0), CHOSEN))
_played: set[str] = set()  # masters whose code is in this process, even if no disk would keep it


class Machine:
    """Plays runs of one scenario, one at a time. A thread needs its own."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.plan = make_plan(scenario)
        self.state = make_state(scenario, self.plan)
        if len(self.state.roster):
            turn = self.plan, self.state, self.plan.masters[0], new_runs([0])[0]
            self.plan = self.plan._replace(roster_code=roster_address(turn))
            _played.add(ROSTERS)
        self._masters = [master for _, master in scenario.masters()]
        self._names = names = {master.mechanism for master in self._masters}
        self._papers = PAPER in names or None
        self.desk = self._seat_rivals() if names != {PAPER} else None

    def play(
        self,
        runs: Array,
        stops: Sequence[int] | Array,
        record: tuple[Array, Array] = _NOT_RECORDED,
        marks: Array | None = None,
    ) -> Array:
        """Advance `runs` in place, and return each one's p_A at each of the rising `stops`."""
        paths = np.empty((len(runs), len(stops)))
        if self.desk and marks is None:
            marks = np.zeros(record[1].shape, MARK)
        kernels.play(
            self.plan, self.state, self._papers, self.desk,
            runs, np.array(stops, np.int64), paths, *record, marks,
        )  # fmt: skip
        _played.update(self._names)
        self.check(runs)
        return paths

    def begin_round(self, runs: Array) -> None:
        """Apply the events of the one run's next round."""
        kernels.begin_round(self.plan, self.state, self.desk, runs)
        self.check(runs)

    def kept(self, run: Record) -> dict[str, Array]:
        """The numbers that the latest run's master keeps of each worker, by name."""
        kind = self._masters[run["next_master"] - 1].kind
        if not self.desk:
            return {}
        size, count = len(self.state.pool), kept_count(kind)
        table = self.desk.kept[: size * count].reshape(size, count)
        return {kept.name: table[:, column] for column, kept in enumerate(kind.keeps)}

    def check(self, runs: Array) -> None:
        """Raise if a user's rule or master stopped one of the runs."""
        if not runs["refused"].any():
            return
        run = runs[runs["refused"]][0]
        master = self._masters[run["next_master"] - 1]
        when = f"round {run['round']} of seed {run['seed']}"
        if run["fault"]:
            deed = FAULTS[run["fault"]].format(spell(float(run["refused_value"])))
            raise InputError(f"in {when}, the master {master.mechanism!r} {deed}.")
        raise InputError(
            f"the reputation rule {master.reputation!r} returned {run['refused_value']} by {when}; "
            "a truthfulness must be from 0 to 1."
        )

    def _seat_rivals(self) -> Desk:
        desk, rows = make_desk(self._masters, self.state), self.plan.masters
        task = OpenTask(desk, self.state, self.plan.log, rows[0], new_runs([0])[0])
        kinds = {master.mechanism: master.kind for master in self._masters}
        addresses = {name: master_address(kinds[name], task) for name in kinds if name != PAPER}
        rows["rival"] = [addresses.get(master.mechanism, 0) for master in self._masters]
        return desk


def new_runs(seeds: Sequence[int] | Array) -> Array:
    """A run at round 0 for each seed."""
    runs = np.zeros(len(seeds), PROGRESS)
    runs["seed"] = seeds
    return runs


def engine_version() -> str:
    """Changes with the engine's code or a user's rule or master; for the keys of cached results."""
    digest = hashlib.sha256(source_digest().encode())
    for rule in available_rules().values():
        if rule.truthfulness.__module__ != builtin.__name__:
            digest.update(f"{rule.name}{code_digest(rule.truthfulness)}".encode())
    for mechanism in available_masters().values():
        if mechanism.name not in BUILT_IN:
            digest.update(master_digest(mechanism).encode())
    return digest.hexdigest()[:16]


def master_digest(mechanism: Mechanism) -> str:
    """Changes with anything in a user's master that can change a run."""
    declared = (mechanism.name, mechanism.keys, mechanism.keeps, mechanism.audit_rate)
    code = mechanism.play and code_digest(mechanism.play)
    return hashlib.sha256(repr((declared, mechanism.reads, code)).encode()).hexdigest()[:16]


def code_needed(scenarios: Iterable[Scenario]) -> set[str]:
    """The names to give `is_compiled` and `compile_engine` for those scenarios."""
    return {
        name
        for scenario in scenarios
        for name in [kind.name for kind in scenario.mechanisms] + [ROSTERS] * has_rosters(scenario)
    }


def is_compiled(masters: Iterable[str] = (PAPER,)) -> bool:
    """Whether runs under those masters can start without some seconds of compiling."""
    return all(name in _played or _is_on_disk(name) for name in masters)


def _is_on_disk(name: str) -> bool:
    if name == ROSTERS:
        return KeptCode(open_roster, code_folder()).has_any()
    left_out = ("desk", "marks") if name == PAPER else ("papers",)
    if not KeptCode(kernels.play, code_folder()).has_any(left_out):
        return False
    # A user's master is never kept on disk.
    is_kept = name != PAPER and name in BUILT_IN
    return not is_kept or KeptCode(adapter_of(find_master(name)), code_folder()).has_any()


def compile_engine(masters: Iterable[str] = (PAPER,)) -> None:
    """Compile, or load from disk, every rule and all that runs under those masters need."""
    for rule in available_rules().values():
        rule_address(rule)
    for name in masters:
        settings = {"workers.0.coverage": 0.5} if name == ROSTERS else {"master.mechanism": name}
        machine = Machine(Scenario.preset("s1").with_settings(settings))
        runs = new_runs([0])
        machine.play(runs, [])
        machine.begin_round(runs)
        kernels.describe_pool(machine.state.pool, np.empty((4, len(machine.state.pool))))
    kernels.drawn_number(0, 0, 0, 0)
