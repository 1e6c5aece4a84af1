"""Several numbers in one box: a vector, a matrix, or values in any order."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from cribwright.answers.codes import Code
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.compound.complex_numbers import read_complex
from cribwright.answers.reading.compound.members import (
    as_slips,
    combined,
    read_expression,
    read_real,
    unit_in,
    without_heading,
)
from cribwright.answers.reading.formula_tree import value_at, written
from cribwright.answers.reading.framing import several_values, without_closing, without_opening
from cribwright.answers.reading.model import Meanings, UnreadableError
from cribwright.answers.reading.numbers.conversions import conversions
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box
from cribwright.working.model.values import Value, entries, real, same, scaled

_TEX_ARRAY = re.compile(r"\\begin\{\w+\}(?:\{[lcr ]+\})?(.*?)(?:\\\\\s*)?\\end\{\w+\}", re.DOTALL)
_BRACKETS = str.maketrans("[]⟨⟩〈〉", "()()()")
_WORDS = r"(?:,? (?:and|or) | ?& ?)"
_EVERY_COMMA = re.compile(rf"{_WORDS}| ?, ?")
_CLEAR_COMMA = re.compile(rf"{_WORDS}| ?(?:(?<!\d),|,(?!\d)) ?")
# A space before a number or its label, but not within `1 - 2`, `2 x 10^3`, `x = 2` or `5 ∠ 30`
_GAP = re.compile(
    r"(?<![-+*·/^x=∠<@±,]) (?=[-+]?(?:[\d.(√π]|pi\b|sqrt|[ij]\d|[ij](?: |$)))(?!1/[a-z])"
    r"|(?<=\S) (?=[^\W\d]\w* ?=)"
)
_SEMICOLON = re.compile(r" ?; ?")
_TRANSPOSED = re.compile(r" ?(?:\^\(?[Tt]\)?|'|T(?= |$)|transposed?)")
_SCALE_AFTER = re.compile(
    r" ?(/ ?(?:\([^()]*\)|[\d.]+|(?:sqrt|√) ?\(?[\d.]+\)?)|[x*·] ?10\^\(?-?\d+\)?|e-?\d+)"
)
_LABEL = re.compile(r"([^\W\d][\w']*) ?[=:]")
_AXES = ("i", "j", "k")
_UNIT_VECTOR = re.compile(
    r"(?<![^\W\d])(?:([ijk])(?:\u0302|_hat| ?hat|\^(?![\d(-]))|([xyz])(?:\u0302|_hat)|[ea]_?([xyz]))"
)
_PURE = Box("", "", 1, "", "")


class _Layout(NamedTuple):
    """What a text holds, before any number is read."""

    inside: str  # with semicolons between its rows
    factor: str  # that multiplies every entry
    unit: str
    is_transposed: bool


def _plain(typed: str) -> str:
    """With round brackets only, and nothing before or after the numbers."""
    text = _TEX_ARRAY.sub(lambda found: "(" + found[1].replace("\\\\", ";").replace("&", ",") + ")", typed)
    text = re.sub(r"\\[lr]angle", lambda found: "(" if "l" in found[0][:2] else ")", text)
    if not re.search(r"\\|[_^]\{", text):
        text = text.replace("{", "(").replace("}", ")")
    text = clean(text, may_have_unit=True)
    if re.search(r"\.\.|\betc\b", text):
        raise UnreadableError(Code.MALFORMED, "Its list is unfinished. Give every value.")
    text = without_closing(without_opening(text))
    return re.sub(r"(^|= ?)<(.*)>", r"\1(\2)", text.replace(",;", ";"))


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
    """At each separator that is outside all brackets."""
    pieces, start = [], 0
    for found in separator.finditer(text):
        if text.count("(", 0, found.start()) == text.count(")", 0, found.start()):
            pieces.append(text[start : found.start()])
            start = found.end()
    return [piece.strip() for piece in (*pieces, text[start:])]


def _groups(text: str) -> list[tuple[int, int]]:
    """Where each outermost pair of brackets opens and closes."""
    found, depth, start = [], 0, 0
    for place, character in enumerate(text):
        if character == "(":
            start, depth = start if depth else place, depth + 1
        elif character == ")" and not (depth := depth - 1):
            found.append((start, place))
    if depth:
        raise UnreadableError(Code.MALFORMED, "Its brackets do not pair up.")
    return found


def _is_list(text: str) -> bool:
    return "±" in text or any(len(_split(text, mark)) > 1 for mark in (_SEMICOLON, _EVERY_COMMA, _GAP))


def _layout(text: str) -> _Layout:
    text = text.translate(_BRACKETS)
    lists = [(a, b) for a, b in _groups(text) if _is_list(text[a + 1 : b]) or text[a + 1 : a + 2] == "("]
    if not lists or _is_list(text[: lists[0][0]].strip()) or re.match(r" ?[,;]", text[lists[-1][1] + 1 :]):
        return _Layout(text, "", "", False)
    before, after = text[: lists[0][0]].rstrip(" *x·"), text[lists[-1][1] + 1 :]
    rows = [text[a + 1 : b].strip() for a, b in lists]
    for (_, end), (start, _) in pairwise(lists):
        if text[end + 1 : start].strip(" ,;"):
            return _Layout(text, "", "", False)
    if len(rows) == 1 and rows[0].startswith("(") and not any((inner := _layout(rows[0]))[1:]):
        rows = [inner.inside]
    turned = _TRANSPOSED.match(after)
    after = after[turned.end() :] if turned else after
    scale = _SCALE_AFTER.match(after)
    factor = f"({before}1)" if before in ("", "-", "+") else f"({before})"
    factor += re.sub("^e(.*)", r"*10^(\1)", scale[1]) if scale else ""
    unit = after[scale.end() if scale else 0 :].strip()
    return _Layout(";".join(rows), "" if factor == "(1)" else factor, unit, bool(turned))


def _partings(inside: str, decimal_comma: bool | None) -> Iterator[list[list[str]]]:
    """Each way to part it into rows of entries, the likeliest first. A comma may be a decimal mark."""
    rows = [row.rstrip(",") for row in _split(inside.strip("; "), _SEMICOLON)]
    every, clear = ([_split(row, mark) for row in rows] for mark in (_EVERY_COMMA, _CLEAR_COMMA))
    spaced = [[entry for piece in row for entry in _split(piece, _GAP)] for row in clear]
    has_other_marks = len(rows) > 1 or len(spaced[0]) > 1
    ways = [clear, spaced] if any(len(row) > 1 for row in clear) else [spaced, clear]
    ways.insert(2 if decimal_comma or (has_other_marks and decimal_comma is None) else 0, every)
    if every == clear:
        ways = [way for way in ways if way is not every]
    for place, way in enumerate(ways):
        if way not in ways[:place]:
            yield way


def _members(texts: Sequence[str], layout: _Layout, box: Box, decimal_comma: bool | None) -> list[Meanings]:
    """A unit at the end belongs to every entry that has none."""
    if not all(texts):
        raise UnreadableError(Code.MALFORMED, "A number is missing between its commas.")
    if layout.unit and not conversions(layout.unit, box.unit):
        raise UnreadableError(Code.MALFORMED, f"'{layout.unit}' is left over after its brackets.")
    shared = layout.unit or unit_in(texts[-1], box)
    members = [
        read_complex(f"{text} {shared}".strip() if not unit_in(text, box) else text, box, decimal_comma)
        for text in texts
    ]
    if layout.factor:
        factor = read_real(layout.factor, _PURE, decimal_comma)[0]
        if len(factor) > 1 or factor[0].value is None or factor[0].has_unit:
            raise UnreadableError(
                Code.MALFORMED, "The factor outside its brackets is unclear. Multiply it in."
            )
        members = [_multiplied(member, real(factor[0].value), factor[0].text) for member in members]
    return members


def _multiplied(member: Meanings, factor: float, shown: str) -> Meanings:
    usual, slips = (
        [
            x._replace(text=f"{shown} × {x.text}", value=None if x.value is None else scaled(x.value, factor))
            for x in meanings
        ]
        for meanings in member
    )
    return usual, slips


def _first_with_slips(attempts: Iterator[Meanings | UnreadableError]) -> Meanings:
    """The first way of parting it that can be read. Any others are only what may have been meant."""
    results = list(attempts)
    found = [result for result in results if not isinstance(result, UnreadableError)]
    if not found:
        raise next(result for result in results if isinstance(result, UnreadableError))
    return found[0][0], [
        *found[0][1],
        *(x for other in found[1:] for x in as_slips(other, Code.AMBIGUOUS_NUMBER)),
    ]


def read_array(typed: str, box: Box, decimal_comma: bool | None, *, is_ratio: bool = False) -> Meanings:
    """A vector or a matrix. The box's shape settles what parts the entries; a row and a column are alike."""
    text = _plain(typed)
    labels = _LABEL.findall(text)
    text = without_heading(text)
    if is_ratio:
        text = re.sub(r"(?<=[\d)]) ?: ?", ", ", re.sub(r"^(?:±|[^\W\d_]) ?\*? ?(?=[(\[])", "", text))
    if " or " in text:
        raise several_values()
    text = re.sub(
        r"(?<=\d) ?i ?,([^,]*\d) ?j(?: ?,([^,]*\d) ?k)?\b",
        lambda x: ",".join(("", *filter(None, x.groups()))),
        text,
    )
    if len(box.shape) == 1 and (in_axes := _in_unit_vectors(text)):
        with suppress(UnreadableError):  # [1+2j 3-4j] is a list
            return read_expression(in_axes, _AXES, lambda tree: _components(tree, box), box, decimal_comma)
        if not re.match(r"[(\[]", text) or re.search(r"k\b|i.*j", in_axes):
            raise UnreadableError(Code.MALFORMED, "It is not a sum of multiples of i, j and k.")
    layout = _layout(text)
    ways = [
        _shaped(rows, layout.is_transposed, box.shape) for rows in _partings(layout.inside, decimal_comma)
    ]
    fitting = [rows for rows in ways if (len(rows), len(rows[0])) == (1, *box.shape)[-2:] and _is_even(rows)]
    if not fitting and (
        not _is_even(ways[0]) or sum(map(len, ways[0])) == (1, *box.shape)[-2] * box.shape[-1]
    ):
        raise UnreadableError(
            Code.MALFORMED, "Its rows are unclear. Part them with semicolons, as in [2 0; 3 4]."
        )

    if is_ratio and not fitting and len(ways[0][0]) == 1:
        raise UnreadableError(Code.MALFORMED, "It gives one number. Give every entry of the shape.")

    def attempt(rows: list[list[str]]) -> Meanings | UnreadableError:
        try:
            members = _members([entry for row in rows for entry in row], layout, box, decimal_comma)
        except UnreadableError as fault:
            return fault
        found = _array(members, len(rows[0]), is_matrix=len(rows) > 1 or len(box.shape) > 1)
        if len(labels) == len(members) and labels != sorted(labels):  # y = 2, x = 1
            ordered = [members[labels.index(label)] for label in sorted(labels)]
            found[0].extend(as_slips(_array(ordered, len(rows[0]), is_matrix=False), Code.SEVERAL_VALUES))
        return found

    return _first_with_slips(map(attempt, fitting or ways[:1]))


