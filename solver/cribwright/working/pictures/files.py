"""The picture files that a problem names. They are read with its source, and stored with it."""

import ast
from pathlib import Path, PurePath

from cribwright.errors import ProblemError, nearest_hint

SUFFIXES = (".png", ".jpg", ".jpeg", ".svg", ".pdf")
_LARGEST = 20_000_000  # bytes

Files = tuple[tuple[str, bytes], ...]  # each name as the problem writes it, and the content


def named_files(source: str, folder: Path) -> Files:
    """Those of any branch, so that no variant can need a file that the sitting lacks."""
    try:
        nodes = ast.walk(ast.parse(source)) if any(x in source.lower() for x in SUFFIXES) else ()
    except SyntaxError:
        return ()  # running the source reports it
    texts = {x.value for x in nodes if isinstance(x, ast.Constant) and isinstance(x.value, str)}
    names = sorted(text for text in texts if text.lower().endswith(SUFFIXES) and len(text) < 200)
    return tuple((name, _read(folder / name)) for name in names if (folder / name).is_file())


def content_of(name: str, files: Files | None) -> bytes:
    """`files` is None for a problem made in a notebook, whose names start from the working folder."""
    if not name.lower().endswith(SUFFIXES):
        raise ProblemError(f"'{name}' is not a figure's file. Give a PNG, JPEG, SVG or PDF file's name.")
    if files is None:
        return _read(Path(name))
    for known, content in files:
        if PurePath(known) == PurePath(name):
            return content
    hint = nearest_hint(name, [known for known, _ in files]) if files else ""
    raise ProblemError(
        f"The figure '{name}' was not found. Put the file beside the problem, and write its whole name "
        f"between quotation marks. {hint}".strip()
    )


def _read(path: Path) -> bytes:
    try:
        if path.stat().st_size > _LARGEST:
            raise ProblemError(f"{path}: is over {_LARGEST // 10**6} MB. Save the figure at a smaller size.")
        return path.read_bytes()
    except OSError as error:
        raise ProblemError(f"{path}: cannot be read ({error.strerror}). Check the figure's name.") from error
