"""What programs can use of Trustpool, as plain data that one release records and the next checks.

`python -m tests.compatibility.surface FOLDER` records it for a new release.
"""

import csv
import inspect
import io
import json
import sys
import time
import tomllib
from contextlib import redirect_stdout, suppress
from functools import cached_property
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import typer

# Every name that these export, or that they define if they have no `__all__`.
MODULES = (
    "simcore",
    "simcore.scenario",
    "simcore.reputation",
    "simcore.masters",
    "simcore.workers",
    "simcore.testing",
    "simcore.theory",
    "simcore.explain",
    "simcore.arena",
    "simcore.incentives",
    "simcore.attack",
    "simcore.logs",
    "simcore.logs.comparison",
    "simcore.logs.report",
    "simcore.lessons",
    "simcore.marking",
    "app.links",
    "app.dashboard",
)
# Classes that programs meet only as what those return.
RETURNED = {
    "simcore": (
        "simcore.history.ChosenWorker",
        "simcore.history.AskedWorker",
        "simcore.pool.Pool",
        "simcore.groups.GroupResult",
        "simcore.experiments.by_group.GroupResults",
        "simcore.experiments.sweep.Setting",
        "simcore.experiments.statistics.Estimate",
        "simcore.experiments.statistics.Difference",
        "simcore.advice.advice.Advice",
        "simcore.advice.advice.Trial",
        "simcore.errors.Problem",
    )
}
COMMAND_LINES = [
    f"{line} --rounds 40 --format {kind}"
    for line in (
        "run s6",
        "batch s6 --runs 5 --vary master.select=3,5",
        "advise s3 --max-wrong 0.2",
    )
    for kind in ("json", "csv")
]


def public_names(module_name):
    """Each public name of a module in full, with what it stands for."""
    module = import_module(module_name)
    names = getattr(module, "__all__", None) or [
        name
        for name, value in vars(module).items()
        if name[0] != "_" and callable(value) and value.__module__ == module_name
    ]
    full = [*(f"{module_name}.{name}" for name in names), *RETURNED.get(module_name, ())]
    parts = (name.rpartition(".") for name in full)
    return {f"{home}.{name}": getattr(import_module(home), name) for home, _, name in parts}


def members(kind):
    """The public methods and properties that a class has from our own code."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith(("simcore", "app"))]
    return {
        name: getattr(kind, name)
        for base in ours
        for name, member in vars(base).items()
        if name[0] != "_" and isinstance(member, _MEMBERS) and not name.startswith("model_")
    }


_MEMBERS = (property, classmethod, staticmethod, type(members), cached_property)


def parameters(function):
    """Such as `["path", "jobs=None", "*title=''"]`, where a star means by keyword only."""

    def spell(one):
        plain = isinstance(one.default, str | int | float | None) or one.default == ()
        default = "" if one.default is one.empty else f"={one.default!r}" if plain else "=…"
        return "*" * (one.kind == one.KEYWORD_ONLY) + one.name + default

    listed = inspect.signature(function).parameters.values()
    return [spell(one) for one in listed if one.kind != one.VAR_KEYWORD]  # no call needs a `**`


def python_surface():
    """Each name's parameters, or None for one that is not called."""
    found = {}
    for module in MODULES:
        for name, value in public_names(module).items():
            found[name] = parameters(value) if callable(value) else None
            if isinstance(value, type):
                for member, held in members(value).items():
                    found[f"{name}.{member}"] = parameters(held) if callable(held) else None
    for name, attributes in _set_when_made().items():
        found |= {f"{name}.{attribute}": None for attribute in attributes if attribute[0] != "_"}
    return found


def _set_when_made():
    from simcore import InputError, Scenario, Simulation, run_batch

    simulation = Simulation(Scenario.preset("s1"))
    return {
        "simcore.Simulation": vars(simulation),
        "simcore.History": vars(simulation.run(1)),
        "simcore.pool.Pool": vars(simulation.pool()),
        "simcore.Results": vars(run_batch(simulation.scenario, 1)),
        "simcore.InputError": vars(InputError("")),
    }


def broken_parameters(old, new):
    """Why a call that fitted the old parameters might not fit the new, if there is a reason."""
    if old is None or new is None:
        return [] if old == new else ["is called in one release and not in the other"]

    def kept(before, now):
        return now == before or now.startswith(f"{before}=")

    faults = []
    for place, before in enumerate(old):
        if before.startswith("*"):
            is_kept = any(kept(before[1:], now.removeprefix("*")) for now in new)
        else:
            is_kept = place < len(new) and kept(before, new[place])
        faults += [] if is_kept else [f"lost or changed {before}"]
    return faults + [f"newly requires {now}" for now in new if "=" not in now and now not in old]