def _is_even(rows: list[list[str]]) -> bool:
    return len({len(row) for row in rows}) == 1


def _shaped(rows: list[list[str]], is_transposed: bool, shape: tuple[int, ...]) -> list[list[str]]:
    if not _is_even(rows):
        return rows
    if 1 in (len(rows), len(rows[0])) and (len(shape) == 1 or 1 in shape):
        flat = [entry for row in rows for entry in row]
        return [[entry] for entry in flat] if shape[1:] == (1,) else [flat]
    return [list(column) for column in zip(*rows, strict=True)] if is_transposed else rows


def _array(members: list[Meanings], width: int, *, is_matrix: bool) -> Meanings:
    def in_rows(values: list[Value]) -> Value:
        rows = tuple(tuple(values[start : start + width]) for start in range(0, len(values), width))
        return rows if is_matrix else rows[0]

    def text_of(texts: list[str]) -> str:
        rows = "; ".join(", ".join(texts[start : start + width]) for start in range(0, len(texts), width))
        return f"[{rows}]" if is_matrix else f"({rows})"

    return combined(members, in_rows, text_of)


def _in_unit_vectors(text: str) -> str:
    """The text in i, j and k, if it is a sum of unit vectors. Otherwise nothing."""
    text = unicodedata.normalize("NFD", text.replace("ı", "i").replace("ȷ", "j"))
    text = _UNIT_VECTOR.sub(lambda found: f" {found[1] or _AXES['xyz'.index(found[2] or found[3])]} ", text)
    is_list = re.search(r";|(?<!\d),|,(?!\d)", text) or not re.search(r"(?<![^\W\d])[ijk](?!\w)", text)
    return "" if is_list else " ".join(text.split())


