"""What a user's master can do wrong, and the words for it."""

from simcore.engine.compiler import inlined
from simcore.engine.state import Record

(
    RAISED,
    OUTSIDE,
    TWICE,
    BANNED,
    TOO_MANY,
    NOBODY_LEFT,
    UNSENT,
    NO_SUCH_PLACE,
    NO_SUCH_ANSWER,
    BAD_WEIGHT,
    UNDECLARED_AUDIT,
    BAD_BAN,
    BAD_STANDING,
    NOT_ASKED,
    CLOSED,
) = range(1, 16)  # 0 is a reputation rule's fault

# Each follows "the master 'x'", and has the value at fault in its braces.
FAULTS = {
    RAISED: "raised an error, read a worker outside the pool, or ended without a `return`",
    OUTSIDE: "asked worker {}, who is outside the pool",
    TWICE: "asked worker {} twice about one task",
    BANNED: "asked worker {}, whom it had banned",
    TOO_MANY: "asked more workers than max_asked allows ({}), without checking task.can_ask()",
    NOBODY_LEFT: "wanted another worker when none was left, without checking task.can_ask()",
    UNSENT: "accepted answer {}, which nobody sent",
    NO_SUCH_PLACE: "looked at place {}, where nobody was asked",
    NO_SUCH_ANSWER: "used answer {}, which nobody sent",
    BAD_WEIGHT: "gave a weight of {}, where it must be 0 or more",
    UNDECLARED_AUDIT: "audited, though it was not declared with audits=True",
    BAD_BAN: "banned worker {}, who was not asked about the task",
    BAD_STANDING: "kept {} as a worker's first number, which must be finite",
    NOT_ASKED: "changed its first number for worker {}, who was not asked about the task",
    CLOSED: "asked worker {}, who never had this task, without checking task.is_open_to(worker)",
}


class MasterError(Exception):
    """Leaves a master's function at once, which might otherwise ask for ever."""


@inlined
def refuse(run: Record, fault: int, value: float) -> None:
    """Stop the run, for the first fault that was found."""
    if not run.refused:
        run.refused, run.fault, run.refused_value = True, fault, value


@inlined
def require(is_met: bool, run: Record, fault: int, value: float) -> None:
    """Stop both the run and the master's function, unless the condition is met."""
    if not is_met:
        refuse(run, fault, value)
        raise MasterError
