"""Runs a command in this process."""

import shlex

import pytest

from app.cli import main


def printed(capsys, line, status=0):
    with pytest.raises(SystemExit) as stop:
        main(shlex.split(line))
    streams = capsys.readouterr()
    assert stop.value.code == status, streams.err
    return streams.err if status else streams.out
