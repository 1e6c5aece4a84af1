"""The default engine. It needs nothing but pip, and keeps one compiler alive in each process."""

import json
import os
import re
import threading
import unicodedata
import warnings
from functools import cache, lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst

from cribwright.errors import RenderError
from cribwright.files import bundled
from cribwright.gc_tuning import keep_freed_memory
from cribwright.latex.typst import string
from cribwright.render.document import Document
from cribwright.render.engines.house_files import house_files, read
from cribwright.render.engines.typst import page_marks
from cribwright.render.engines.typst.markup import body, calls
from cribwright.render.templating import Templates

KEEPS_SOURCES = False

_TEMPLATES = Templates("typst", ".typ", {"string": string, "body": body})
SYSTEM_FONTS = "// Set with the fonts of the system as well as Typst's own.\n"
_BODY = "cribwright-body.json"
_PICTURES = (".png", ".jpg", ".jpeg", ".svg", ".pdf")
_UNUSUAL = re.compile(r"[^\x00-\xff]")
_ESCAPED = re.compile(r"\\u\{([0-9a-f]{3,5})\}")
_USUAL_SIDES, _MOST_SIDES = 24, 999
_ONE_AT_A_TIME = threading.Lock()


def missing() -> str:
    return ""


def sources(document: Document, stem: str) -> dict[str, bytes]:
    style = document.style
    own = style.templates / "typst" if style.templates else None
    files = house_files(style, "typst", _PICTURES)
    logo = f"cribwright-logo{style.logo.suffix.lower()}" if style.logo else ""
    if style.logo:
        files[logo] = read(style.logo)
    language, *rest = style.language.split("-")
    region = next((part for part in rest if len(part) == 2), "")
    # How far the running head and foot must keep in from the margins, to clear the codes.
    reach = page_marks.CODES_REACH if document.code else 0
    insets = [max(0, reach - margin) for margin in (style.margin_left, style.margin_right)]
    source = _TEMPLATES.render(
        document, body_file=_BODY, logo=logo, language=language, region=region, insets=insets
    )
    files[page_marks.LIBRARY] = library()
    if document.code:
        source = page_marks.preamble(style) + source + page_marks.ending(document)
        files[page_marks.PAPER_CODE] = json.dumps(document.code).encode()
    blocks = calls(document.blocks)
    files[_BODY] = b"[" + b", ".join(map(_as_json, blocks)) + b"]"
    # Scanning the system's fonts is slow, so it waits until a house style or a character may need one.
    if needs_system_fonts(source, *blocks) or (own and own.is_dir()):
        source = SYSTEM_FONTS + source
    return {f"{stem}.typ": source.encode(errors="replace"), **files}


def pdf(sources: dict[str, bytes]) -> bytes:
    if (code := sources.get(page_marks.PAPER_CODE)) is None:
        return _compiled(sources)
    # The number of sides is not known until they are set, and few papers have many.
    try:
        return _compiled(sources | {page_marks.BITMAPS: page_marks.bitmaps(code, _USUAL_SIDES)})
    except RenderError as error:
        if "more sides than codes" not in str(error):
            raise
    return _compiled(sources | {page_marks.BITMAPS: page_marks.bitmaps(code, _MOST_SIDES)})


@cache
def library() -> bytes:
    return read(bundled("templates") / "typst" / "pages.typ")


def _compiled(sources: dict[str, bytes]) -> bytes:
    (_, main), *others = sources.items()
    compiler = _compiler(system_fonts=main.startswith(SYSTEM_FONTS.encode()))
    try:
        # The folder is all that the document can read.
        with _ONE_AT_A_TIME, TemporaryDirectory() as folder:
            for name, content in others:
                Path(folder, name).write_bytes(content)
            result, cautions = compiler.compile_with_warnings(main, root=folder)
    except typst.TypstError as error:
        hints = "".join(f" Hint: {hint}." for hint in error.hints)
        raise RenderError(
            f"Typst cannot set this document: {error.message}.{hints} "
            "Check its figures, and the logo and templates if the exam file names any."
        ) from error
    for caution in cautions:
        warnings.warn(f"Typst: {caution.message}", stacklevel=2)
    return bytes(result)


@cache
def _compiler(system_fonts: bool) -> Any:
    # Documents are shared out between processes, so Typst's own threads would only get in their way.
    os.environ.setdefault("RAYON_NUM_THREADS", "1")
    keep_freed_memory()
    return typst.Compiler(ignore_system_fonts=not system_fonts)


# Most blocks, and the large ones above all, are the same from one candidate to the next.
@lru_cache(maxsize=1024)
def _as_json(block: str) -> bytes:
    return json.dumps(block, ensure_ascii=False).encode(errors="replace")


def _unusual_in(source: str) -> frozenset[str]:
    return frozenset([*_UNUSUAL.findall(source), *(chr(int(x, 16)) for x in _ESCAPED.findall(source))])


_unusual_in_block = lru_cache(maxsize=1024)(_unusual_in)


def needs_system_fonts(source: str, *blocks: str) -> bool:
    """Only the blocks are remembered: a whole source is large, and seldom comes again."""
    unusual = _unusual_in(source).union(*map(_unusual_in_block, blocks))
    lacking = sorted(character for character in unusual if not _has_glyph(character, system_fonts=False))
    for character in lacking:
        if not _has_glyph(character, system_fonts=True):
            warnings.warn(
                f"No font on this computer has '{character}' (U+{ord(character):04X}), so it prints as an "
                "empty box. Install a font for that script, such as one of the Noto family.",
                stacklevel=2,
            )
    return bool(lacking)


@cache
def _has_glyph(character: str, system_fonts: bool) -> bool:
    """Typst draws an empty box without a word, except in PDF/A, where it refuses."""
    if unicodedata.category(character) in ("Zs", "Cf"):
        return True
    probe = f"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#{string(character)}"
    try:
        with _ONE_AT_A_TIME:
            _compiler(system_fonts).compile(
                probe.encode(errors="replace"), pdf_standards=["a-2b"], pdf_tags=False
            )
    except typst.TypstError:
        return False
    return True
