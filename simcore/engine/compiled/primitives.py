"""The compiled twin of each function in `simcore/engine/primitives.py`."""

from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload

from simcore.engine import primitives
from simcore.engine.compiled.bundles import array_at

_WORD = ir.IntType(64)


def _call(typing_context: Any, address: Any, state: Any, number: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        shape = ir.FunctionType(_WORD, [args[1].type, _WORD])
        return builder.call(builder.inttoptr(args[0], shape.as_pointer()), args[1:])

    # A float would be rounded here, where plain Python refuses it.
    is_whole = isinstance(number, types.Integer | types.Boolean)
    return (types.int64(types.int64, state, types.int64), generate) if is_whole else None


def _either(typing_context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        choice = builder.select(*args)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))
        return choice

    kind = typing_context.unify_types(if_true, if_false)
    return kind(types.boolean, kind, kind), generate


def _fma(typing_context: Any, a: Any, b: Any, c: Any) -> Any:
    real = types.float64
    return real(real, real, real), lambda _, builder, __, args: builder.fma(*args)


def _quotient(typing_context: Any, top: Any, bottom: Any) -> Any:
    real = types.float64
    return real(real, real), lambda _, builder, __, args: builder.fdiv(*args)


def _copy_record(typing_context: Any, to: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        words = ir.VectorType(_WORD, to.size // 8).as_pointer()
        into, origin = (builder.bitcast(one, words) for one in args)
        builder.store(builder.load(origin, align=8), into, align=8)
        return context.get_dummy_value()

    return types.none(to, to), generate


def _record_at(typing_context: Any, words: Any, start: Any, kind: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(words)(context, builder, args[0]).data
        return builder.bitcast(builder.gep(data, [args[1]]), context.get_value_type(kind.dtype))

    return kind.dtype(words, types.int64, kind), generate


def _records_in(typing_context: Any, words: Any, count: Any, kind: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(words)(context, builder, args[0]).data
        return array_at(context, builder, signature.return_type, data, args[1])

    return kind.dtype[::1](words, types.int64, kind), generate


def _raise_again(typing_context: Any) -> Any:
    return types.none(), lambda context, *_: context.get_dummy_value()


def _as_ratio(value: Any) -> Any:
    if not isinstance(value, types.BaseTuple):
        return lambda value: (value + 0.0, 1.0, 0.0)
    if len(value) == 2:
        return lambda value: (value[0] + 0.0, value[1] + 0.0, 0.0)
    return (
        (lambda value: (value[0] + 0.0, value[1] + 0.0, value[2] + 0.0))
        if len(value) == 3
        else None
    )


overload(primitives.as_ratio, strict=False)(_as_ratio)

TWINS: dict[object, Any] = {
    primitives.call: intrinsic(_call),
    primitives.either: intrinsic(_either),
    primitives.unsigned: numba.uint64,
    primitives.signed: numba.int64,
    primitives.fma: intrinsic(_fma),
    primitives.quotient: intrinsic(_quotient),
    primitives.as_ratio: primitives.as_ratio,
    primitives.copy_record: intrinsic(_copy_record),
    primitives.record_at: intrinsic(_record_at),
    primitives.records_in: intrinsic(_records_in),
    primitives.raise_again: intrinsic(_raise_again),
}
