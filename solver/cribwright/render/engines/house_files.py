"""The files of a house style, other than its templates."""

from collections.abc import Collection
from pathlib import Path

from cribwright.errors import InputError
from cribwright.render.style import Style


def read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from error


def house_files(style: Style, engine: str, suffixes: Collection[str]) -> dict[str, bytes]:
    paths = sorted((style.templates / engine).glob("*")) if style.templates else []
    return {path.name: read(path) for path in paths if path.suffix.lower() in suffixes}
