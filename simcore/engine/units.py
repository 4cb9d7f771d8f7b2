"""A *unit* is a function `(state, number) -> int` that is compiled, and kept on disk, on its own.

Units call one another through the table `state.code`. So a scenario needs only those that it uses,
and a user's rule, master or behaviour needs no new build of the engine.
"""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from simcore.engine.own_code.rewriting import rewritten
from simcore.engine.state import State
from simcore.errors import InputError
from simcore.user_code import (
    Function,
    digest_of,
    draws_its_own_luck,
    is_built_in,
    source_of,
    without_numba,
)

Body = Callable[[Any, int], int]
_OWN_LUCK = {
    "master": "Use task.happens(chance) and task.anyone().",
    "behaviour": "Use turn.happens(chance) and turn.group_happens(chance).",
    "reputation rule": "A rule may use only the worker's record and the master's settings.",
}


class Plugin(NamedTuple):
    """A reputation rule, a master or a behaviour."""

    kind: str
    name: str

    def __str__(self) -> str:
        return f"the {self.kind} {self.name!r}"


class BrokenCodeError(InputError):
    """A user's code stopped a run. `culprits` has whose it was, or all whose it may have been."""

    culprits: tuple[Plugin, ...] = ()

    def blaming(self, culprits: Iterable[Plugin]) -> "BrokenCodeError":
        """The same error."""
        self.culprits = tuple(culprits)
        return self


@dataclass(frozen=True, eq=False)
class Unit:
    """`plain` is what Python runs, and `source` what the compiler reads."""

    name: str  # of its file on disk, which changes with a user's code
    plain: Body
    source: Body
    bundle: type = State  # its first argument
    owner: Plugin | None = None
    function: Function | None = None  # the owner's, as it was written

    @classmethod
    def of_engine(cls, body: Body, bundle: type = State) -> "Unit":
        """One of the engine's own."""
        return cls(body.__name__, body, body, bundle)

    @classmethod
    def of_plugin(
        cls, owner: Plugin, function: Function, adapt: Callable[[Function], Body], *declared: object
    ) -> "Unit":
        """`adapt` wraps the owner's function. What it `declared` is a part of its code too."""
        function = without_numba(function)
        if is_built_in(function):
            body = adapt(function)
            return cls(f"{body.__name__}-{owner.name}", body, body, State, owner, function)
        if inspect.isfunction(function) and draws_its_own_luck(function):
            raise BrokenCodeError(
                f"{owner} draws random numbers of its own, so no seed could repeat its run. "
                + _OWN_LUCK[owner.kind]
            ).blaming([owner])
        plain, source = map(adapt, rewritten(function, owner.kind == "reputation rule"))
        name = f"{plain.__name__}-{owner.name}-{digest_of(function, *declared)}"
        return cls(name, plain, source, State, owner, function)

    @cached_property
    def name_in_place(self) -> str:
        """A name that also changes if its lines move, for whatever cites them."""
        if not inspect.isfunction(self.function):
            return self.name
        file = self.function.__code__.co_filename, source_of(self.function)
        return f"{self.name}-{digest_of(file)}"

    @cached_property
    def is_users(self) -> bool:
        """Whether it runs a user's code."""
        return bool(self.function and not is_built_in(self.function))
