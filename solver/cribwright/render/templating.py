"""Jinja templates for every engine, with the user's folder searched before the shipped one."""

import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import jinja2

from cribwright.errors import InputError, RenderError
from cribwright.files import bundled
from cribwright.render.document import DisplayMaths, Document, PrintedTable
from cribwright.render.style import CELL_PADDING, INDENT, INSET, RULING, SMALL

_KINDS = {DisplayMaths: "Working", PrintedTable: "Table"}


def _kind(node: object) -> str:
    """The name by which templates know a block. House templates test it, so it never changes."""
    return _KINDS.get(type(node), type(node).__name__)


class _OwnLoader(jinja2.FileSystemLoader):
    def get_source(
        self, environment: jinja2.Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        fault = f"{Path(self.searchpath[0], template)}: is not UTF-8 text. Save it as UTF-8."
        try:
            found = super().get_source(environment, template)
        except UnicodeDecodeError as error:
            raise RenderError(fault) from error
        if "\0" in found[0]:  # UTF-16 with no byte-order mark
            raise RenderError(fault)
        return found


class Templates:
    """One engine's templates. `options` go to Jinja's Environment: delimiters, autoescape and so on."""

    def __init__(
        self, engine: str, suffix: str, filters: Mapping[str, Callable[..., Any]], **options: Any
    ) -> None:
        self._engine, self._suffix, self._filters, self._options = engine, suffix, filters, options
        self._environments: dict[Path | None, jinja2.Environment] = {}

    def render(self, document: Document, **context: Any) -> str:
        """Fill the template of the document's kind, such as paper.typ, or else document.typ."""
        names = [document.kind + self._suffix, "document" + self._suffix]
        try:
            template = self.environment(document.style.templates).select_template(names)
            return template.render(document=document, style=document.style, cover=document.cover, **context)
        except jinja2.TemplateSyntaxError as error:
            raise RenderError(f"{error.filename}, line {error.lineno}: {error.message}") from error
        except jinja2.TemplateNotFound as error:
            raise RenderError(
                f"{self._place(error, document)}: there is no template '{error.name}'."
            ) from error
        except (RecursionError, jinja2.TemplateError, ArithmeticError, TypeError, ValueError) as error:
            if document.style.templates is None:
                raise
            raise RenderError(f"{self._place(error, document)}: {self._explain(error)}") from error

    def environment(self, folder: Path | None = None) -> jinja2.Environment:
        if folder not in self._environments:
            if folder is not None and not folder.is_dir():
                raise InputError(f"{folder}: there is no such folder of templates.")
            shipped = jinja2.FileSystemLoader(bundled("templates") / self._engine)
            own = [_OwnLoader(folder / self._engine, "utf-8-sig")] if folder else []
            environment = jinja2.Environment(
                loader=jinja2.ChoiceLoader([*own, shipped, jinja2.PrefixLoader({"cribwright": shipped})]),
                undefined=jinja2.StrictUndefined,
                trim_blocks=True,
                lstrip_blocks=True,
                keep_trailing_newline=True,
                **self._options,
            )
            environment.filters.update(self._filters)
            environment.filters["kind"] = _kind
            environment.globals.update(
                INDENT=INDENT, INSET=INSET, CELL_PADDING=CELL_PADDING, SMALL=SMALL, RULING=RULING
            )
            self._environments[folder] = environment
        return self._environments[folder]

    def _place(self, error: Exception, document: Document) -> str:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.endswith(self._suffix)]
        return f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else str(document.style.templates)

    def _explain(self, error: Exception) -> str:
        if isinstance(error, RecursionError):
            return f'the template extends itself. The shipped one is "cribwright/document{self._suffix}".'
        return f"{error}."
