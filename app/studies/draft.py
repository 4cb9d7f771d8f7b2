"""What the form of `/experiments` holds, whether or not it is valid or has been run."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from app.links.experiments import KEYS_NEEDED, Experiment, experiment_of, tab_of
from app.links.scenarios import DEFAULT_PRESET
from app.studies.form_keys import NOTHING, spelled, suggested_values
from app.studies.study import affordable_runs
from simcore.arena.pools import EVERY_POOL, pool_name, pools_named
from simcore.attack.question import USUAL_POOL
from simcore.errors import InputError
from simcore.experiments.lists import read_values
from simcore.scenario import Scenario
from simcore.scenario.keys import spell
from simcore.scenario.titles import preset_of

LINKED = "linked"  # among the presets' names, the scenario that the page was opened with
SHARED = ("rounds", "seed", "master.reward", "master.audit_cost")  # fields of every view
CHART = "sweep.chart"  # "lines" or "heatmap"
_MOST_KEYS = 200  # as many as a link can vary


@dataclass(frozen=True)
class Draft:
    """The experiment that the page was `opened` with, and what the user has `given` in any view.

    Whatever is not given follows the scenario and the view. `given` holds text, under these names:

    - `view`, `scenario`, the arena's `pool`, and the `SHARED` fields;
    - each view's own fields, such as `sweep.runs`, `sweep.key-0` and `sweep.values-0`;
    - what a view has shown before: `sweep.runs@s3` is the default that it had on that scenario, and
      `sweep.values@rounds` the values that it last ran for that key.
    """

    opened: Experiment
    given: Mapping[str, str]

    @classmethod
    def of(cls, opened: Experiment, brings_workers: bool = True) -> "Draft":
        """The form of an experiment. Whoever brings no workers gets the view's own, if any."""
        given = {"view": tab_of(opened.view)}
        if opened.view == "heatmap":
            given[CHART] = "heatmap"
        if opened.pool:
            given["pool"] = opened.pool
        elif brings_workers:
            given["scenario"] = _name_of(opened.scenario)
        draft = cls(opened, given)._with_keys_of(opened)
        for texts in (_shared_texts(opened.scenario), _option_texts(opened)):
            draft = draft._with({n: text for n, text in texts.items() if text != draft.texts[n]})
        return draft

    @property
    def view(self) -> str:
        """The tab that is chosen."""
        return tab_of(self.given.get("view", self.opened.view))

    @property
    def is_heat_map(self) -> bool:
        """Whether it is a sweep that is drawn so. That takes two keys."""
        is_chosen = self.view == "sweep" and self.given.get(CHART) == "heatmap"
        return is_chosen and NOTHING not in self.keys

    @property
    def pool(self) -> str:
        """The built-in pools that it plays, if any."""
        if self.view != "arena" or ("scenario" in self.given and "pool" not in self.given):
            return ""
        return pool_name(self.given.get("pool", EVERY_POOL))

    @property
    def own(self) -> Scenario | None:
        """The scenario that the page was opened with, unless that is a preset or a pool."""
        is_own = not self.opened.pool and _name_of(self.opened.scenario) == LINKED
        return self.opened.scenario if is_own else None

    @property
    def picked(self) -> str:
        """The name of its scenario, where it plays no built-in pool."""
        usual = DEFAULT_PRESET if self.opened.pool else _name_of(self.opened.scenario)
        return self.given.get("scenario", USUAL_POOL if self.view == "attack" else usual)

    @cached_property
    def scenario(self) -> Scenario:
        """What was picked, before any field changes it."""
        if not self.pool:
            return self.own if self.own and self.picked == LINKED else Scenario.preset(self.picked)
        pool = pools_named(self.pool)[0]
        master = self.opened.scenario.master if self.opened.pool else pool.master
        return _with_shared(pool.model_copy(update={"master": master}), pool)

    @cached_property
    def keys(self) -> list[str]:
        """The key in each of the view's lists, which may be `NOTHING`."""
        if self.view not in KEYS_NEEDED:
            return []
        names = (self.name_of(f"key-{place}") for place in range(_MOST_KEYS))
        given = [self.given[name] for name in takewhile(self.given.__contains__, names)]
        return self._padded(given or list(self._default.vary))

    @cached_property
    def texts(self) -> dict[str, str]:
        """What each of the view's text fields holds."""
        texts = self._given_over(_shared_texts(self.scenario)) | self._values
        return texts | self._given_over(self._usual_options)

    def name_of(self, field: str) -> str:
        """The name under which one of this view's fields is given."""
        return field if field in SHARED else f"{self.view}.{field}"

    def experiment(self) -> Experiment:
        """What it describes. An `InputError` says why it describes nothing."""
        return self._read(self.texts)

    def with_one_run(self) -> "Draft":
        """The same, whatever its field of runs holds."""
        return self._with({"runs": "1"})

    def as_shown(self) -> "Draft":
        """With the defaults noted, so that typing in one field never changes another."""
        usual = {self._usual_name(name): text for name, text in self._usual_options.items()}
        return self._with(usual | {f"key-{place}": key for place, key in enumerate(self.keys)})

    def as_run(self) -> "Draft":
        """Spelled as its address spells it, which shows the user how each field was read."""
        experiment = self.experiment()
        texts = _shared_texts(experiment.scenario) | _option_texts(experiment)
        typed = {name: text for name, text in texts.items() if self.name_of(name) in self.given}
        return self._with(typed)._with_keys_of(experiment)

    @cached_property
    def _default(self) -> Experiment:
        return experiment_of(self.scenario, [("view", self.view), *self._pool_params])

    @property
    def _pool_params(self) -> list[tuple[str, str]]:
        return [("pool", self.pool)] if self.pool else []

    @cached_property
    def _values(self) -> dict[str, str]:
        """Each key's values. Those that are suggested suit the values of the other keys."""
        known = {}
        for place, key in enumerate(self.keys):
            text = spelled(self._default.vary[key]) if key in self._default.vary else None
            for field in (f"values@{key}", f"values-{place}"):
                text = self.given.get(self.name_of(field), text)
            if text is not None and key != NOTHING:
                known[key] = text
        for key in self.keys:
            if key not in known and key != NOTHING:
                known[key] = suggested_values(self.scenario, key, known)
        return {f"values-{place}": known.get(key, "") for place, key in enumerate(self.keys)}

    @cached_property
    def _usual_options(self) -> dict[str, str]:
        """The defaults of the view's own fields, with few enough runs to finish soon."""
        experiment = self._default
        with suppress(InputError):
            experiment = self._read(self._given_over(_shared_texts(self.scenario)) | self._values)
        texts = _option_texts(replace(experiment, runs=affordable_runs(experiment)))
        return {
            name: self.given.get(self.name_of(self._usual_name(name)), text)
            for name, text in texts.items()
        }

    def _usual_name(self, field: str) -> str:
        return f"{field}@{self.pool or self.picked}"

    def _given_over(self, usual: Mapping[str, str]) -> dict[str, str]:
        return {name: self.given.get(self.name_of(name), text) for name, text in usual.items()}

    def _read(self, texts: Mapping[str, str]) -> Experiment:
        scenario = self.scenario.with_settings({key: texts[key] for key in SHARED})
        params = [("view", "heatmap" if self.is_heat_map else self.view), *self._pool_params]
        params += [(name, texts[name]) for name in _option_texts(self._default) if name in texts]
        for place, key in enumerate(self.keys):
            values = [] if key == NOTHING else read_values(key, texts[f"values-{place}"], True)
            params.append(("vary", "" if key == NOTHING else f"{key}={', '.join(values)}"))
        return experiment_of(scenario, params)

    def _with(self, fields: Mapping[str, str]) -> "Draft":
        named = {self.name_of(field): text for field, text in fields.items()}
        return replace(self, given={**self.given, **named})

    def _with_keys_of(self, experiment: Experiment) -> "Draft":
        if self.view not in KEYS_NEEDED:
            return self
        listed = self.name_of("key-"), self.name_of("values-")
        rest = {name: text for name, text in self.given.items() if not name.startswith(listed)}
        keys = {f"key-{k}": key for k, key in enumerate(self._padded(list(experiment.vary)))}
        values = {f"values@{key}": spelled(values) for key, values in experiment.vary.items()}
        return replace(self, given=rest)._with(keys | values)

    def _padded(self, keys: list[str]) -> list[str]:
        lists = 1 if self.view == "distributions" else 2
        return keys + [NOTHING] * (lists - len(keys))


def _name_of(scenario: Scenario) -> str:
    """Its preset, if the form's fields can show all that sets it apart from that."""
    preset = preset_of(scenario)
    return (
        preset if preset and _with_shared(Scenario.preset(preset), scenario) == scenario else LINKED
    )


def _with_shared(scenario: Scenario, source: Scenario) -> Scenario:
    prices = {"reward": source.master.reward, "audit_cost": source.master.audit_cost}
    master = scenario.master.model_copy(update=prices)
    return scenario.model_copy(
        update={"rounds": source.rounds, "seed": source.seed, "master": master}
    )


def _shared_texts(scenario: Scenario) -> dict[str, str]:
    values = scenario.rounds, scenario.seed, scenario.master.reward, scenario.master.audit_cost
    return dict(zip(SHARED, map(spell, values), strict=True))


def _option_texts(experiment: Experiment) -> dict[str, str]:
    return {name: text for name, text in experiment.options if name not in ("pool", "vary")}
