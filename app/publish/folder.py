"""Puts a site in its folder, without harming the user's files or the earlier site."""

import json
import shutil
import tempfile
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from simcore.errors import InputError

MANIFEST = "trustpool-site.json"
_FORMAT = "trustpool-site"
_DRAFT = ".trustpool-draft-"
_LEFT_BY_FILE_BROWSERS = (".DS_Store", "Thumbs.db", "desktop.ini")


class Draft:
    """Files that are on their way into a folder. Nothing there changes before `commit`.

    The folder's manifest lists the files that we wrote, and no other is ever replaced or removed.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.sizes: dict[str, int] = {}
        self._earlier = _earlier_files(folder)
        self._made = [one for one in (folder, *folder.parents) if not one.exists()]
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Inside it, since a file can be moved in one step only within its own disk.
            self._place = Path(tempfile.mkdtemp(prefix=_DRAFT, dir=folder))
        except OSError as error:
            raise InputError(f"cannot write to {folder}: {error.strerror}.", "FOLDER") from None
        self._moves: list[tuple[Path, Path]] = []

    def write(self, name: str, content: bytes) -> None:
        """Add a file, by its path in the site."""
        file = self._place / "new" / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)
        self.sizes[name] = len(content)

    @property
    def dropped_pages(self) -> list[str]:
        """The earlier site's pages that this one lacks."""
        return sorted(name for name in self._earlier - set(self.sizes) if name.endswith(".html"))

    def commit(self) -> None:
        """Take the earlier site's place. If this fails, `close` puts that site back."""
        for name in self.sizes:
            self._check_free(name)
        # Even if the power fails halfway, the manifest has every file that is ours.
        self._list({*self._earlier, *self.sizes})
        # Pages go last, and other files are named by their content, so every page always works.
        for name in sorted(self.sizes, key=lambda name: name.endswith(".html")):
            self._put(name)
        for name in self._earlier - set(self.sizes):
            self._set_aside(name)
        self._list(self.sizes)
        self._moves = []
        for left in self.folder.glob(f"{_DRAFT}*"):
            shutil.rmtree(left, ignore_errors=True)

    def close(self) -> None:
        """Undo whatever was not committed, and tidy up."""
        while self._moves:
            source, target = self._moves[-1]
            if not source.exists():  # or the move itself was what failed
                target.replace(source)
            self._moves.pop()
        shutil.rmtree(self._place, ignore_errors=True)
        inner = {part for name in {*self._earlier, *self.sizes} for part in Path(name).parents[:-1]}
        for folder in [*(self.folder / one for one in sorted(inner, reverse=True)), *self._made]:
            with suppress(OSError):  # It is not empty.
                folder.rmdir()

    def _check_free(self, name: str) -> None:
        file = self.folder / name
        is_taken = name not in self._earlier and (file.exists() or file.is_symlink())
        if is_taken or file.is_dir() or not _is_inside(self.folder, name):
            message = f"{file} is not Trustpool's, and would be lost; move it, and publish again."
            raise InputError(message, "FOLDER")

    def _list(self, names: Collection[str]) -> None:
        listed = {"format": _FORMAT, "version": 1, "files": sorted(names)}
        draft = Path(tempfile.mkdtemp(dir=self._place)) / MANIFEST
        draft.write_text(json.dumps(listed, indent=1), encoding="utf-8")
        self._set_aside(MANIFEST)
        self._move(draft, self.folder / MANIFEST)

    def _put(self, name: str) -> None:
        new, file = self._place / "new" / name, self.folder / name
        if not (file.is_file() and file.read_bytes() == new.read_bytes()):
            self._set_aside(name)
            self._move(new, file)

    def _set_aside(self, name: str) -> None:
        if (self.folder / name).is_file():
            self._move(self.folder / name, self._place / "old" / str(len(self._moves)))

    def _move(self, source: Path, target: Path) -> None:
        target.parent.mkdir(parents=True, exist_ok=True)
        self._moves.append((source, target))
        source.replace(target)


def _earlier_files(folder: Path) -> set[str]:
    """Those of the site that is there. A folder that has other files, and no site, is refused."""
    try:
        names = [one.name for one in folder.iterdir()]
    except FileNotFoundError:
        return set()
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}.", "FOLDER") from None
    if all(name.startswith(_DRAFT) or name in _LEFT_BY_FILE_BROWSERS for name in names):
        return set()
    with suppress(OSError, ValueError, RecursionError):
        match json.loads((folder / MANIFEST).read_bytes()):
            case {"format": kind, "files": [*files]} if kind == _FORMAT:
                return {one for one in files if isinstance(one, str) and _is_inside(folder, one)}
    raise InputError(
        f"{folder} has files that Trustpool did not write, and no {MANIFEST} that it can read; "
        "give a new or an empty folder.",
        "FOLDER",
    )


def _is_inside(folder: Path, name: str) -> bool:
    """Whether the name stays in the folder, and leads through no link."""
    return (folder / name).resolve() == folder.resolve() / name and not Path(name).is_absolute()
