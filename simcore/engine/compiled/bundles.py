"""Teaches Numba what a bundle is: a pointer to a table of words, with attributes and methods."""

import inspect
from collections.abc import Callable
from functools import cache, wraps
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    overload_attribute,
    overload_method,
    register_model,
)

from simcore.engine.bundles import Member, members_of

_WORD = ir.IntType(64)


class BundleType(types.Type):  # type: ignore[misc]
    """The type of one class of bundle."""

    def __init__(self, kind: type) -> None:
        self.kind = kind
        super().__init__(kind.__name__)


@register_model(BundleType)
class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: BundleType) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@infer_getattr
class _Attributes(AttributeTemplate):  # type: ignore[misc]
    key = BundleType

    def generic_resolve(self, bundle: BundleType, name: str) -> Any:
        member = members_of(bundle.kind).get(name)
        return member and _type_of(member)


@lower_getattr_generic(BundleType)  # type: ignore[untyped-decorator]
def _get(context: Any, builder: Any, bundle: BundleType, table: Any, name: str) -> Any:
    member = members_of(bundle.kind)[name]
    kind = _type_of(member)

    def word(place: int, as_type: Any) -> Any:
        value = builder.load(
            builder.bitcast(builder.gep(table, [_WORD(place)]), as_type.as_pointer())
        )
        # The table never changes during a call, so a loop need read it only once.
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if member.form == "bundle":
        return builder.gep(table, [_WORD(member.start)])
    if member.form == "number":
        return word(member.start, _WORD)
    if member.form == "record":
        return word(member.start, context.get_value_type(kind))
    data = word(member.start, context.get_data_type(kind.dtype).as_pointer())
    return array_at(context, builder, kind, data, word(member.start + 1, _WORD))


def _type_of(member: Member) -> Any:
    if member.form == "bundle":
        return BundleType(member.kind)
    if member.form == "number":
        return types.int64
    element = numba.from_dtype(member.kind)
    return element if member.form == "record" else element[::1]


def array_at(context: Any, builder: Any, kind: Any, data: Any, length: Any) -> Any:
    """An array of that type, over memory that Python owns."""
    array, element = context.make_array(kind)(context, builder), context.get_data_type(kind.dtype)
    size, data = _WORD(context.get_abi_sizeof(element)), builder.bitcast(data, element.as_pointer())
    context.populate_array(
        array, data=data, shape=[length], strides=[size], itemsize=size, meminfo=None
    )
    return array._getvalue()


@cache
def facade(kind: type, twin_of: Callable[..., Any], options: tuple[tuple[str, Any], ...]) -> Any:
    """For a bundle whose one field is the state: what stands for its class in compiled code.

    Its methods and properties become callable too, as `twin_of` makes them.
    """
    own_type = type(f"{kind.__name__}Type", (BundleType,), {})  # so that only it has the methods
    register_model(own_type)(_Pointer)
    for name, member in inspect.getmembers(kind):
        if not name.startswith("_"):
            is_property = isinstance(member, property)
            lend = overload_attribute if is_property else overload_method
            method = member.fget if is_property else member
            lend(own_type, name, jit_options=dict(options))(_choosing(method, twin_of))

    def dress(typing_context: Any, state: Any) -> Any:
        return own_type(kind)(state), lambda context, builder, signature, args: args[0]

    return intrinsic(dress)


def _choosing(method: Any, twin_of: Callable[..., Any]) -> Any:
    @wraps(method)
    def choose(*args: Any, **keywords: Any) -> Any:
        return twin_of(method)

    return choose
