"""What a worker's behaviour says of itself, and the numbers that it keeps."""

from collections.abc import Iterator
from types import SimpleNamespace

from simcore.declarations import Kept, label_of
from simcore.engine.behaviours.layout import settings_type
from simcore.engine.behaviours.numbers import Numbers
from simcore.engine.own_code.rewriting import with_counted_loops
from simcore.pool import Pool
from simcore.wording import number, told_apart
from simcore.workers import WorkerType
from simcore.workers.registry import CHANCE

FAILED = "its explain function failed with"
_LONGEST_PHRASE = 200


class Narrator:
    """Speaks for the workers whose `numbers` it has, each by its place among them."""

    def __init__(self, numbers: Numbers) -> None:
        self._numbers = numbers
        self._failures: dict[str, str] = {}  # An `explain` that has failed is not called again.

    @classmethod
    def of(cls, pool: Pool) -> "Narrator":
        """For a pool's workers."""
        return cls(Numbers(pool.own, pool.of_group, pool.settings))

    def phrase(self, kind: WorkerType, place: int, round_number: int) -> str:
        """What its `explain` says, if it has one."""
        if kind.explain is None or kind.name in self._failures:
            return self._failures.get(kind.name, "")
        own, shared, settings = self._numbers
        me = {kept.name: own[kept.name][place].item() for kept in kind.keeps}
        group = {kept.name: shared[kept.name][place].item() for kept in kind.group_keeps}
        shape = settings_type(kind)
        keys = {name: shape[name].type(settings[name][place]).item() for name in kind.reads}
        records = (SimpleNamespace(**one) for one in ({"round": round_number}, me, group, keys))
        try:
            if not isinstance(text := with_counted_loops(kind.explain)(*records), str):
                raise TypeError("it must return a phrase")
        except Exception as error:
            text = f"{FAILED} {type(error).__name__}: {error}"
            self._failures[kind.name] = text = text.rstrip(": ")[:_LONGEST_PHRASE]
        return text[:_LONGEST_PHRASE]

    def kept(self, kind: WorkerType, place: int) -> Iterator[tuple[str, float]]:
        """Its own numbers and then its group's, each with its label."""
        for kept in _shown(kind):
            yield label_of(kept), self._numbers.own[kept.name][place].item()
        for kept in kind.group_keeps:
            yield f"{label_of(kept)} (group)", self._numbers.of_group[kept.name][place].item()

    def note(self, kind: WorkerType, place: int, round_number: int) -> str:
        """Both on one line, as in `lying low; failures 2`."""
        numbers = (f"{label.lower()} {number(value)}" for label, value in self.kept(kind, place))
        return "; ".join(filter(None, [self.phrase(kind, place, round_number), ", ".join(numbers)]))


def has_notes(kind: WorkerType) -> bool:
    """Whether there is anything to say of such a worker beyond its type."""
    return bool(kind.explain or _shown(kind) or kind.group_keeps)


def change_in(label: str, old: float, new: float) -> str:
    """As in `failures went from 1 to 2`."""
    return "{} went from {} to {}".format(label.lower(), *told_apart(old, new))


def _shown(kind: WorkerType) -> list[Kept]:
    """Its chance of lying has a chart of its own."""
    return [kept for kept in kind.keeps if kept.name != CHANCE]
