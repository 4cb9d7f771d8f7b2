"""The same source runs uncompiled, gives the same run, and spares small work the compiler."""

import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore import Simulation, load_rules, run_batch
from simcore.engine import linking
from simcore.engine.linking import PlainPythonWarning, forcing
from simcore.masters import BUILT_IN
from simcore.testing import check_behaviour, check_master, check_rule
from simcore.testing.suite import require_same_compiled
from tests.engine.scenarios import among, group, pool, scenarios

MASTER = """import math
from simcore import master
from simcore.masters import Kept
tasks = []
@master("mine", remembers=[Kept("x", start=0.3)])
def mine(task, workers, settings, memory):
    {}
    return task.ask(task.anyone())
"""
MINE = ["--rule", "mine.py", "--set", "master.mechanism=mine"]


def write(folder, line):
    (folder / "mine.py").write_text(MASTER.format(line))
    return folder / "mine.py"


def command(folder, *words, typed="", before="", is_cold=True):
    """Its last line of output says whether Numba was imported."""
    program = f"{before}\nimport atexit, sys, app.cli\n"
    program += "atexit.register(lambda: print('numba' in sys.modules)); app.cli.main()"
    cache = {"TRUSTPOOL_CACHE_DIR": str(folder / "cache")} if is_cold else {}
    return subprocess.run(
        [sys.executable, "-c", program, *words],
        cwd=folder, env=os.environ | cache, input=typed, capture_output=True, text=True, timeout=99,
    )  # fmt: skip


@settings(max_examples=150)
@given(
    st.booleans().flatmap(
        lambda logged: scenarios(logged=logged, more_settings={"mechanism": among(*BUILT_IN)})
    )
)
def test_any_scenario_is_the_same_to_the_last_bit(scenario):
    require_same_compiled(scenario)


def test_a_users_arithmetic_is_the_same_to_the_last_bit(tmp_path):
    sums = "memory.x**7 + memory.x**0.5 + 2.0**memory.x + 1.1**-3 + math.exp(memory.x) * math.pi"
    sums += " + round(memory.x, 2) + round(task.anyone() * 0.005 + 2.675, 2) + 3 ** -task.anyone()"
    load_rules(write(tmp_path, f"memory.x = ({sums} + math.log(memory.x + 1) // 0.1) % 1"))
    require_same_compiled(pool(group("altruistic", 5), mechanism="mine"))


def test_a_negative_power_of_a_whole_number_is_a_fraction(tmp_path):
    load_rules(write(tmp_path, "memory.x = 2 ** -(task.asked() + 2)"))
    assert Simulation(pool(group("altruistic", 5), mechanism="mine")).run(1).memory["x"] == [0.25]


def test_numbas_functions_play_as_plain_ones_wherever_they_stand(tmp_path, monkeypatch):
    (tmp_path / "sums.py").write_text("import numba\n@numba.njit\ndef add(to, x): to.x += x")
    monkeypatch.syspath_prepend(tmp_path)
    source = MASTER.format("sums.add(memory, 1)").replace("def mine", "@numba.njit\ndef mine")
    (tmp_path / "mine.py").write_text(f"import numba, sums\n{source}")
    load_rules(tmp_path / "mine.py")
    with forcing(compiled=False):
        history = Simulation(pool(group("altruistic", 5), mechanism="mine")).run(2)
    assert list(history.memory["x"]) == [1.3, 2.3]


def test_no_compile_says_where_ctrl_c_found_it(tmp_path):
    write(tmp_path, "import signal; signal.raise_signal(signal.SIGINT)")
    done = command(tmp_path, "run", "s3", "--no-compile", *MINE)
    assert (done.returncode, 'mine.py", line 7, in mine' in done.stderr) == (130, True)


@pytest.mark.parametrize("options", [[], ["--set", "master.mechanism=confidence"], MINE])
def test_a_small_run_never_meets_the_compiler(tmp_path, options):
    write(tmp_path, "pass")
    done = command(tmp_path, "run", "s3", *options)
    assert (done.returncode, done.stderr, done.stdout.split()[-1]) == (0, "", "False")


