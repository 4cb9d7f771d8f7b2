"""Runs one page's examples in order, in the current folder: `python examples.py PAGE`."""

import contextlib
import io
import re
import shlex
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"^( *)```(\w*)([^\n]*)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
# These need a process of their own: a redirection, a pipe, a variable, or code to load.
NEEDS_A_SHELL = re.compile(r"\s[<>|]|\s2>|\$|&&|^\w+=|--rule")


def blocks(text):
    """Each fenced block's language, the file it stands for if any, and its content."""
    for indent, language, info, body in BLOCK.findall(text):
        title = re.search(r'title="([^"]+)"', info)
        yield language, title and title[1], re.sub(rf"(?m)^{indent}", "", body)


def commands(body):
    """Each `trustpool` command of a console block, and the output shown for it."""
    for entry in re.split(r"(?m)^\$ ", body.replace("\\\n", " "))[1:]:
        line, _, shown = entry.partition("\n")
        if re.match(r"(\w+=\S+ )*trustpool\b", line):
            yield line, shown


def output_of(line):
    from app.cli import main

    if re.search(r"\btrustpool( serve\b.*| --(?!version|help).*|\s*(#.*)?)$", line):
        line = f"{line.partition('#')[0]} --help"  # a server never ends, so only parse it
    if NEEDS_A_SHELL.search(line):
        program = shlex.join([sys.executable, "-m", "app.cli"])
        command = re.sub(r"\btrustpool\b", lambda _: program, line, count=1)
        return subprocess.check_output(command, shell=True, stderr=subprocess.STDOUT, text=True)
    printed = io.StringIO()
    try:
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            main(shlex.split(line, comments=True)[1:])
    except SystemExit as stopped:
        assert not stopped.code, f"{line}\n{printed.getvalue()}"
    return printed.getvalue()


def check_command(line, shown):
    """Whatever is shown must be printed. `…` stands for anything."""
    printed = output_of(line)
    flowed = " ".join(printed.split())
    for part in re.split(r"\n|…|\.\.\.", shown):
        assert " ".join(part.split()) in flowed, f"{line}\ndoes not print {part!r}:\n{printed}"


def run_page(page):
    from simcore import Scenario

    names = {"__name__": "__main__"}
    for language, file, body in blocks(page.read_text(encoding="utf-8")):
        if file:
            Path(file).parent.mkdir(parents=True, exist_ok=True)
            Path(file).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(compile(body, page.name, "exec"), names)
        elif language == "toml" and not body.startswith("# part"):
            Scenario.parse(body, page.name)
        elif language == "console":
            for line, shown in commands(body):
                check_command(line, shown)


if __name__ == "__main__":
    run_page(Path(sys.argv[1]))
