"""A folder gets a whole site or stays as it was, and nothing of the user's is ever lost."""

import json
from contextlib import closing
from pathlib import Path

import pytest

from app.publish.folder import MANIFEST, Draft
from simcore.errors import InputError

FIRST = {"index.html": b"one", "learn/old/index.html": b"old", "files/a.js": b"a", "b.js": b"b"}
SECOND = {"index.html": b"two", "learn/new/index.html": b"new", "files/c.js": b"c", "b.js": b"b"}


def publish(folder, files):
    with closing(Draft(folder)) as draft:
        for name, content in files.items():
            draft.write(name, content)
        draft.commit()


def held(folder):
    """Every file's content, and None for an empty folder."""
    ends = (one for one in folder.rglob("*") if one.is_file() or not any(one.iterdir()))
    return {
        one.relative_to(folder).as_posix(): one.read_bytes() if one.is_file() else None
        for one in ends
    }


def test_a_second_site_replaces_the_first_and_keeps_what_the_user_added(tmp_path):
    folder = tmp_path / "web" / "course"
    publish(folder, FIRST)
    (folder / ".git").mkdir()
    added = {"CNAME": b"example.edu", ".git/HEAD": b"main", "files/notes.txt": b"mine"}
    for name, content in added.items():
        (folder / name).write_bytes(content)
    publish(folder, SECOND)
    found = held(folder)
    assert json.loads(found.pop(MANIFEST))["files"] == sorted(SECOND)
    assert found == SECOND | added


@pytest.mark.parametrize(
    "theirs",
    [
        {"index.html": b"my home page"},
        {"thesis.tex": b""},
        {"a.txt": b"", MANIFEST: b"{"},
        {"a.txt": b"", MANIFEST: b'{"files": ["a.txt"]}'},
    ],
)
def test_a_folder_that_we_did_not_write_is_refused(tmp_path, theirs):
    for name, content in theirs.items():
        (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match="did not write"):
        publish(tmp_path, FIRST)
    assert held(tmp_path) == theirs


def test_a_file_in_the_folders_place_is_refused(tmp_path):
    (tmp_path / "course").write_text("mine")
    for folder in (tmp_path / "course", tmp_path / "course" / "below"):
        with pytest.raises(InputError, match="cannot write to"):
            publish(folder, FIRST)
    assert held(tmp_path) == {"course": b"mine"}


def test_a_users_file_with_the_name_of_a_new_page_is_kept(tmp_path):
    publish(tmp_path, FIRST)
    (tmp_path / "learn/new").mkdir()
    (tmp_path / "learn/new/index.html").write_text("mine")
    before = held(tmp_path)
    with pytest.raises(InputError, match="would be lost"):
        publish(tmp_path, SECOND)
    assert held(tmp_path) == before


def test_nothing_outside_the_folder_is_touched(tmp_path):
    folder, outside = tmp_path / "course", tmp_path / "outside"
    publish(folder, FIRST)
    outside.mkdir()
    (outside / "a.js").write_text("mine")
    (folder / "linked").symlink_to(outside)
    manifest = json.loads((folder / MANIFEST).read_text())
    manifest["files"] += ["../outside/a.js", str(outside / "a.js"), "linked/a.js", 7]
    (folder / MANIFEST).write_text(json.dumps(manifest))
    publish(folder, SECOND)
    with pytest.raises(InputError, match="would be lost"):
        publish(folder, {"linked/b.js": b"b"})
    assert held(outside) == {"a.js": b"mine"}


@pytest.mark.parametrize("earlier", [FIRST, None])
@pytest.mark.parametrize("failure", [OSError, KeyboardInterrupt])
def test_a_failure_at_any_move_leaves_all_as_it_was(tmp_path, monkeypatch, earlier, failure):
    folder, replace = tmp_path / "course", Path.replace
    if earlier:
        publish(folder, earlier)
    before, moves_left = held(tmp_path), 0

    def failing_once(source, target):
        nonlocal moves_left
        moves_left -= 1
        if moves_left == -1:
            raise failure
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing_once)
    for allowed in range(100):
        moves_left = allowed
        try:
            publish(folder, SECOND)
            break
        except failure:
            assert held(tmp_path) == before
    assert allowed > len(SECOND)
    assert (folder / "index.html").read_bytes() == b"two"


def test_the_draft_of_a_killed_process_does_not_bar_the_folder(tmp_path):
    Draft(tmp_path).write("index.html", b"half")
    publish(tmp_path, FIRST)
    assert set(held(tmp_path)) == {*FIRST, MANIFEST}