def test_a_users_code_is_compiled_for_large_work_and_only_once(tmp_path):
    write(tmp_path, f"memory.x = {os.getpid()} + {tmp_path.stat().st_ctime}")  # in no cache
    first, second = (
        command(tmp_path, "batch", "s3", "--runs", "300", *MINE, is_cold=False) for _ in range(2)
    )
    assert first.stderr.count("Compiling your code") == 1
    assert (second.stderr, second.stdout) == ("", first.stdout)


def test_no_compile_has_print_a_debugger_and_a_traceback(tmp_path):
    write(tmp_path, "print('at', memory.x); breakpoint(); memory.x /= 0")
    done = command(tmp_path, "batch", "s3", "--no-compile", *MINE, typed="p memory.x * 2\nc\n")
    assert done.returncode == 2
    assert done.stdout.startswith("at 0.3\n")
    assert "(Pdb) 0.6" in done.stdout
    assert 'mine.py", line 7, in mine\n    print(' in done.stderr
    assert "simcore" not in done.stderr
    assert "the master 'mine' raised an error in line 7 of mine.py: ZeroDivision" in done.stderr


@pytest.mark.parametrize("name", ["serve", "run", "batch", "paper", "import", "advise", "arena"])
def test_every_command_that_plays_takes_no_compile(name, capsys):
    from app.cli import main

    with pytest.raises(SystemExit):
        main([name, "--help"])
    assert "--no-compile" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "cause"),
    [("memory.x = len(str(memory.x).split('.'))", "line 7"), ("import json", "line 7")],
)
def test_what_numba_refuses_plays_slowly_with_one_warning(tmp_path, line, cause):
    load_rules(write(tmp_path, line))
    scenario = pool(group("altruistic", 5), mechanism="mine", rounds=20)
    with pytest.warns(PlainPythonWarning) as caught, forcing(compiled=True):
        assert len(run_batch(scenario, 3)) == 3
        assert Simulation(scenario).advance().replies == 20
    (warning,) = caught
    assert "the master 'mine' cannot be compiled" in str(warning.message)
    assert f"{cause} of mine.py" in str(warning.message)
    assert "It cannot be compiled" in check_master("mine")[-1]


@pytest.mark.parametrize("gone", ["numba", "numba.extending"])
def test_a_numba_that_has_changed_leaves_plain_python_and_one_warning(tmp_path, gone):
    before = f"""import sys; sys.modules[{gone!r}] = None
from simcore.engine import linking; linking._REPAYS_COMPILING = 0"""
    done = command(tmp_path, "batch", "s3", "--runs", "2", "--format", "csv", before=before)
    assert done.returncode == 0
    assert done.stderr.count("Warning: Numba cannot compile the engine") == 1
    assert len(done.stdout.splitlines()) == 4


def test_compiled_work_runs_no_plain_round(monkeypatch):
    monkeypatch.setattr(linking, "timing", pytest.fail)
    assert Simulation(pool(group("sleeper", 9))).run().replied.all()


def test_the_checks_pass_what_is_built_in_and_name_what_is_not(tmp_path):
    assert check_master("lead") + check_behaviour("sleeper") + check_rule("beta") == []
    with forcing(compiled=False):
        load_rules(write(tmp_path, "if task.happens(0.1): return -1"))
        assert check_master("mine")[0].startswith(
            "An honest pool must give only correct results. With 30 honest workers, "
        )
        load_rules(write(tmp_path, "tasks.append(1)\n    if len(tasks) % 7 == 0: return -1"))
        assert "A seed must give one run" in str(check_master("mine"))
        load_rules(write(tmp_path, "memory.x /= 0"))
        (problem,) = check_master("mine")
        assert "line 7 of mine.py: ZeroDivisionError" in problem
