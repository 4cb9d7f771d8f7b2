"""What a user's rule, master or behaviour can do wrong, and the words for it."""

from simcore.engine.primitives import inlined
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
    NO_SUCH_MOVE,
    BAD_TRUTHFULNESS,
) = range(1, 18)

# Each follows a name such as "the master 'x'", and has the value at fault in its braces.
FAULTS = {
    RAISED: "raised an error when it was compiled, and none in plain Python",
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
    NO_SUCH_MOVE: "returned {}, which is not HONEST, LIE or SILENT",
}


@inlined
def refuse(run: Record, culprit: int, fault: int, value: float) -> None:
    """Stop the run, for the first fault that was found."""
    if not run.refused:
        run.refused, run.culprit, run.fault, run.refused_value = True, culprit, fault, value
