"""The files of a sitting's folder, other than its store."""

import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from cribwright.errors import InputError
from cribwright.exam.store.database import Database
from cribwright.exam.store.sitting import STORE, Sitting
from cribwright.files import make_private, write_whole

_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")
_PERSONAL_FOLDERS = ("papers", "answer-sheets", "cribs")
_PERSONAL_SUFFIXES = (".pdf", ".tex", ".html", ".typ")
_MADE_FROM_THE_PAPERS = ("print", "answers.pdf", "marking-guide.pdf", "boxes.csv", "pages.csv")


def open_for_building(folder: Path) -> Sitting:
    """The sitting in that folder, or a blank one if the folder is new or empty."""
    with _explained():
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder}: is a file. Give -o a new folder, or that of a sitting.")
        folder.mkdir(parents=True, exist_ok=True)
        names = (path.name for path in folder.iterdir())
        others = sorted(name for name in names if name not in _LITTER and not name.startswith(STORE))
    if others and not (folder / STORE).exists():
        raise InputError(
            f"{folder}: holds other things, such as {others[0]}, and is not a sitting. "
            "Give -o a new or empty folder."
        )
    if not (folder / STORE).exists():
        make_private(folder)
        with _explained(), suppress(FileExistsError):
            (folder / STORE).touch(0o600, exist_ok=False)
    # Beside old papers, an empty store is a damaged one: starting afresh would give them the wrong keys.
    database = Database(folder / STORE, create=not others)
    try:
        database.check_whole()
    except InputError:
        database.close()
        raise
    return Sitting(folder, database)


def lay_out_style(folder: Path, files: Mapping[str, bytes]) -> None:
    """Make the `style` folder hold what the store does, for the engines to read."""
    style = folder / "style"
    with _explained():
        present = {path.relative_to(style).as_posix(): path for path in style.rglob("*") if path.is_file()}
        for name in present.keys() - files.keys():
            present[name].unlink()
        for name, content in files.items():
            if name not in present or present[name].read_bytes() != content:
                write_whole(style / name, content)


def set_aside(folder: Path, stems: Iterable[str], *, everybody: bool = False) -> Path | None:
    """Move outdated documents to a new folder under `superseded`, and give it if there were any."""
    outdated = [Path(name) for name in _MADE_FROM_THE_PAPERS]
    if everybody:
        outdated += map(Path, _PERSONAL_FOLDERS)
    else:
        outdated += [
            Path(kind, stem + suffix)
            for stem in stems
            for kind in _PERSONAL_FOLDERS
            for suffix in _PERSONAL_SUFFIXES
        ]
    outdated = [path for path in outdated if (folder / path).exists()]
    if not outdated:
        return None
    number = 1
    while (archive := folder / "superseded" / str(number)).exists():
        number += 1
    with _explained():
        for path in outdated:
            (archive / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(folder / path, archive / path)
    return archive


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{error.filename}: cannot be changed ({error.strerror}). "
            "Close it if another program has it open, or choose another place."
        ) from error
