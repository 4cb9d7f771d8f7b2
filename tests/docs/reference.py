"""Makes docs/api.md from the docstrings: `make reference`."""

import inspect
import textwrap
from importlib import import_module

from harness.processes import ROOT
from simcore.wording import joined
from tests.compatibility.surface import MODULES, members, parameters, public_names

PAGE = ROOT / "docs" / "api.md"
_INTRODUCTION = """# Python reference

This page lists every public name, and says what it is or gives. Python's `help()`, as in
`help(simcore.advise)`, also explains the arguments and fields. All of these names
[stay compatible](architecture.md#what-stays-compatible). If you are new to Trustpool, start with
[the examples](commands.md#python). `make reference` writes this page from the docstrings.

These members mean the same in every class that has them, so the entries below only name them."""
_COMMON = {
    "verdict": "The answer, in words.",
    "remarks": "What qualifies that answer.",
    "method": "What the figures rest on.",
    "progress": "About the share of the work that is done.",
    "status": "The progress in words.",
    "complete": "Whether every run has finished.",
    "to_dict": "Plain data, for JSON.",
    "to_csv": "The results as CSV text. It is also written to `path`, if one is given.",
    "write_csv": "Write that CSV to an open text file.",
    "from_dict": "Make one from a dict with a scenario file's keys, or raise `InputError`.",
    "parameters": "Each key of a scenario's table, with its label, help and allowed values.",
    "default": "The value of such a key when it is left out.",
}
# The manual sends its readers here for these, so they get the whole of their docstrings.
_IN_FULL = {"History", "behaviour", "master", "run_batch", "Kept", "Key", "Reply", "Seen", "Task"}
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
    words = docstring(value) if name in _IN_FULL else summary(value)
    parts = [f"### `{name}`", f"```text\n{signature}\n```", words]
    return parts + described(members(value)) if isinstance(value, type) else parts


def summary(value):
    return docstring(value).partition("\n\n")[0]


def described(held):
    """A table of a class's own members, and a sentence that names its common ones."""
    own, common = {}, []
    for name, member in held.items():
        spelt = call(name, member) if callable(member) else name
        if name in _COMMON:
            common.append(f"`{spelt}`")
        else:
            own[spelt] = summary(member)
    parts = [table(own)] if own else []
    if common:
        parts.append(f"It also has {joined(common)}.")
    return parts


def table(meanings):
    cells = {name: " ".join(text.split()).replace("|", "\\|") for name, text in meanings.items()}
    rows = (f"| `{name}` | {text} |" for name, text in cells.items())
    return "\n".join(["| Member | Meaning |", "|---|---|", *rows])


def reference():
    """The whole page. A name that two modules export is listed under the first."""
    parts, listed = [_INTRODUCTION, table(_COMMON)], set()
    for module in MODULES:
        parts += [f"## `{module}`", docstring(import_module(module))]
        for name, value in public_names(module).items():
            if id(value) not in listed:
                listed.add(id(value))
                parts += entry(name, value)
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
