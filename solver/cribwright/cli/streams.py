"""Output that cannot stop a command, whatever the console's encoding and whoever is reading."""

from __future__ import annotations

import codecs
import errno
import io
import re
import sys
import unicodedata
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_SPELL = "cribwright.spell"
_SIGNS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("·•∙", "*"),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("×✗", "x"),
    "⁄": "/",
    "±": "+/-",
    "°": "deg",
    "√": "sqrt",
    "∫": "integral",
    "∂": "d",
    "∞": "infinity",
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "→": "->",
    "⇒": "=>",
    "\N{COMBINING MACRON}": "_bar",
    "\N{COMBINING DOT ABOVE}": "_dot",
}
_GREEK = re.compile(r"GREEK (?:(SMALL|CAPITAL) LETTER) (\w+)")
_LEVELS = {"<super>": "^", "<sub>": "_"}


def make_tolerant() -> None:
    codecs.register_error(_SPELL, _spelt)
    if sys.stdout is sys.__stdout__ and sys.stdout:
        sys.stdout = _tolerant(sys.stdout)
    if sys.stderr is sys.__stderr__ and sys.stderr:
        sys.stderr = _tolerant(sys.stderr)


class _Pipe(io.FileIO):
    """`mark | head` must still write the marks, so what nobody reads is dropped."""

    def write(self, data: ReadableBuffer, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is Windows' word for it
                raise
            return memoryview(data).nbytes


def _tolerant(stream: TextIO) -> TextIO:
    if isinstance(stream, io.TextIOWrapper) and stream.isatty():
        stream.reconfigure(errors=_SPELL)
        return stream
    pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(pipe, stream.encoding, _SPELL, line_buffering=True)


def _spelt(error: UnicodeError) -> tuple[str, int]:
    """In ASCII, with one mark before a run of raised or lowered characters: 10⁻⁵ is 10^-5."""
    assert isinstance(error, UnicodeEncodeError)
    text, pieces = error.object, []
    for index in range(error.start, error.end):
        level = _level(text[index])
        if not index or level != _level(text[index - 1]):
            pieces.append(level)
        pieces += map(_in_ascii, unicodedata.normalize("NFKC", text[index]))
    return "".join(pieces), error.end


def _level(character: str) -> str:
    return _LEVELS.get(unicodedata.decomposition(character).partition(" ")[0], "")


def _in_ascii(character: str) -> str:
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        name = greek[2].lower().replace("lamda", "lambda")
        return name if greek[1] == "SMALL" else name.capitalize()
    return _SIGNS.get(character) or character.encode("ascii", "backslashreplace").decode()
