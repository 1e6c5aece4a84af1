"""The engines, by name. Each is a subpackage, whose `engine` module is imported on first use."""

from importlib import import_module
from typing import Protocol, cast

from cribwright.errors import InputError, nearest_hint
from cribwright.render.document import Document

ENGINES = ("typst", "latex", "html")


class Engine(Protocol):
    KEEPS_SOURCES: bool  # whether a sitting has each document's sources beside its PDF

    def missing(self) -> str:
        """What to install before `pdf` can work; empty when nothing is missing."""

    def sources(self, document: Document, stem: str) -> dict[str, bytes]:
        """The source files, by their paths from the folder of `stem`.pdf. The main file comes first."""

    def pdf(self, sources: dict[str, bytes]) -> bytes:
        """The PDF of those sources."""


def engine_named(name: str) -> Engine:
    if name not in ENGINES:
        raise InputError(f"There is no engine called '{name}'. {nearest_hint(name, ENGINES)}")
    return cast(Engine, import_module(f"{__name__}.{name}.engine"))


def to_pdf(document: Document, engine: str = "typst") -> bytes:
    chosen = engine_named(engine)
    return chosen.pdf(chosen.sources(document, document.kind))
