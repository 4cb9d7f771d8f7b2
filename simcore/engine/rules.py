"""Compiles a truthfulness rule on its own, so the engine calls any rule by its address."""

from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic

from simcore.engine.compiler import address_of, callback, compiler_says
from simcore.errors import InputError
from simcore.reputation import Ratio, Rule, RuleSettings, TrackRecord, builtin
from simcore.scenario.schema import MAX_ROUNDS

_RECORD = numba.typeof(TrackRecord(0, 0, 0, 0, 0, 0.0, 0.0))
_SETTINGS = numba.typeof(RuleSettings(0.0, 0, 0.0))
_RATIO = numba.typeof(Ratio(0.0, 0.0, 0.0))
_SIGNATURE = _RATIO(_RECORD, _SETTINGS)
_NAN = float("nan")


def _type_call(typing_context: Any, address: Any, record: Any, settings: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        shape = ir.FunctionType(context.get_value_type(_RATIO), [arg.type for arg in args[1:]])
        return builder.call(builder.inttoptr(args[0], shape.as_pointer()), args[1:])

    return _RATIO(numba.int64, _RECORD, _SETTINGS), generate


call_rule = intrinsic(_type_call)


def rule_address(rule: Rule) -> int:
    """Where the rule's machine code is in this process."""
    return address_of(rule, lambda: _compile(rule))


def _compile(rule: Rule) -> Any:
    if rule.truthfulness.__module__ == builtin.__name__:
        return callback(rule.truthfulness, _SIGNATURE)
    try:
        return numba.cfunc(_SIGNATURE)(_returning_a_ratio(rule))
    except Exception as error:
        raise InputError(
            f"the reputation rule {rule.name!r} does not compile. It must take (worker, master) "
            "and return a number or (numerator, denominator), "
            "using only arithmetic and the math module. " + compiler_says(error, rule.truthfulness)
        ) from error


def _returning_a_ratio(rule: Rule) -> Any:
    function = numba.njit((_RECORD, _SETTINGS), error_model="numpy")(rule.truthfulness)
    returned = function.nopython_signatures[0].return_type
    is_tuple = isinstance(returned, numba.types.BaseTuple)
    shapes = {2: lambda pair: (pair[0], pair[1], 0), 3: lambda ratio: ratio}
    parts = numba.njit(shapes[len(returned)] if is_tuple else lambda one: (one, 1, 0))

    def adapter(record: TrackRecord, settings: RuleSettings) -> Ratio:
        try:
            numerator, denominator, power = parts(function(record, settings))
            if not 0 <= power <= MAX_ROUNDS or power != int(power):
                return Ratio(_NAN, 1.0, 0.0)
            # The engine expects a positive denominator, and no power of ε beside a zero.
            sign = -1.0 if denominator < 0 else 1.0
            return Ratio(
                sign * numerator + 0.0, sign * denominator, float(power) if numerator else 0.0
            )
        except Exception:  # An exception cannot cross into the engine, but NaN is reported.
            return Ratio(_NAN, 1.0, 0.0)

    return adapter
