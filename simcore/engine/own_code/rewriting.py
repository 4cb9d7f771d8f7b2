"""Makes copies of a user's function and its helpers, from their source.

In each copy a loop counts its turns, since nothing could stop a compiled one from outside. In the
copy that Python runs, arithmetic is also as Numba has it. The copies keep their files and lines,
so tracebacks and debuggers work. A function whose source is not to be had is copied as it is.
"""

import ast
import inspect
from functools import lru_cache
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

from simcore.engine.own_code import arithmetic
from simcore.scenario.schema import MAX_WORKERS
from simcore.user_code import (
    Function,
    codes_in,
    helpers_of,
    is_built_in,
    is_library,
    source_of,
    without_numba,
)

MOST_TURNS = MAX_WORKERS  # so a loop may still look at every worker of the largest pool
_BUILT_INS = {"pow": arithmetic.power, "round": arithmetic.rounded}


class EndlessLoopError(Exception):
    """One loop took more than `MOST_TURNS`."""

    def __str__(self) -> str:
        return f"a loop took over {MOST_TURNS:,} turns"


def rewritten(function: Function, is_rule: bool) -> tuple[Function, Function]:
    """The copy for Python, and the one for the compiler. A rule may divide by zero."""
    if not inspect.isfunction(function):
        return function, function
    operators = arithmetic.OF_A_RULE if is_rule else arithmetic.OPERATORS
    return _never_exiting(_copy(function, tuple(operators))), _copy(function, ())


@lru_cache(maxsize=64)
def with_counted_loops(function: Function) -> Function:
    """For a function that is never compiled, such as one that explains."""
    is_users = inspect.isfunction(function) and not is_built_in(function)
    return _never_exiting(_copy(function, ())) if is_users else function


