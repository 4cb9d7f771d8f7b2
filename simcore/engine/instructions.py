"""Two processor instructions that Python has no spelling for."""

from typing import Any

from numba import boolean, float64
from numba.extending import intrinsic


def _type_fma(typing_context: Any, a: Any, b: Any, c: Any) -> Any:
    return float64(float64, float64, float64), lambda _, builder, __, args: builder.fma(*args)


def _type_either(typing_context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        choice = builder.select(*args)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))
        return choice

    kind = typing_context.unify_types(if_true, if_false)
    return kind(boolean, kind, kind), generate


# a × b + c, rounded once.
fma = intrinsic(_type_fma)
# `if_true if condition else if_false` with no jump, for conditions as random as a coin.
either = intrinsic(_type_either)
