"""A range of values: `0 < K < 30000`, `K ≥ 2 and K < 5`, `(0, ∞)`, `between 2 and 5`, `less than 5`."""

import math
import re

from cribwright.answers.codes import Code
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.compound.members import (
    as_slips,
    combined,
    read_real,
    unit_in,
    without_heading,
)
from cribwright.answers.reading.framing import without_closing, without_opening
from cribwright.answers.reading.model import Meaning, Meanings, UnreadableError
from cribwright.working.model.keys import Box

_IS = r"(?:\b(?:is|must be|should be|has to be|be) )?"
_OR_EQUAL = r"(?: or equal to)?"
_SIGNS = (
    (rf"{_IS}\bno(?:t)? (?:more|greater) than\b", "<"),
    (rf"{_IS}\bno(?:t)? less than\b", ">"),
    (
        rf"{_IS}\b(?:(?:less|smaller|lower) than{_OR_EQUAL}|below|under|at most|^up to|leq?)\b|<=|=<|[≤⩽≦]",
        "<",
    ),
    (
        rf"{_IS}\b(?:(?:more|greater|larger|higher) than{_OR_EQUAL}|above|over|at least|geq?)\b|>=|[≥⩾≧]",
        ">",
    ),
    (r"\b(?:infinity|infty|inf|oo)\b", "∞"),
)
_DENIAL = re.compile(
    r"\b(?:not?|never|nor|outside|beyond|except|excluding|unless|fail\w*|(?:un|in|im|non-?)\w+(?:ble|id))\b"
    r"|n't|unsafe",
    re.IGNORECASE,
)
_NAME = re.compile(r"(?!(?:pi|π|sqrt)\b)(?:[^\W\d][\w' ]*(?:_\(\w+\))?)?")
_INTERVAL = re.compile(
    r"(?:\w+ ?(?:in|∈) ?)?[(\[\]](.+?)(?: ?; ?|, (?!.*;)|,(?=[^,;]*$))(.+?)[)\[\]] ?([^()\[\]]*)"
)
_SPAN = re.compile(
    rf"(?:[^\W\d][\w ]*? )??{_IS}(?:between (.+) and (.+)"
    r"|(?:from )?([-+\d.∞].*?) ?(?:(?:up )?to|\.\.+|~) ?(.+))"
    r"|(-?[\d.,]+(?:e-?\d+)?) ?- ?([\d.].*)",
    re.IGNORECASE,
)


def read_range(typed: str, box: Box, decimal_comma: bool | None) -> Meanings:
    """Its value is the lower and the upper end, and an open end is infinite.

    Whether an end is included is not recorded: the ends are rounded numbers. What lies outside two ends
    has them the other way round.
    """
    text = without_closing(
        without_opening(clean(re.sub(r"\\(?=[lg]e|in)", r" \\", typed), may_have_unit=True))
    )
    for words, sign in _SIGNS:
        text = re.sub(words, sign, text, flags=re.IGNORECASE)
    if (denial := _DENIAL.search(text)) and denial[0].lower() not in box.caption.lower():
        raise UnreadableError(Code.MALFORMED, f"The word '{denial[0]}' may reverse it. Give the range alone.")
    ends = _compared(text) if re.search("[<>]", text) else _listed(without_heading(text))
    shared = unit_in(ends[1], box) or unit_in(ends[0], box)
    members = [_end(end, shared, box, decimal_comma) for end in ends]
    meanings, slips = combined(members, tuple, _in_words)
    if " or " in text:  # to the letter, x > 2 or x < 5 is every number
        meanings.append(Meaning("not one range", (-math.inf, math.inf), Code.AMBIGUOUS_GROUPING))
    elif "∞" not in "".join(ends):  # 2 > x > 5 is often a slip for 2 < x < 5
        slips += as_slips(combined(members[::-1], tuple, _in_words), Code.AMBIGUOUS_GROUPING)
    return meanings, slips


def _unclear() -> UnreadableError:
    return UnreadableError(Code.MALFORMED, "It does not give one range. Write it as in 2 < x < 5, or x < 5.")


def _listed(text: str) -> tuple[str, str]:
    if found := _INTERVAL.fullmatch(text):
        return found[1].strip(), f"{found[2]} {found[3]}".strip()
    if found := _SPAN.fullmatch(text):
        low, high = filter(None, found.groups())
        return low, high
    raise _unclear()


def _compared(text: str) -> tuple[str, str]:
    text = re.sub(r"^[^\W\d][^<>]*?(?::|\b(?:for|if|when)\b) ?", "", text)
    if size := re.fullmatch(r"\|[^|]+\| ?< ?([\d.][^<>]*)", text):
        return f"-{size[1]}", size[1]
    lows: list[str] = []
    highs: list[str] = []
    for clause in re.split(r",? (?:and|or|but) | ?[;&∧∩]+ ?|, |,(?!\d)", text):
        sides = [side.strip() for side in re.split("([<>])", clause)]
        names = [place for place in range(0, len(sides), 2) if _NAME.fullmatch(sides[place])]
        if len(names) != 1 or len(sides) not in (3, 5) or (len(sides) == 5 and names != [2]):
            raise _unclear()
        for place in (names[0] - 2, names[0] + 2):
            if 0 <= place < len(sides):
                is_upper = (sides[(place + names[0]) // 2] == "<") == (place > names[0])
                (highs if is_upper else lows).append(sides[place])
    if len(lows) > 1 or len(highs) > 1:
        raise _unclear()
    return lows[0] if lows else "-∞", highs[0] if highs else "∞"


def _end(text: str, shared_unit: str, box: Box, decimal_comma: bool | None) -> Meanings:
    if open_end := re.match(r"([-+]?) ?∞(?: |$)", text):
        return [Meaning(open_end[0].strip(), -math.inf if open_end[1] == "-" else math.inf)], []
    return read_real(text if unit_in(text, box) else f"{text} {shared_unit}".strip(), box, decimal_comma)


def _in_words(ends: list[str]) -> str:
    low, high = ends
    return (
        f"below {high}" if low == "-∞" else f"above {low}" if high in ("∞", "+∞") else f"from {low} to {high}"
    )
