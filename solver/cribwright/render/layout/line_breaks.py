"""Breaking a line of working into aligned rows that fit the page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cribwright.latex import width_of
from cribwright.render.document import Row
from cribwright.render.layout.named_parts import TOKEN, Names

Side = Sequence[str]

_CONTINUED = r"\qquad {}"
_WHERE_WIDTH = 4  # ems
_OPENS = ("{", r"\left", r"\begin")
_CLOSES = ("}", r"\right", r"\end")
_FACTOR_ENDS = ("}", ")", *"0123456789")
_BREAKS = ("+", "-", "=", r"\times", r"\approx", r"\quad", r"\qquad", r"\Rightarrow", r"\implies")
_BETWEEN_TERMS = tuple(sign for sign in _BREAKS if sign != r"\times")
_FACTOR_STARTS = ("left(", "(", "frac", "sqrt", "sin", "cos", "tan", "exp", "ln", "log")


class Fitted(NamedTuple):
    rows: tuple[Row, ...]
    scale: float  # of the type; below the least that was asked for only if nothing else would do
    has_named_parts: bool = False


def fit_line(sides: Sequence[Side], relation: str, final: bool, room: float, least_scale: float) -> Fitted:
    """Break the line, and shrink it a little if need be. Failing that, name its parts and give them below."""
    rows, scale = fit_rows(sides, relation, final, room)
    if scale >= least_scale:
        return Fitted(rows, scale)
    names = Names(" ".join(piece for side in sides for piece in side))
    # Room is kept for the subject, a relation, and the indent of a row that continues another.
    subject = width_of(" ".join(sides[0])) if len(sides) > 1 else 0
    widest = room - max(_WHERE_WIDTH, subject if subject < room / 2 else 0) - 5

    def narrowed(side: Side) -> list[str]:
        terms = (term for piece in side for term in _split(piece, _BETWEEN_TERMS))
        return ["".join(names.narrowed(part, widest) for part in _split(term)) for term in terms]

    named, _ = fit_rows([*map(narrowed, sides)], relation, final, room)
    defined = 0
    while defined < len(names.parts):  # a part may need parts of its own
        part, name = list(names.parts.items())[defined]
        lead = rf"\text{{{'and' if defined else 'where'}}}\; {name}"
        named += _broken(lead, [narrowed([part])], "=", False, widest + 5)
        defined += 1
    if not names.parts or _width(named) >= _width(rows):
        return Fitted(rows, scale)
    if len(named) > defined and not (named[0].right or named[0].answer):  # a bare formula has no subject
        named = (Row("", named[0].left), *named[1:])
    return Fitted(named, min(1, int(100 * room / _width(named)) / 100), has_named_parts=True)


def fit_rows(sides: Sequence[Side], relation: str, final: bool, room: float) -> tuple[tuple[Row, ...], float]:
    """The rows, and the scale at which they fit `room` ems: 1 unless one piece is too wide by itself."""
    sides = [side for side in sides if side]
    if not sides:
        return (), 1
    whole = (_one_row(sides, relation, final),)
    if _width(whole) <= room:
        return whole, 1
    layouts = [_broken("", sides, relation, final, room)]
    if len(sides) > 1 and width_of(subject := " ".join(sides[0])) < room / 2:
        layouts.insert(0, _broken(subject, sides[1:], relation, final, room - width_of(subject)))
    rows = min(layouts, key=lambda layout: max(_width(layout), room))
    return rows, min(1, int(100 * room / _width(rows)) / 100)


def _one_row(sides: Sequence[Side], relation: str, final: bool) -> Row:
    texts = [" ".join(side) for side in sides]
    answer = ""
    if final:
        answer, texts[-1] = texts[-1], ""
    return Row(texts[0], " ".join(f"{relation} {text}" for text in texts[1:]).strip(), answer)


def _broken(subject: str, sides: Sequence[Side], relation: str, final: bool, room: float) -> tuple[Row, ...]:
    """Each side starts a row, but for a last one that fits after the side before it."""
    rows: list[Row] = []
    for index, side in enumerate(sides):
        is_last = index == len(sides) - 1
        start = relation if subject or index else ""
        if is_last and rows:
            joined = _extended(replace(rows[-1], right=f"{rows[-1].right} {start}"), " ".join(side), final)
            if _width([joined]) <= room:
                rows[-1] = joined
                break
        rows.append(Row("", start))
        pieces = _whole_terms(side, room - 3)
        for breaks in (_BETWEEN_TERMS, _BREAKS):  # a term is broken only if it is too wide by itself
            pieces = [part for x in pieces for part in (_split(x, breaks) if width_of(x) > room - 3 else [x])]
        for count, piece in enumerate(pieces):
            longer = _extended(rows[-1], piece, final and is_last)
            if count and _width([longer]) > room:
                # Factors that stood side by side need a sign once they are on different rows.
                is_factor = piece.lstrip("\\, ").startswith(_FACTOR_STARTS)
                piece = (
                    rf"\times {piece}" if is_factor and pieces[count - 1].endswith(_FACTOR_ENDS) else piece
                )
                rows.append(_extended(Row("", _CONTINUED), piece, final and is_last))
            else:
                rows[-1] = longer
    return (replace(rows[0], left=subject), *rows[1:])


def _whole_terms(side: Side, room: float) -> list[str]:
    """Each product as one piece, if it fits on a row."""
    terms: list[list[str]] = []
    for piece in side:
        if terms and piece.startswith(r"\times"):
            terms[-1].append(piece)
        else:
            terms.append([piece])
    return [x for term in terms for x in ([" ".join(term)] if width_of(" ".join(term)) <= room else term)]


def _extended(row: Row, piece: str, is_answer: bool) -> Row:
    if is_answer:
        return replace(row, answer=f"{row.answer} {piece}".strip())
    return replace(row, right=f"{row.right} {piece}".strip())


def _width(rows: Sequence[Row]) -> float:
    return max(width_of(row.left) for row in rows) + max(
        width_of("{}" + row.right) + width_of(row.answer) for row in rows
    )


def _split(latex: str, breaks: Sequence[str] = _BREAKS) -> list[str]:
    """Break a formula before each operator that stands outside all braces and growing brackets."""
    pieces, depth, previous = [""], 0, "="
    for token in TOKEN.findall(latex):
        if not depth and token in breaks and previous not in (*_BREAKS, "^", "_", "(", "["):
            pieces.append("")
        depth += (token in _OPENS) - (token in _CLOSES)
        pieces[-1] += token
        previous = previous if token.isspace() else token
    return pieces
