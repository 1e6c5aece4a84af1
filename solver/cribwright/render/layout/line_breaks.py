"""Breaking a line of working into aligned rows that fit the page."""

import re
from collections.abc import Sequence
from dataclasses import replace

from cribwright.latex import width_of
from cribwright.render.document import Row

Side = Sequence[str]

_CONTINUED = r"\qquad {}"
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_OPENS = ("{", r"\left", r"\begin")
_CLOSES = ("}", r"\right", r"\end")
_FACTOR_ENDS = ("}", ")", *"0123456789")
_BREAKS = ("+", "-", "=", r"\times", r"\approx", r"\quad", r"\qquad", r"\Rightarrow", r"\implies")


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
        pieces = [
            part for piece in side for part in (_split(piece) if width_of(piece) > room - 3 else [piece])
        ]
        for count, piece in enumerate(pieces):
            longer = _extended(rows[-1], piece, final and is_last)
            if count and _width([longer]) > room:
                # Factors that stood side by side need a sign once they are on different rows.
                is_factor = piece.lstrip("\\, ").startswith(("left(", "(", "frac", "sqrt"))
                piece = (
                    rf"\times {piece}" if is_factor and pieces[count - 1].endswith(_FACTOR_ENDS) else piece
                )
                rows.append(_extended(Row("", _CONTINUED), piece, final and is_last))
            else:
                rows[-1] = longer
    return (replace(rows[0], left=subject), *rows[1:])


def _extended(row: Row, piece: str, is_answer: bool) -> Row:
    if is_answer:
        return replace(row, answer=f"{row.answer} {piece}".strip())
    return replace(row, right=f"{row.right} {piece}".strip())


def _width(rows: Sequence[Row]) -> float:
    return max(width_of(row.left) for row in rows) + max(
        width_of("{}" + row.right) + width_of(row.answer) for row in rows
    )


def _split(latex: str) -> list[str]:
    """Break a formula before each operator that stands outside all braces and growing brackets."""
    pieces, depth, previous = [""], 0, "="
    for token in _TOKEN.findall(latex):
        if not depth and token in _BREAKS and previous not in (*_BREAKS, "^", "_", "(", "["):
            pieces.append("")
        depth += (token in _OPENS) - (token in _CLOSES)
        pieces[-1] += token
        previous = previous if token.isspace() else token
    return pieces
