"""What a candidate typed, made fit to print: as text, whatever it holds and however long it is."""

import re
import unicodedata

from cribwright.render.document import Paragraph, Text, plain

LONGEST_QUOTATION = 20_000  # characters
_MOST_LINES = 200
_LONGEST_IN_A_CELL, _LONGEST_WORD_IN_A_CELL = 60, 18
_UNBROKEN = re.compile(r"\S{24}(?=\S)")
_DIRECTION_CHANGES = re.compile("[\u202a-\u202e\u2066-\u2069]")


def in_a_cell(typed: str) -> Text | None:
    """None if it would distort a table."""
    if len(typed) > _LONGEST_IN_A_CELL or len(typed.strip().splitlines()) > 1:
        return None
    text = _visible(typed).strip()
    if any(len(word) > _LONGEST_WORD_IN_A_CELL for word in text.split(" ")):
        return None
    return plain(text)


def wrappable(text: str) -> Text:
    """With places to break in any word that is too long for a line."""
    return plain(_UNBROKEN.sub("\\g<0>\N{ZERO WIDTH SPACE}", _visible(text)))


def quotation(typed: str) -> tuple[Paragraph, ...]:
    """A paragraph for each line. It says so if it is cut short."""
    lines = [line for line in typed[:LONGEST_QUOTATION].splitlines() if line.strip()]
    lines[_MOST_LINES:] = filter(None, [" ".join(lines[_MOST_LINES:])])
    texts = list(map(wrappable, lines))
    if (left := len(typed) - LONGEST_QUOTATION) > 0:
        texts.append(plain(f"(A further {left:,} characters are not printed.)", italic=True))
    return tuple(map(Paragraph, texts))


def _visible(text: str) -> str:
    """A character that would print as nothing, or reverse its line, is given by its number."""

    def shown(character: str) -> str:
        if character in "\t\r\n":
            return " "
        is_hidden = unicodedata.category(character) in ("Cc", "Cs", "Co", "Cn")
        return f"[U+{ord(character):04X}]" if is_hidden or _DIRECTION_CHANGES.match(character) else character

    return "".join(map(shown, text))
