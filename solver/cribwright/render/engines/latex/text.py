"""Text as LaTeX that prints it as typed, and the pictures that a LaTeX document needs beside it."""

import re
import unicodedata
from hashlib import sha256

from cribwright.latex.symbols import SYMBOLS
from cribwright.render.engines.typst.pieces import picture_pdf, words_pdf

# The first name that the tables give to each sign.
COMMANDS = {symbol.text: f"\\{name}" for name, symbol in reversed(SYMBOLS.items())}

_SIGNS = {text: rf"\ensuremath{{{command}}}" for text, command in COMMANDS.items() if not text.isascii()}
_ESCAPES = (
    _SIGNS
    | {sign: f"\\{sign}" for sign in "&%_#${}"}
    | {
        raised: rf"\textsuperscript{{{sign}}}"
        for raised, sign in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+–", strict=True)
    }
    | {sunk: rf"\textsubscript{{{digit}}}" for digit, sunk in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {sign: sign for sign in "£§¬±×÷†‡…µ"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        "μ": "µ",
        "Ω": r"\textohm{}",
        "−": r"\ensuremath{-}",
        "′": r"\ensuremath{'}",
        "″": r"\ensuremath{''}",
        "\N{NO-BREAK SPACE}": "~",
        "\N{NARROW NO-BREAK SPACE}": r"\,",
        "\N{THIN SPACE}": r"\,",
        "\N{EN SPACE}": r"\enskip{}",
        "\N{EM SPACE}": r"\quad{}",
        "\N{SOFT HYPHEN}": r"\-",
        "\N{NON-BREAKING HYPHEN}": r"\mbox{-}",
        "\N{HYPHEN}": "-{}",
        "\N{ZERO WIDTH SPACE}": r"\allowbreak{}",
        "\N{WORD JOINER}": r"\nobreak{}",
    }
)
# What pdflatex reads as it stands, with Latin Modern.
_NATIVE = frozenset(map(chr, [*range(0x20, 0x7F), *range(0xA1, 0x17F)])).union("ȘșȚț–—‘’‚“”„‹›•‰€™") - set(
    "ĦħĸĿŀŉŦŧ"
)
_PRINTABLE = _NATIVE.union(_ESCAPES)
_TRANSLATION = str.maketrans(_ESCAPES)
_BLANKS = re.compile(r"[ \x00-\x1f\x7f-\x9f\u2028\u2029]+")
_LIGATURES = re.compile(r"(?<=[-–])(?=-)|(?<=,)(?=,)|(?<=[!?‘])(?=‘)|(?<=’)(?=’)")
_GREEK_WORD = re.compile("[Α-ω]{3}")
_RIGHT_TO_LEFT = "[\u0590-\u08ff]"
# Words that read from the right must stay in one picture, to keep their order.
_WORDS = re.compile(rf"(?:[^ ]*{_RIGHT_TO_LEFT} (?={_RIGHT_TO_LEFT})){{0,5}}[^ ]+")
_UNSPACED = re.compile("[\u2e80-\u9fff]{1,6}[\u3001\u3002\uff01-\uff1f]*|[^\u2e80-\u9fff]+")
_LONG_WORD = 28  # characters


class Pictures:
    """The PDFs that one document includes, named by their content so that documents can share them."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}

    def picture(self, content: bytes) -> str:
        """The path of an SVG, PNG or JPEG."""
        return self._add("figure", content, picture_pdf(content))

    def text(self, text: str, bold: bool = False, italic: bool = False) -> str:
        """A word in a script that pdflatex has no font for becomes a picture of that word."""

        def word(found: re.Match[str]) -> str:
            if _PRINTABLE.issuperset(found[0]) and not _GREEK_WORD.search(found[0]):
                return _escaped(found[0])
            pieces = _UNSPACED.findall(found[0])
            return r"\allowbreak".join(self._foreign(piece, bold, italic) for piece in pieces)

        return _WORDS.sub(word, _BLANKS.sub(" ", unicodedata.normalize("NFC", text)))

    def _foreign(self, words: str, bold: bool, italic: bool) -> str:
        identity = f"{bold} {italic} {words}".encode(errors="replace")
        path = self._add("words", identity, words_pdf(words, bold, italic))
        reminder = "".join(c for c in words if c.isalnum() or c in " -")  # for whoever edits the source
        return rf"\foreign{{{path}}}{{{reminder}}}"

    def _add(self, kind: str, identity: bytes, content: bytes) -> str:
        path = f"figures/{kind}-{sha256(identity).hexdigest()[:16]}.pdf"
        self.files[path] = content
        return path


def _escaped(word: str) -> str:
    if len(word) > _LONG_WORD:  # an address, or a formula as it is typed
        word = re.sub(r"[^/*+]{20}|[^/*+]{0,20}[/*+]+", "\\g<0>\N{ZERO WIDTH SPACE}", word)
    return "{}".join(piece.translate(_TRANSLATION) for piece in _LIGATURES.split(word))
