"""Finding the files that ship with Cribwright, and replacing files whole or not at all."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Literal

from cribwright.errors import InputError


def bundled(folder: Literal["problems", "templates"]) -> Path:
    """The shipped folder of that name: inside an installed wheel, or at the root of a checkout."""
    package = Path(__file__).resolve().parent
    in_wheel = package / "_bundled" / folder
    return in_wheel if in_wheel.is_dir() else package.parent.parent / folder


def write_whole(path: Path, content: bytes | str | Path, *, private: bool = False) -> None:
    """Replace `path` in one move, so that an interruption never leaves half a file.

    A path as the `content` is copied. A `private` file can be read by its owner alone.
    """
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            if private:
                draft.touch(0o600)
            if isinstance(content, Path):
                shutil.copyfile(content, draft)
            else:
                draft.write_bytes(content.encode() if isinstance(content, str) else content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}). "
            "Close it if another program has it open, or choose another place."
        ) from error


def make_private(folder: Path) -> None:
    """Shut other users out. Some disks, such as most memory sticks, have no means to."""
    with suppress(OSError):
        folder.chmod(0o700)


def remove_outdated(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: is out of date and cannot be removed ({error.strerror}). Close it, and try again."
        ) from error
