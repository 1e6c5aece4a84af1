"""LaTeX sources that an exams office can edit, compiled by pdflatex where it is installed."""

import os
import re
import shutil
import subprocess
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import jinja2
from jinja2.runtime import Context

from cribwright.errors import RenderError
from cribwright.files import bundled
from cribwright.render.document import Block, Document
from cribwright.render.engines.house_files import house_files, read
from cribwright.render.engines.latex.markup import Writer
from cribwright.render.templating import Templates

KEEPS_SOURCES = True

_INSTALL = (
    "On Debian or Ubuntu, install texlive-latex-recommended and lmodern; "
    "elsewhere, install TeX Live, MacTeX or MiKTeX."
)
_HOUSE_FILES = (".sty", ".cls", ".png", ".jpg", ".jpeg", ".pdf")
_TIME_LIMIT = 120  # seconds, for one pass
_MOST_PASSES = 4
_COMMAND = (
    "-no-shell-escape",
    "-interaction=nonstopmode",
    "-halt-on-error",
    "-file-line-error",
    "document.tex",
)
# TeX may open nothing outside its own trees and the folder, and the same source gives the same bytes.
_SETTINGS = {"openin_any": "p", "openout_any": "p", "max_print_line": "10000", "SOURCE_DATE_EPOCH": "0"}
_PAGES = re.compile(r"\\@abspage@last *\{(\d+)\}")
_FAULT = re.compile(r"^(?:(?:\./)?(\S+):(\d+):|!) (.+)$", re.MULTILINE)

# "Page n of m" needs m from an earlier pass. The last document with as many lines nearly always has it.
_pages_by_lines: dict[int, str] = {}


@jinja2.pass_context
def _tex(context: Context, text: str, bold: bool = False) -> str:
    writer: Writer = context["writer"]
    return writer.pictures.text(text, bold)


@jinja2.pass_context
def _body(context: Context, blocks: tuple[Block, ...]) -> str:
    writer: Writer = context["writer"]
    return writer.body(blocks)


def _pdf_string(text: str) -> str:
    if re.fullmatch(r"[A-Za-z0-9 ,.:-]*", text):
        return f"({text})"
    return f"<FEFF{text.encode('utf-16-be', 'replace').hex().upper()}>"


_TEMPLATES = Templates(
    "latex",
    ".tex",
    {"tex": _tex, "body": _body, "pdf_string": _pdf_string},
    block_start_string="<%",
    block_end_string="%>",
    variable_start_string="<<",
    variable_end_string=">>",
    comment_start_string="<#",
    comment_end_string="#>",
)


def missing() -> str:
    return "" if shutil.which("pdflatex") else f"pdflatex was not found. {_INSTALL}"


def sources(document: Document, stem: str) -> dict[str, bytes]:
    style, writer = document.style, Writer()
    logo = writer.pictures.picture(read(style.logo)) if style.logo else ""
    main = _TEMPLATES.render(document, writer=writer, logo=logo)
    shipped = bundled("templates") / "latex"
    files = {"cribwright.sty": read(shipped / "cribwright.sty"), **house_files(style, "latex", _HOUSE_FILES)}
    if rb"\sparespace" not in (package := files["cribwright.sty"]):
        files["cribwright.sty"] = package.partition(b"\n\\endinput")[0] + read(shipped / "pages.sty")
    return {f"{stem}.tex": main.encode(errors="replace"), **files, **writer.pictures.files}


def pdf(sources: dict[str, bytes]) -> bytes:
    (name, main), *others = sources.items()
    lines = main.count(b"\n")
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for path, content in [("document.tex", main), *others]:
            (folder / path).parent.mkdir(exist_ok=True)
            (folder / path).write_bytes(content)
        pages = _pages_by_lines.get(lines, "1")
        (folder / "document.aux").write_text(f"\\gdef\\@abspage@last{{{pages}}}\n", encoding="ascii")
        for _ in range(_MOST_PASSES):
            log = _run(folder, name)
            counted = _PAGES.search((folder / "document.aux").read_text(encoding="latin-1"))
            assumed, pages = pages, counted[1] if counted else pages
            if assumed == pages and "Rerun to get" not in log:
                break
        _pages_by_lines[lines] = pages
        _warn_of_overflow(log)
        return (folder / "document.pdf").read_bytes()


def _run(folder: Path, name: str) -> str:
    """One pass, and what it printed."""
    program = shutil.which("pdflatex")
    if not program:
        raise RenderError(missing())
    try:
        run = subprocess.run(
            [program, *_COMMAND],
            cwd=folder,
            env=os.environ | _SETTINGS,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_TIME_LIMIT,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise RenderError(
            f"pdflatex did not finish {name} in {_TIME_LIMIT} s. Look for an endless loop in your templates."
        ) from error
    except OSError as error:
        raise RenderError(f"{program}: cannot be run ({error.strerror}). {_INSTALL}") from error
    log = (run.stdout + run.stderr).decode(errors="replace").replace("\r", "")
    if run.returncode or not (folder / "document.pdf").exists():
        raise RenderError(_explain(log, name))
    return log


def _explain(log: str, name: str) -> str:
    fault = _FAULT.search(log)
    if not fault:
        return f"pdflatex made nothing of {name}. It ended with: {' '.join(log.splitlines()[-3:])}"
    file, line, message = fault.groups()
    place = f"{name if file == 'document.tex' else file}, line {line}" if file else name
    if "not found" in message or "not loadable" in message:
        return f"{place}: {message} Cribwright's own templates need little: {_INSTALL}"
    reading = re.search(r"^l\.\d+ (.+)$", log[fault.end() :], re.MULTILINE)
    return f"{place}: {message}" + (f" pdflatex had read as far as: {reading[1].strip()}" if reading else "")


def _warn_of_overflow(log: str) -> None:
    if any(float(excess) > 3 for excess in re.findall(r"Overfull \\[hv]box \(([\d.]+)pt", log)):
        warnings.warn(
            "LaTeX: something is too large for its place, and may run into the margin. "
            "Look through a paper and a crib before you print them.",
            stacklevel=2,
        )