def _never_exiting(function: Function) -> Function:
    """Or a user's `sys.exit()` would end a command as if all had gone well."""

    def call(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except SystemExit as error:
            ordinary = RuntimeError("it tried to end the whole program")
            raise ordinary.with_traceback(error.__traceback__) from None

    return call


def _copy(function: Function, operators: tuple[str, ...]) -> Function:
    helpers = helpers_of(function)
    scope: dict[str, Any] = dict(_BUILT_INS) if operators else {}
    copies: dict[int, Function] = {}
    for one in helpers:
        is_beside = one.__code__.co_filename == function.__code__.co_filename
        code = _rewritten_code(one.__code__, source_of(function if is_beside else one), operators)
        cells = tuple(CellType() for _ in code.co_freevars)
        copies[id(one)] = copy = FunctionType(code, scope, one.__name__, one.__defaults__, cells)
        copy.__kwdefaults__, copy.__module__ = one.__kwdefaults__, one.__module__

    def replaced(value: object) -> object:
        return copies.get(id(value)) or (_for_python(value, operators) if operators else value)

    for one in helpers:
        scope |= {name: replaced(value) for name, value in one.__globals__.items()}
        for old, new in zip(one.__closure__ or (), copies[id(one)].__closure__ or (), strict=True):
            new.cell_contents = replaced(old.cell_contents)
    scope |= {f"__{name}__": arithmetic.OF_A_RULE[name] for name in operators}
    scope["__endless__"] = EndlessLoopError
    return copies[id(function)]


def _for_python(value: Any, operators: tuple[str, ...]) -> object:
    """What the copy for Python reads in place of a value from outside its own helpers."""
    # Numba's function could not take a view. The copy is made late, as it may call itself.
    if (plain := without_numba(value)) is not value:
        return lambda *given, **named: _uncompiled(plain, operators)(*given, **named)
    if inspect.ismodule(value) and not is_library(value.__name__):
        return _Module(value, operators)
    return arithmetic.lenient(value)


@lru_cache(maxsize=256)
def _uncompiled(function: Function, operators: tuple[str, ...]) -> Function:
    return _copy(function, operators)


class _Module:
    """Another module of the user's, which may hold such values too."""

    def __init__(self, module: ModuleType, operators: tuple[str, ...]) -> None:
        self.__module, self.__operators = module, operators

    def __getattr__(self, name: str) -> object:
        return _for_python(getattr(self.__module, name), self.__operators)


def _rewritten_code(code: CodeType, source: str, operators: tuple[str, ...]) -> CodeType:
    place = code.co_name, code.co_firstlineno
    found = [
        (old, new)
        for old, new in _compiled(source, code.co_filename, operators, MOST_TURNS)
        if (old.co_name, old.co_firstlineno) == place
    ]
    is_its_source = len(found) == 1 and _names(found[0][0]) == _names(code)
    return found[0][1] if is_its_source else code


def _names(code: CodeType) -> tuple[tuple[str, ...], ...]:
    return code.co_names, code.co_varnames, code.co_freevars


@lru_cache(maxsize=8)
def _compiled(
    source: str, file: str, operators: tuple[str, ...], most_turns: int
) -> list[tuple[CodeType, CodeType]]:
    """Each function of a file, as it was written and rewritten. Nothing is run."""
    try:
        tree = ast.parse(source)
        old = compile(tree, file, "exec", dont_inherit=True)
        new = compile(_Rewriter(operators, most_turns).visit(tree), file, "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return []
    by_place = {(code.co_name, code.co_firstlineno): code for code in codes_in(new)}
    return [
        (code, by_place.get((code.co_name, code.co_firstlineno), code)) for code in codes_in(old)
    ]


class _Rewriter(ast.NodeTransformer):
    def __init__(self, operators: tuple[str, ...], most_turns: int) -> None:
        self._operators, self._most_turns = operators, most_turns

    def visit_While(self, loop: ast.While | ast.For) -> list[ast.stmt]:
        self.generic_visit(loop)
        turns = f"__turns_{loop.lineno}__"
        counting = f"{turns} = 0\n{turns} += 1\nif {turns} > {self._most_turns}: raise __endless__"
        start, *each_turn = (_placed(one, loop) for one in ast.parse(counting).body)
        loop.body[:0] = each_turn
        return [start, loop]

    def visit_For(self, loop: ast.For) -> list[ast.stmt]:
        return self.visit_While(loop)

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Pow) and isinstance(getattr(node.right, "op", None), ast.USub):
            # Compiled, a power of whole numbers is whole, which would make 2 ** -1 zero.
            one = _placed(ast.Constant(1.0), node)
            node.left = ast.copy_location(ast.BinOp(node.left, ast.Mult(), one), node)
        return self._call(node.op, node.left, node.right, node) or node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        self.generic_visit(node)
        if any(isinstance(part, ast.Call) for part in ast.walk(node.target)):
            return node  # which must be worked out only once
        old = _placed(ast.parse(ast.unparse(node.target), mode="eval").body, node)
        new = self._call(node.op, old, node.value, node)
        return ast.copy_location(ast.Assign([node.target], new), node) if new else node

    def _call(
        self, operator: ast.operator, left: ast.expr, right: ast.expr, where: ast.expr | ast.stmt
    ) -> ast.expr | None:
        name = type(operator).__name__
        if name not in self._operators:
            return None
        arguments = [left, right]
        if name == "Pow":
            known = "exponent" if _is_constant(right) else "base" if _is_constant(left) else ""
            arguments.append(_placed(ast.Constant(known), where))
        function = _placed(ast.Name(f"__{name}__", ast.Load()), where)
        return ast.copy_location(ast.Call(function, arguments, []), where)


def _is_constant(node: ast.expr) -> bool:
    if isinstance(node, ast.BinOp):
        return _is_constant(node.left) and _is_constant(node.right)
    node = node.operand if isinstance(node, ast.UnaryOp) else node
    return isinstance(node, ast.Constant) or (isinstance(node, ast.Name) and node.id.isupper())


def _placed(tree: Any, where: ast.expr | ast.stmt) -> Any:
    """The tree, as if it stood at the start of `where`."""
    for node in ast.walk(tree):
        if isinstance(node, ast.expr | ast.stmt):
            node.lineno = node.end_lineno = where.lineno
            node.col_offset = node.end_col_offset = where.col_offset
    return tree
