"""The numbers within an answer, and how their readings make up those of the whole."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, product

from cribwright.answers.codes import Code
from cribwright.answers.reading.model import Meaning, Meanings, UnreadableError
from cribwright.answers.reading.numbers.conversions import Conversion, conversions
from cribwright.answers.reading.numbers.numerals import significant_figures, spellings
from cribwright.answers.reading.numbers.quantities import read_plain_quantity, read_quantity
from cribwright.answers.reading.parser import parse
from cribwright.answers.reading.tokens import NUMERAL
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box
from cribwright.working.model.values import Value, scaled

_MOST_READINGS = 32
_MOST_MEMBERS = 64
_TOKEN = re.compile(rf"{NUMERAL}|[^\W\d_]+|\S")
_HEADING = re.compile(
    r"(?:[^\W\d]|\[(?=[^\W\d]\w*\])|\((?=[^\W\d]\w*(?:, ?[^\W\d]\w*)*\)))[\w\u0300-\u036f\u20d7 ,'()\[\]-]*?"
    r"(?:\^\(?-1\)? ?)?(?:[=≈:∈∝]|\b(?:are|is|at)\b(?: at\b)?) ?"
)


def without_heading(text: str) -> str:
    """Less a label such as `s_1,2 =`, `[K] =` or `the roots are`."""
    heading = _HEADING.match(text)
    is_label = heading and not re.search(r"\b(?:not|no|twice|half|except|least|most)\b", heading[0])
    return text[heading.end() :] if heading and is_label else text


def read_real(text: str, box: Box, decimal_comma: bool | None) -> Meanings:
    return read_plain_quantity(text, box, decimal_comma) or read_quantity(text, box, decimal_comma)


def unit_in(text: str, box: Box) -> str:
    """The unit that ends a typed number, or nothing."""
    for space in re.finditer(r"(?<=[\d.)\]ijπ]) ?(?=[^\W\d]|[%°/])|(?<=[\d)]) (?=1/)", text):
        rest = text[space.end() :]
        if not re.match(r"[ij]\b|[eE][-+]?\d|/ ?\d", rest) and conversions(rest, box.unit):
            return rest
    return ""


def combined(
    members: Sequence[Meanings],
    value_of: Callable[[list[Value]], Value],
    text_of: Callable[[list[str]], str],
) -> Meanings:
    """Every choice of one meaning for each member. A slip is tried in one member at a time, and in all."""
    if len(members) > _MOST_MEMBERS:
        raise UnreadableError(Code.BEYOND_LIMITS, f"It holds more than {_MOST_MEMBERS} numbers.")
    choices = list(islice(product(*(usual for usual, _ in members)), _MOST_READINGS + 1))
    if len(choices) > _MOST_READINGS:
        raise UnreadableError(Code.AMBIGUOUS_NUMBER, "Its numbers can be read in very many ways.")
    first = choices[0]

    def whole(parts: Sequence[Meaning]) -> Meaning:
        values = [part.value for part in parts if part.value is not None]
        changed = [part for part, usual in zip(parts, first, strict=True) if part is not usual]
        return Meaning(
            text_of([part.text for part in parts]),
            value_of(values) if len(values) == len(parts) else None,
            next((part.cause for part in changed or parts if part.cause), None),
            figures=most_figures(part.figures for part in parts),
            has_unit=any(part.has_unit for part in parts),
        )

    slipped = [
        [*first[:place], slip, *first[place + 1 :]]
        for place, (_, slips) in enumerate(members)
        for slip in slips
    ]
    if len(slipped) > 1:
        slipped.append([(slips or usual)[0] for usual, slips in members])
    return list(map(whole, choices)), list(map(whole, slipped))


def most_figures(counts: Iterable[range]) -> range:
    """Those of the longest number. A whole 1 or 2 among decimals is exact, and not short of figures."""
    return max((count for count in counts if count), key=lambda count: count.start, default=range(0))


def as_slips(found: Meanings, cause: Code) -> list[Meaning]:
    return [meaning._replace(cause=cause) for meaning in found[0]]


def read_expression(
    text: str,
    names: tuple[str, ...],
    value_of: Callable[[Node], tuple[Value, str] | None],
    box: Box,
    decimal_comma: bool | None,
) -> Meanings:
    """Arithmetic in some fixed symbols, and then a unit. `value_of` gives a tree's value and its text."""
    meanings: list[Meaning] = []
    slips: list[Meaning] = []
    # The spaces stop 3-1/4j being taken for a mixed number.
    for spelling in spellings(re.sub(r"(?<=\d)-(?=\d+ ?/)", " - ", text), decimal_comma):
        try:
            arithmetic, trees, ways = _parted(spelling.text, names, box)
        except UnreadableError:
            if spelling.is_slip:
                continue
            raise
        figures = most_figures(map(significant_figures, re.findall(rf"(?<!\^){NUMERAL}", arithmetic)))
        for (tree, is_usual), way in product(trees, ways):
            if found := value_of(tree):
                value = None if way.factor is None else scaled(found[0], float(way.factor))
                cause = spelling.cause or way.cause or (Code.AMBIGUOUS_GROUPING if trees[1:] else None)
                shown = f"({found[1]}) {way.plain}" if way.plain else found[1]
                meaning = Meaning(shown, value, cause, figures=figures, has_unit=way.is_unit)
                (slips if spelling.is_slip or way.is_slip or not is_usual else meanings).append(meaning)
    if not meanings:
        raise UnreadableError(
            Code.MALFORMED, "Its arithmetic has no value of the kind that the box asks for."
        )
    return meanings, slips


def _parted(
    text: str, names: tuple[str, ...], box: Box
) -> tuple[str, tuple[tuple[Node, bool], ...], tuple[Conversion, ...]]:
    """The longest opening that is arithmetic, its readings, and those of the unit that follows."""
    for end in _ends(text):
        try:
            trees = parse(text[:end], names)
        except UnreadableError as fault:
            if fault.code == Code.BEYOND_LIMITS:
                raise
            continue
        rest = text[end:].strip()
        if ways := conversions(rest, box.unit):
            return text[:end], trees, ways
        raise UnreadableError(Code.MALFORMED, f"'{rest}' is left over, and is not recognised as a unit.")
    raise UnreadableError(Code.NO_NUMBER, "It does not start with a number.")


def _ends(text: str) -> Iterator[int]:
    """Where a unit could start, the last first. A j may be run together with it, as in 4jV."""
    for token in reversed(list(_TOKEN.finditer(text))[-16:]):
        yield token.end()
        if re.match(r"j(?!oule)\w", token[0]):
            yield token.start() + 1
