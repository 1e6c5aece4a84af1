"""Copying a whole sitting while it is in use, and checking the copy."""

import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from cribwright.errors import InputError
from cribwright.exam.store.sitting import STORE, Sitting

_KEPT = 6
_STAMP = "%Y-%m-%dT%H-%M-%SZ"
_STAMPED = re.compile(r"\d{4}-\d\d-\d\dT\d\d-\d\d-\d\dZ")


class Backup(NamedTuple):
    folder: Path
    files: int
    size: int  # bytes


def back_up(sitting: Sitting, destination: Path, earlier: Path | None = None) -> Backup:
    """`destination` appears whole and checked, or not at all. It shares unchanged files with `earlier`."""
    if destination.resolve().is_relative_to(sitting.folder.resolve()):
        raise InputError(
            f"{destination}: is inside the sitting. Give a folder elsewhere, best on another disk."
        )
    try:
        if destination.exists() and (not destination.is_dir() or any(destination.iterdir())):
            raise InputError(
                f"{destination}: is not empty, and a backup replaces nothing. Give a new folder."
            )
        destination = destination.resolve()
        destination.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(".part", f".{destination.name}.", destination.parent))
        try:
            # The store goes first: each file that it names was written before it was named.
            (draft / STORE).touch(0o600)
            sitting.database.copy_to(draft / STORE)
            sizes = [_copy(sitting.folder, name, draft, earlier) for name in _files(sitting.folder)]
            with Sitting.open(draft) as copy:
                if copy.database.value("PRAGMA integrity_check(1)") != "ok":
                    raise sitting.database.damaged("its copy fails SQLite's check")
            sizes.append((draft / STORE).stat().st_size)
            with suppress(FileNotFoundError):
                destination.rmdir()
            draft.rename(destination)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise InputError(
            f"{destination}: no backup was made ({error.filename}: {error.strerror}). "
            "Check that there is room, and that you may write there."
        ) from error
    copied = [size for size in sizes if size is not None]
    return Backup(destination, len(copied), sum(copied))


def back_up_in_rotation(sitting: Sitting, home: Path) -> Backup:
    """Add a backup, named by its time, to those of this sitting in `home`. Only the latest few are kept."""
    home = home / sitting.id
    stamped = (path for path in home.glob("*") if _STAMPED.fullmatch(path.name))
    # A backup that is served where it lies has become the sitting, and must not be rotated away.
    earlier = sorted(path for path in stamped if path.resolve() != sitting.folder.resolve())
    made = back_up(sitting, home / datetime.now(UTC).strftime(_STAMP), earlier[-1] if earlier else None)
    for path in earlier[: 1 - _KEPT]:
        shutil.rmtree(path, ignore_errors=True)
    return made


def _files(folder: Path) -> Iterator[Path]:
    """Opening the store's own files would also release the locks that SQLite holds on them."""
    store = {folder / f"{STORE}{ending}" for ending in ("", "-wal", "-shm", "-journal")}
    for root, folders, names in os.walk(folder, onerror=_raise_unless_gone, followlinks=True):
        folders[:] = [name for name in folders if not name.startswith(".")]  # caches and drafts
        paths = (Path(root, name) for name in names if not name.endswith(".part"))
        yield from (path.relative_to(folder) for path in paths if path not in store)


def _raise_unless_gone(error: OSError) -> None:
    if not isinstance(error, FileNotFoundError):
        raise error


def _copy(folder: Path, name: Path, draft: Path, earlier: Path | None) -> int | None:
    """The file's size, or None if it has been removed in the meantime."""
    target = draft / name
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        source = (folder / name).open("rb")
    except FileNotFoundError:
        return None
    with source:
        status = os.fstat(source.fileno())
        # People edit the sheets at the top of a sitting, so those are never shared between backups.
        if earlier and name.parent.name and _is_linked(earlier / name, target, status):
            return status.st_size
        target.touch(status.st_mode & 0o777 | 0o600)
        with target.open("r+b") as copy:
            shutil.copyfileobj(source, copy)
            copy.flush()
            os.fsync(copy.fileno())
            source.seek(0)
            copy.seek(0)
            if len({hashlib.file_digest(file, "sha256").digest() for file in (source, copy)}) > 1:
                raise InputError(f"{folder / name}: its copy differs. Close it, and make the backup again.")
    os.utime(target, ns=(status.st_atime_ns, status.st_mtime_ns))
    return status.st_size


def _is_linked(old: Path, target: Path, status: os.stat_result) -> bool:
    with suppress(OSError):
        if (old.stat().st_size, old.stat().st_mtime_ns) == (status.st_size, status.st_mtime_ns):
            target.hardlink_to(old)
    return target.exists()
