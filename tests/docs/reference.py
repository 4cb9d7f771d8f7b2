"""Makes docs/api.md from the docstrings: `make reference`."""

import inspect
import textwrap
from importlib import import_module

from harness.processes import ROOT
from tests.compatibility.surface import MODULES, members, parameters, public_names

PAGE = ROOT / "docs" / "api.md"
_INTRODUCTION = """# Python reference

This page lists every public name. All of them
[stay compatible](architecture.md#what-stays-compatible). If you are new to Trustpool, start with
[the examples](commands.md#python) or [the notebook](../examples/compare-a-rule.ipynb).
`make reference` writes this page from the docstrings."""
# A constant has no docstring of its own.
_CONSTANTS = {
    "simcore.masters.NO_ANSWER": "A silent worker's answer, and what a master returns for none.",
    "simcore.workers.HONEST": "What a behaviour returns to do the task, and send the true answer.",
    "simcore.workers.LIE": "What it returns to send a wrong answer.",
    "simcore.workers.SILENT": "What it returns to send nothing.",
    "simcore.scenario.WORKER_TYPES": "The types of worker by name, each with its `description`.",
    "simcore.logs.EXAMPLE": "The path of the synthetic answer log that comes with Trustpool.",
}


def docstring(value):
    """Its own words. Python makes some up for a dataclass or a named tuple that has none."""
    text = inspect.cleandoc(value.__doc__ or "")
    if not text or text.startswith(f"{getattr(value, '__name__', '')}("):
        raise ValueError(f"{value!r} is public, and needs a docstring")
    return text


def call(name, function):
    listed = [one for one in parameters(function) if one != "self"]
    if by_keyword := [place for place, one in enumerate(listed) if one.startswith("*")]:
        listed.insert(by_keyword[0], "*")
    return f"{name}({', '.join(one.removeprefix('*') or one for one in listed)})"


def entry(full_name, value):
    name = full_name.rpartition(".")[2]
    if not callable(value):
        return [f"### `{name}`", _CONSTANTS[full_name]]
    signature = textwrap.fill(call(name, value), 100, subsequent_indent="    ")
    parts = [f"### `{name}`", f"```text\n{signature}\n```", docstring(value)]
    if rows := [row(*one) for one in members(value).items()] if isinstance(value, type) else []:
        parts.append("\n".join(["| Member | What it is or does |", "|---|---|", *rows]))
    return parts


def row(name, member):
    words = " ".join(docstring(member).split()).replace("|", "\\|")
    return f"| `{call(name, member) if callable(member) else name}` | {words} |"


def reference():
    """The whole page. A name that two modules export is listed under the first."""
    parts, listed = [_INTRODUCTION], set()
    for module in MODULES:
        parts += [f"## `{module}`", docstring(import_module(module))]
        for name, value in public_names(module).items():
            if id(value) not in listed:
                listed.add(id(value))
                parts += entry(name, value)
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
