"""The engine's cache. Small functions stand in for the round, which takes long to compile."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile

import pytest

from harness.processes import ROOT
from simcore.engine import compiler, kernels, machine
from simcore.folders import cache_folder

DAMAGE = {
    "emptied": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "garbage": lambda content: b"\xfe" * len(content),
    # Still a good pickle, of machine code that computes something else.
    "changed": lambda content: content.replace(b"\x78\x56\x34\x12", b"\x79\x56\x34\x12"),
}
A_KERNEL_AND_A_RULE = """
from simcore.engine import kernels, rules
from simcore.reputation import find_rule
assert rules.rule_address(find_rule("linear"))
print(kernels.drawn_number(1, 2, 3, 4))
"""
# No file may grow, as on a full disk.
NO_ROOM = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"


def small_play(papers, desk, marks):
    return 1


def constant():
    return 0x12345678


def start():
    """Call `constant` as a new process would, and say whether that needed no compiling."""
    function = compiler.entry_point(constant)
    assert function() == constant()
    return bool(function.stats.cache_hits)


@pytest.fixture
def folder(monkeypatch, tmp_path):
    monkeypatch.setattr(compiler, "code_folder", lambda: tmp_path / "engine")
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
    monkeypatch.setattr(compiler, "code_folder", lambda: None)
    assert [start(), start()] == [False, False]


def test_only_undamaged_code_of_the_right_build_counts_as_compiled(folder, monkeypatch):
    play = compiler.entry_point(small_play)
    monkeypatch.setattr(machine, "code_folder", lambda: folder)
    monkeypatch.setattr(machine, "_played", set())
    monkeypatch.setattr(kernels, "play", play)
    play(None, 1, 1)
    assert not machine.is_compiled()
    assert not machine.is_compiled(["gold"])  # It needs its own code too.
    play(True, None, None)
    assert machine.is_compiled()
    spoil(folder, DAMAGE["cut"])
    assert not machine.is_compiled()


@pytest.mark.skipif(os.name == "nt", reason="limits the size of files")
def test_the_engine_starts_from_damaged_files_on_a_full_disk(tmp_path):
    def run(program):
        environment = os.environ | {"TRUSTPOOL_CACHE_DIR": str(tmp_path)}
        words = [sys.executable, "-B", "-c", program]
        done = subprocess.run(words, env=environment, cwd=ROOT, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    first = run(A_KERNEL_AND_A_RULE)
    files = set(tmp_path.rglob("*"))
    assert all(any(name in file.name for file in files) for name in ("linear", "drawn_number"))
    spoil(tmp_path, DAMAGE["cut"])
    second = run(NO_ROOM + A_KERNEL_AND_A_RULE)
    assert second.stdout == first.stdout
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
