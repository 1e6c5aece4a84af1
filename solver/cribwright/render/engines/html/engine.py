"""One self-contained HTML file for each document, printed by WeasyPrint."""

from contextlib import redirect_stderr, redirect_stdout
from functools import cache, partial
from importlib import import_module
from io import StringIO
from pathlib import PurePath

from cribwright.errors import RenderError, nearest_hint
from cribwright.render.document import Document
from cribwright.render.engines.house_files import house_files, read
from cribwright.render.engines.html.fonts import font_faces
from cribwright.render.engines.html.fragments import TEMPLATES
from cribwright.render.engines.html.media import Printable, data_address
from cribwright.render.engines.typst.pieces import picture_pdf

KEEPS_SOURCES = True

_FONTS_GO_HERE = "/* Cribwright's fonts */"
_MEDIA_TYPES = {
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".svg": "image/svg+xml",
    **{f".{kind}": f"font/{kind}" for kind in ("otf", "ttf", "woff", "woff2")},
}


@cache
def missing() -> str:
    try:
        # WeasyPrint prints advice of its own when a library is absent.
        with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
            import_module("cribwright.render.engines.html.to_pdf")
    except (ImportError, OSError):
        return (
            "WeasyPrint cannot start, as happens without the Pango library. On Debian or Ubuntu, install "
            "libpango-1.0-0, libpangoft2-1.0-0 and libharfbuzz-subset0; on macOS, run `brew install pango`; "
            "on Windows, install Pango from MSYS2."
        )
    return ""


def sources(document: Document, stem: str) -> dict[str, bytes]:
    style = document.style
    if style.logo:
        picture_pdf(read(style.logo))  # refuses a damaged one, which WeasyPrint would leave out
    page = TEMPLATES.render(
        document,
        out=Printable(),
        logo=_address(style.logo.name, read(style.logo)) if style.logo else "",
        embed=partial(_embed, house_files(style, "html", _MEDIA_TYPES)),
    )
    return {f"{stem}.html": page.replace(_FONTS_GO_HERE, font_faces(page), 1).encode(errors="replace")}


def pdf(sources: dict[str, bytes]) -> bytes:
    if missing():
        raise RenderError(missing())
    from cribwright.render.engines.html.to_pdf import printed

    return printed(next(iter(sources.values())).decode())


def _embed(files: dict[str, bytes], name: str) -> str:
    if name not in files:
        raise RenderError(
            f"The templates' html folder has no picture or font called '{name}'. {nearest_hint(name, files)}"
        )
    return _address(name, files[name])


def _address(name: str, content: bytes) -> str:
    return data_address(content, _MEDIA_TYPES.get(PurePath(name).suffix.lower(), "application/octet-stream"))
