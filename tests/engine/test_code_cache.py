"""The engine's cache. Small functions stand in for the round, which takes long to compile."""

import ctypes
import logging
import os
import platform
import shutil
import subprocess
import sys
import tempfile

import pytest

from harness.processes import ROOT
from simcore.engine import linking
from simcore.engine.compiled import cache, compiler
from simcore.engine.units import Unit
from simcore.folders import cache_folder

DAMAGE = {
    "emptied": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "garbage": lambda content: b"\xfe" * len(content),
    # Still a good pickle, of machine code that computes something else.
    "changed": lambda content: content.replace(b"\x78\x56\x34\x12", b"\x79\x56\x34\x12"),
}
A_UNIT_AND_A_RULE = """
from simcore.engine import description, linking, rules
from simcore.reputation import find_rule
units = [description.DESCRIBE, rules.rule_unit(find_rule("linear"))]
linking.compile_units(units)
print(linking.is_loaded(units))
"""
# No file may grow, as on a full disk.
NO_ROOM = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"


def constant(state, number):
    return 0x12345678


UNIT = Unit.of_engine(constant)


def start():
    """Call `constant` as a new process would, and say whether that needed no compiling."""
    loaded = compiler.load(UNIT)
    function = ctypes.CFUNCTYPE(ctypes.c_int64)(loaded or compiler.build(UNIT))
    assert function() == 0x12345678
    return bool(loaded)


@pytest.fixture
def folder(monkeypatch, tmp_path):
    monkeypatch.setattr(cache, "code_folder", lambda: tmp_path / "engine")
    cache.warn_once.cache_clear()
    monkeypatch.setattr(logging.getLogger("simcore.engine"), "propagate", True)
    return tmp_path / "engine"


def spoil(folder, damage):
    for file in filter(os.path.isfile, folder.rglob("*")):
        file.write_bytes(damage(file.read_bytes()))


@pytest.mark.parametrize("damage", DAMAGE)
def test_damaged_code_is_compiled_again_and_then_kept(folder, damage):
    assert [start(), start()] == [False, True]
    spoil(folder, DAMAGE[damage])
    if damage == "changed" and platform.machine() not in ("x86_64", "AMD64"):
        pytest.skip("other processors do not hold the constant in one piece")
    assert [start(), start()] == [False, True]


def test_a_folder_that_cannot_be_written_is_reported_once(folder, caplog):
    folder.write_text("a file, where the folder should be")
    assert [start(), start()] == [False, False]
    assert caplog.text.count("set TRUSTPOOL_CACHE_DIR") == 1


def test_the_folder_may_be_deleted_at_any_time_or_not_exist(folder, monkeypatch):
    start()
    shutil.rmtree(folder)
    assert [start(), start()] == [False, True]
    monkeypatch.setattr(cache, "code_folder", lambda: None)
    assert [start(), start()] == [False, False]


def test_only_undamaged_code_of_the_right_unit_is_loaded(folder, monkeypatch):
    def is_loaded(unit):
        monkeypatch.setattr(linking, "_addresses", {})
        linking.load_units([unit])
        return linking.is_loaded([unit])

    assert not is_loaded(UNIT)
    start()
    assert is_loaded(UNIT)
    assert not is_loaded(Unit("another", constant, constant))
    spoil(folder, DAMAGE["cut"])
    assert not is_loaded(UNIT)


def test_code_for_another_processor_is_not_loaded(folder):
    cache.write_code("unit", "one processor", b"code")
    assert cache.read_code("unit", "one processor") == b"code"
    assert cache.read_code("unit", "another") is None


def test_a_numba_that_has_moved_its_internals_compiles_without_a_cache(folder, monkeypatch, caplog):
    monkeypatch.setattr(compiler, "_context", object)
    assert [start(), start()] == [False, False]
    assert caplog.text.count("this Numba is too new") == 1


@pytest.mark.skipif(os.name == "nt", reason="limits the size of files")
def test_the_engine_starts_from_damaged_files_on_a_full_disk(tmp_path):
    def run(program):
        environment = os.environ | {"TRUSTPOOL_CACHE_DIR": str(tmp_path)}
        words = [sys.executable, "-B", "-c", program]
        done = subprocess.run(words, env=environment, cwd=ROOT, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    first = run(A_UNIT_AND_A_RULE)
    files = set(tmp_path.rglob("*"))
    assert all(any(name in file.name for file in files) for name in ("linear", "describe_pool"))
    spoil(tmp_path, DAMAGE["cut"])
    second = run(NO_ROOM + A_UNIT_AND_A_RULE)
    assert second.stdout == first.stdout == "True\n"
    assert second.stderr.count("cannot be kept") == 1
    assert set(tmp_path.rglob("*")) == files


def test_the_cache_folder_needs_no_temporary_folder(monkeypatch, tmp_path):
    def none_is_usable():
        raise FileNotFoundError

    monkeypatch.setattr(tempfile, "gettempdir", none_is_usable)
    monkeypatch.setenv("TRUSTPOOL_CACHE_DIR", str(tmp_path))
    assert cache_folder("results") == tmp_path / "results"
    (tmp_path / "static").touch()
    assert cache_folder("static") is None