def command_surface():
    """Each command's flags."""
    from app.cli.commands import cli

    commands = typer.main.get_command(cli).commands
    return {
        name: [flag for one in command.params for flag in (*one.opts, *one.secondary_opts)]
        for name, command in commands.items()
    }


def fields_of(value, path=""):
    """Each place in some JSON, with its type: `lanes[].seed: number`. Null is no promise."""
    if value is None:
        return set()
    kinds = {bool: "boolean", str: "text", list: "list", dict: "object"}
    found = {f"{path}: {kinds.get(type(value), 'number')}"}
    if path.endswith(_DRAWINGS):
        return found
    if isinstance(value, dict):
        return found.union(*(fields_of(one, f"{path}.{key}") for key, one in value.items()))
    if isinstance(value, list):
        return found.union(*(fields_of(one, f"{path}[]") for one in value))
    return found


# What these hold is how something looks, which may improve.
_DRAWINGS = (".data", ".layout", ".config", ".lead", ".notes", ".table")


def reply_fields(reply):
    """The fields of a reply in JSON or TOML, or the columns of one in CSV."""
    name = reply.headers.get("Content-Disposition", "").rstrip('"')
    if name.endswith(".csv"):
        return _columns(reply.text)
    if name.endswith(".toml"):
        return fields_of(tomllib.loads(reply.text))
    if name.endswith((".py", ".html")):
        return {f"a file named {name.rpartition('.')[2]}"}
    return fields_of(json.loads(reply.text))


def printed_fields(line):
    """The fields that a command prints as JSON, or its columns in CSV."""
    from app.cli import main

    with redirect_stdout(io.StringIO()) as printed, suppress(SystemExit):
        main(line.split())
    text = printed.getvalue()
    return _columns(text) if line.endswith("csv") else fields_of(json.loads(text))


def _columns(text):
    header = next(csv.reader(text.splitlines()))
    return {f"column {place}: {title}" for place, title in enumerate(header)}


def ask(client, request):
    """Send one of `requests.json`'s. A study is played out, and a run is saved to be deleted."""
    path, body = request["path"], request["body"]
    if "class" in request:
        return _ask_of_a_class(client, request)
    if request.get("method") != "DELETE":
        reply = client.post(path, json=body)
        while path == "/api/study" and reply.json.get("progress", 1) < 1:
            reply = client.post(path, json=body)
        return reply
    receipt = client.post("/api/saved", json={"address": "/"}).json
    return client.delete(path.replace("ID", receipt["id"]), json={"token": receipt["token"]} | body)


def _ask_of_a_class(client, request):
    """`class` says how far a new class is played first, and `by` whose browser then asks."""
    from app.classroom import rooms, routes
    from tests.classroom.players import Lecturer, Screen, through

    with patch.object(rooms, "new_seed", lambda: 1), patch.object(routes, "CLASSES_A_MINUTE", 9999):
        post = through(client)
        lecturer = Lecturer(post, phones=4)
        if request["class"] != "lobby":
            lecturer.play(*["wwcc", "wcwc", "cww-"] * 3)
        if request["class"] == "finished":
            lecturer.press("finish")
        others = {"phone": lecturer.phones[0], "stranger": Screen(post, lecturer.code)}
        sender = others.get(request["by"], lecturer)
        body = {"code": sender.code, "token": sender.token} | request["body"]
        while (reply := client.post(request["path"], json=body)).status_code == 202:
            time.sleep(0.2)
        return reply


def record(folder):
    """Write the surface of this release. The folder's `requests.json` lists what to ask."""
    from app.dashboard import create_app

    client = create_app().server.test_client()
    requests = json.loads((folder / "requests.json").read_text(encoding="utf-8"))
    for request in requests:
        reply = ask(client, request)
        request |= {"status": reply.status_code, "fields": sorted(reply_fields(reply))}
    write_lines(folder / "requests.json", "[]", map(json.dumps, requests))
    outputs = {line: sorted(printed_fields(line)) for line in COMMAND_LINES}
    surfaces = {"python": python_surface(), "commands": command_surface(), "outputs": outputs}
    for name, surface in surfaces.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in surface.items())
        write_lines(folder / f"{name}.json", "{}", lines)


def write_lines(file, brackets, lines):
    text = "\n".join([brackets[0], ",\n".join(lines), brackets[1], ""])
    file.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
