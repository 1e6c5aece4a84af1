"""The files of a house style, other than its templates."""

from collections.abc import Collection

from cribwright.render.engines.typst import read
from cribwright.render.style import Style

__all__ = ["house_files", "read"]


def house_files(style: Style, engine: str, suffixes: Collection[str]) -> dict[str, bytes]:
    paths = sorted((style.templates / engine).glob("*")) if style.templates else []
    return {path.name: read(path) for path in paths if path.suffix.lower() in suffixes}
