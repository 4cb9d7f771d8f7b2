"""An experiment as a link, and as the command that runs it."""

from dataclasses import dataclass, field

from app.links.envelope import Params, seal
from app.links.link import Link
from app.links.misspellings import ARENA_KEYS, PAPER_KEYS, experiment_keys, refuse_misspellings
from app.links.scenarios import is_scenario_key, read_scenario, scenario_params
from app.links.shell import can_be_quoted, command_line, defused
from simcore.advice.question import Question
from simcore.arena.contest import ARENA_RUNS, DEFAULT_WRONG_COST, read_wrong_cost
from simcore.arena.pools import EVERY_POOL, pool_name, pools_named
from simcore.attack.question import USUAL_POOL, AttackQuestion
from simcore.attack.race import USUAL_RUNS
from simcore.attack.results import ATTACK_RUNS
from simcore.errors import InputError, quote, suggest
from simcore.experiments.batch import RUNS, read_number
from simcore.experiments.sweep import parse_vary
from simcore.incentives.question import INCENTIVE_RUNS, IncentiveQuestion, prices_of
from simcore.masters import PAPER
from simcore.paper.settings import PAPER_RUNS
from simcore.reputation.builtin import PAPER_RULES
from simcore.scenario import Master, Scenario
from simcore.scenario.keys import clean_path, spell
from simcore.scenario.parameter import Number

PATH = "/experiments"
# The question that each tab answers, and what the manual calls it.
TABS = {
    "distributions": ("Which setting is better?", "Distributions"),
    "sweep": ("What does a setting change?", "Sweep"),
    "advice": ("What is cheapest?", "Advisor"),
    "arena": ("Which master is best?", "Arena"),
    "incentives": ("Does cheating pay?", "Incentives"),
    "attack": ("What breaks it?", "Attack"),
}
VIEWS = (*TABS, "heatmap")  # which is a sweep, drawn in another way
KEYS_NEEDED = {"distributions": 0, "sweep": 1, "heatmap": 2}
BY_RULE = f"master.reputation={','.join(PAPER_RULES)}"
_TOLERANCES = "master.tolerance=0.2,0.3,0.4,0.5,0.6,0.7,0.8"
# What a link gets where it says nothing; part of the link format.
DEFAULT_VARY = {
    "distributions": [BY_RULE],
    "sweep": ["master.p_audit=0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9,1", BY_RULE],
    "heatmap": ["master.p_audit=0.1,0.25,0.4,0.55,0.7,0.85,1", _TOLERANCES],
    "advice": [],
}
_AVAILABILITIES = "workers.0.availability=0.2,0.4,0.6,0.8,1"
DEFAULT_RUNS = {
    "distributions": 1000,
    "sweep": 200,
    "heatmap": 100,
    "advice": 100,
    "arena": ARENA_RUNS,
    "incentives": INCENTIVE_RUNS,
    "attack": USUAL_RUNS,
}
DEFAULT_MAX_WRONG = 0.01
_LONGEST_COMMAND = 8_000  # cmd.exe takes little more
_COMMANDS = {"advice": "advise", "arena": "arena", "incentives": "incentives", "attack": "attack"}
_OF_ANY_POOL = ("seed", "rounds", "master")
_SLICES = Number(label="Slices", help="How far a study got.", whole=True, high=1_000_000)


@dataclass(frozen=True)
class Experiment:
    """What `/experiments` shows. The advisor has a `question`, and the arena a `wrong_cost`. The
    views `incentives` and `attack` have their questions under those names. The others vary keys.

    An arena with a `pool` plays the built-in pools of that name, and takes only the seed, the
    rounds and the master's keys from `scenario`.
    """

    scenario: Scenario
    view: str
    runs: int
    vary: dict[str, list[object]] = field(default_factory=dict)
    question: Question | None = None
    wrong_cost: float | None = None
    pool: str = ""
    incentives: IncentiveQuestion | None = None
    attack: AttackQuestion | None = None

    @property
    def pools(self) -> list[Scenario]:
        """What an arena plays on."""
        shared = {key: getattr(self.scenario, key) for key in _OF_ANY_POOL}
        built_in = pools_named(self.pool) if self.pool else []
        return [pool.model_copy(update=shared) for pool in built_in] or [self.scenario]

    @property
    def options(self) -> Params:
        """All but the scenario and the view, by the names that links and commands share."""
        if self.question:
            limits = {
                "max_wrong": self.question.max_wrong,
                "max_penalty": self.question.max_penalty,
            }
            return [(key, spell(value)) for key, value in limits.items()]
        if self.incentives:
            worker = self.incentives.worker
            return [
                ("master", ",".join(master.name for master in self.incentives.masters)),
                ("runs", str(self.runs)),
                *((key, spell(price)) for key, price in prices_of(self.incentives.pool).items()),
                ("task_cost", spell(worker.task_cost)),
                ("returns_after", str(worker.returns_after)),
            ]
        if self.attack:
            return [*self.attack.options.items(), ("runs", str(self.runs))]
        if self.wrong_cost is not None:
            pool = [("pool", self.pool)] if self.pool else []
            return [*pool, ("runs", str(self.runs)), ("wrong_cost", spell(self.wrong_cost))]
        varied = [f"{key}={','.join(map(spell, values))}" for key, values in self.vary.items()]
        # JSON can carry half a character, which no link can.
        varied = [text.encode(errors="replace").decode() for text in varied]
        return [("runs", str(self.runs)), *(("vary", text) for text in varied)]

    @property
    def address(self) -> str:
        """The link that opens it on any Trustpool server."""
        nothing_varied = [("vary", "")] if self.view in KEYS_NEEDED and not self.vary else []
        own = [("view", self.view), *self._given_options(), *nothing_varied]
        return seal(PATH, [*self._scenario_params(), *own])

    @property
    def command(self) -> str:
        """The command that runs it on the user's own machine, in any shell."""
        program = ["trustpool", _COMMANDS.get(self.view, "batch")]
        program += ["--chart"] if self.attack else []
        flags = ((f"--{key.replace('_', '-')}", value) for key, value in self._given_options())
        options = [word for flag in flags for word in flag]
        params = dict(self._scenario_params())
        names = [key for key in params if key.endswith(".name")]  # which can hold any character
        if names or not all(map(can_be_quoted, options)):
            words = [self.address]  # A link escapes what no quotes protect.
        elif "z" in params:
            words = [seal("/", params.items()), *options]
        else:
            words = [] if self.pool else [params.pop("preset")]
            for key, value in params.items():
                words += ["--set", f"{key}={value}"] if "." in key else [f"--{key}", value]
            words += options
        line = command_line([*program, *words])
        if len(line) <= _LONGEST_COMMAND or not words[0].startswith("/"):
            return line
        return command_line([*program, "scenario.toml", *map(defused, options)])

    def _given_options(self) -> Params:
        return [(key, value) for key, value in self.options if value or not self.attack]

    def _scenario_params(self) -> Params:
        if not self.pool:
            return scenario_params(self.scenario)
        changed = (pair for pair in self.scenario.master if pair[1] != Master.default(pair[0]))
        plain = [("seed", str(self.scenario.seed)), ("rounds", str(self.scenario.rounds))]
        return plain + [(f"master.{key}", spell(value)) for key, value in changed]