def _components(tree: Node, box: Box) -> tuple[Value, str] | None:
    """None unless it is a sum of multiples of i, j and k."""

    def at(*amounts: float) -> float:
        return real(value_at(tree, dict(zip(_AXES, amounts, strict=True))))

    found = at(1, 0, 0), at(0, 1, 0), at(0, 0, 1)
    if at(0, 0, 0) != 0 or not same(at(2, 3, 7), 2 * found[0] + 3 * found[1] + 7 * found[2]):
        return None
    return found[:2] if box.shape == (2,) and not found[2] else found, written(tree).replace("*", "")


def read_several(typed: str, box: Box, decimal_comma: bool | None) -> Meanings:
    """Values in any order: `2, -3`, `x = 2 or x = -3`, `-1 ± 2j`. They are put in order of size."""
    text = re.sub(r"∓|\+ ?/? ?-", "±", without_heading(_plain(typed)).removeprefix("either "))
    text = re.sub(r"(\S+) \(?(?:twice|repeated|double(?: root)?)\)?", r"\1, \1", text)
    layout = _layout(text)

    def attempt(rows: list[list[str]]) -> Meanings | UnreadableError:
        texts = [x for row in rows for entry in row for x in _with_each_sign(entry)]
        try:
            return combined(_members(texts, layout, box, decimal_comma), in_order, ", ".join)
        except UnreadableError as fault:
            return fault

    return _first_with_slips(map(attempt, _partings(layout.inside, decimal_comma)))


def _with_each_sign(entry: str) -> list[str]:
    if entry.count("±") != 1:
        return [entry]
    # The brackets stop 3 - 2 being taken for a range.
    term = r" ?± ?(\d[\d.]*(?:e-?\d+|/[\d.]+)?(?= |$))?"
    return [re.sub(term, rf"{sign}(\1)", entry).replace("()", "") for sign in "+-"]


def in_order(values: list[Value]) -> Value:
    return tuple(sorted(entries(tuple(values)), key=lambda number: (number.real, number.imag)))
