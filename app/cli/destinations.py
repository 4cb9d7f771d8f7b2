"""Guards the files that commands write, so that nothing of the user's is lost."""

import os
from collections.abc import Sequence
from pathlib import Path

from simcore.errors import InputError

_WORKERS_HEADER = b"worker,number,answers,"


def check_destinations(scenario: Path, workers: Path | None, inputs: Sequence[Path | None]) -> None:
    """Before the reading, which may be long, and before either file is written."""
    check_place(scenario, "--out", inputs)
    if _has_content(scenario) and not _is_scenario(scenario):
        raise InputError(f"{scenario} is no scenario, and would be lost; give a new name.", "--out")
    if workers is None:
        return
    check_place(workers, "--workers", inputs)
    if _is_same(workers, scenario):
        raise InputError(f"{workers} is where the scenario goes; give another name.", "--workers")
    if _has_content(workers) and not _is_table_of_workers(workers):
        message = f"{workers} is no table of workers, and would be lost; give a new name."
        raise InputError(message, "--workers")


def check_place(file: Path, flag: str, inputs: Sequence[Path | None] = ()) -> None:
    """Refuse a file that could not be written, or that is one of the inputs."""
    # These functions, unlike Path's, do not raise for a name that is too long.
    target = Path(os.path.realpath(file))
    if os.path.isdir(file) or not os.path.isdir(target.parent):  # noqa: PTH112
        raise InputError(f"{file} cannot be written; give a file in a folder that exists.", flag)
    try:
        file.stat()
    except FileNotFoundError:
        allowed = os.access(target.parent, os.W_OK)
    except OSError as error:
        raise InputError(f"{file} cannot be written: {error.strerror}.", flag) from None
    else:
        allowed = os.access(file, os.W_OK)
    if any(other and _is_same(file, other) for other in inputs):
        raise InputError(f"{file} is an input, and would be lost; give a new name.", flag)
    if not allowed:
        raise InputError(f"{file} cannot be written: there is no permission to.", flag)


def _is_same(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except (OSError, ValueError):  # One is not there yet.
        return len({os.path.normcase(os.path.realpath(file)) for file in (one, other)}) == 1


def _has_content(file: Path) -> bool:
    return file.is_file() and file.stat().st_size > 0


def _is_scenario(file: Path) -> bool:
    from simcore.scenario import Scenario

    if file.suffix.lower() not in (".toml", ".json"):
        try:
            Scenario.load(file)
        except InputError:
            return False
    return True


def _is_table_of_workers(file: Path) -> bool:
    with file.open("rb") as opened:
        return _WORKERS_HEADER in opened.read(len(_WORKERS_HEADER) + 3)  # after any UTF-8 mark