def read_experiment(address: object, scenario: Scenario | None = None) -> Experiment:
    """The experiment in a link. Give the link's scenario too if it has been read already."""
    params = Link.of(address).params
    refuse_misspellings(params, experiment_keys(params))
    if _view_in(params) == "arena":
        refuse_misspellings(params, ARENA_KEYS)
        if not names_a_pool(params):
            params = [("pool", EVERY_POOL), *params]
            scenario = read_scenario(params, pools_named(dict(params)["pool"])[0])
        elif "pool" in dict(params):
            raise InputError("names a built-in pool, but the link has its own; keep one.", "pool")
    if _view_in(params) == "attack" and not names_a_pool(params):
        scenario = read_scenario(params, Scenario.preset(USUAL_POOL))
    return experiment_of(scenario or read_scenario(params), params)


def tab_of(view: str) -> str:
    """The tab that shows a view."""
    return "sweep" if view == "heatmap" else view


def names_a_pool(params: Params) -> bool:
    """Whether a link says who the workers are. If not, the arena and the attack bring theirs."""
    parts = {clean_path(key).partition(".")[0] for key, _ in params if is_scenario_key(key)}
    return not parts.issubset(_OF_ANY_POOL)


def experiment_of(scenario: Scenario, params: Params) -> Experiment:
    """An experiment on a scenario, with its view's defaults for whatever is not given."""
    given, view = dict(params), _view_in(params)
    varied = [value for key, value in params if key == "vary"]
    if view not in VIEWS:
        raise InputError(f"{quote(view)} is not allowed. {suggest(view, VIEWS)}", "view")
    allowed = ATTACK_RUNS if view == "attack" else RUNS
    runs = int(read_number(allowed, given.get("runs", DEFAULT_RUNS[view]), "runs"))
    if view == "attack":
        return Experiment(scenario, view, runs, attack=AttackQuestion.of_options(scenario, params))
    if view == "advice":
        limits = given.get("max_wrong", DEFAULT_MAX_WRONG), given.get("max_penalty") or None
        return Experiment(scenario, view, runs, question=Question.read(scenario, *limits))
    if view == "arena":
        price = read_wrong_cost(given.get("wrong_cost", DEFAULT_WRONG_COST))
        pool = pool_name(given["pool"]) if "pool" in given else ""
        return Experiment(scenario, view, runs, wrong_cost=price, pool=pool)
    if view == "incentives":
        masters = [value for key, value in params if key == "master"] or None
        worker = given.get("task_cost") or None, given.get("returns_after", 0)
        asked = IncentiveQuestion.read(scenario, masters, *worker, prices=given)
        return Experiment(scenario, view, runs, incentives=asked)
    texts = varied or _default_vary(scenario, view)
    return Experiment(scenario, view, runs, parse_vary(filter(None, texts)))


def _default_vary(scenario: Scenario, view: str) -> list[str]:
    """A rival reads none of the keys that the views vary for the paper's master."""
    if (kind := scenario.master.kind).has_reputation:
        return DEFAULT_VARY[view]
    suits_the_paper = all(one.select <= scenario.pool_size for _, one in scenario.masters())
    names = [kind.name, *[PAPER] * suits_the_paper, "majority"]
    masters = f"master.mechanism={','.join(dict.fromkeys(names))}"
    return [masters] if view == "distributions" else [_AVAILABILITIES, masters]


def _view_in(params: Params) -> str:
    keys = [key for key, _ in params]
    implied = "heatmap" if keys.count("vary") > 1 else "distributions"
    implied = "advice" if "max_wrong" in keys else "arena" if "wrong_cost" in keys else implied
    return dict(params).get("view", implied).strip().lower()


def read_paper_runs(address: object) -> int:
    """How many runs of each setting a link to `/paper` asks for."""
    params = Link.of(address).params
    refuse_misspellings(params, PAPER_KEYS)
    return int(read_number(RUNS, dict(params).get("runs", PAPER_RUNS), "runs"))


def read_cancelled_at(address: object) -> int | None:
    """After how many slices of its runs a link's study was cancelled, if it was."""
    given = dict(Link.of(address).params).get("cancelled_at")
    return None if given is None else int(read_number(_SLICES, given, "cancelled_at"))
