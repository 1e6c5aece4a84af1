"""Keys as the store writes them. Every name is spelt out, so renaming a field cannot change the format.

A key is kept in two pieces. Its frame (the box, advice, mark scheme and rules) is much the same for the
whole class, so it is stored and read once. The rest is the candidate's own.
"""

import hashlib
import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from cribwright.answers.kinds import kind_of
from cribwright.working.model.keys import Box, Key, Mistake, Point


@dataclass(frozen=True, slots=True)
class Frame:
    box: Box
    mistakes: tuple[tuple[str, float], ...]  # advice and marks
    scheme: tuple[Point, ...]
    significant_figures: int | None
    unit_required: bool | None
    ignore_sign: bool | None
    period: float | None


def compact(value: object) -> str:
    """JSON in which every float reads back exactly."""
    return json.dumps(value, separators=(",", ":"), default=float)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def write_keys(keys: Iterable[Key]) -> tuple[str, dict[str, str]]:
    """The JSON of the candidate's own pieces, and that of each frame by its id."""
    frames: dict[str, str] = {}
    pieces = []
    for key in keys:
        frame, stored = _write_frame(key), kind_of(key.box).to_json
        frames[digest(frame)] = frame
        optional = {
            "latex": key.latex,
            "also": [stored(value) for value in key.also],
            "rel_tol": key.rel_tol,
            "abs_tol": key.abs_tol,
            "mistakes": [stored(mistake.value) for mistake in key.mistakes],
            "samples": key.samples,
            "constants": key.constants,
        }
        piece = {"frame": digest(frame), "value": stored(key.value), "text": key.text}
        pieces.append(piece | {name: value for name, value in optional.items() if value})
    return compact(pieces), frames


def read_keys(text: str, frame_of: Callable[[str], Frame]) -> tuple[Key, ...]:
    return tuple(_read_key(piece, frame_of(piece["frame"])) for piece in json.loads(text))


def _read_key(piece: dict[str, Any], frame: Frame) -> Key:
    value_of = kind_of(frame.box).from_json
    wrong = zip(frame.mistakes, map(value_of, piece.get("mistakes", ())), strict=True)
    return Key(
        box=frame.box,
        value=value_of(piece["value"]),
        text=piece["text"],
        latex=piece.get("latex", ""),
        also=tuple(map(value_of, piece.get("also", ()))),
        rel_tol=piece.get("rel_tol", 0),
        abs_tol=piece.get("abs_tol", 0),
        mistakes=tuple([Mistake(advice, value, marks) for (advice, marks), value in wrong]),
        scheme=frame.scheme,
        samples=piece.get("samples", {}),
        constants=piece.get("constants", {}),
        significant_figures=frame.significant_figures,
        unit_required=frame.unit_required,
        ignore_sign=frame.ignore_sign,
        period=frame.period,
    )


def _write_frame(key: Key) -> str:
    box = key.box
    seldom = {"form": box.form, "shape": box.shape, "arbitrary": box.arbitrary, "period": key.period}
    return compact(
        {
            "name": box.name,
            "kind": box.kind,
            "marks": box.marks,
            "part": box.part,
            "place": box.place,
            "caption": box.caption,
            "symbol": box.symbol,
            "unit": box.unit,
            "options": box.options,
            "variables": box.variables,
            "variable_symbols": box.variable_symbols,
            "sketch": box.sketch,
            "mistakes": [{"advice": mistake.advice, "marks": mistake.marks} for mistake in key.mistakes],
            "scheme": [{"text": point.text, "marks": point.marks} for point in key.scheme],
            "significant_figures": key.significant_figures,
            "unit_required": key.unit_required,
            "ignore_sign": key.ignore_sign,
        }
        | {name: value for name, value in seldom.items() if value or value is None}
    )


def read_frame(text: str) -> Frame:
    stored = json.loads(text)
    return Frame(
        box=Box(
            name=stored["name"],
            kind=stored["kind"],
            marks=stored["marks"],
            part=stored["part"],
            place=stored["place"],
            caption=stored["caption"],
            symbol=stored["symbol"],
            unit=stored["unit"],
            options=tuple(stored["options"]),
            variables=tuple(stored["variables"]),
            variable_symbols=tuple(stored.get("variable_symbols", ())),
            sketch=stored["sketch"],
            form=stored.get("form", ""),
            shape=tuple(stored.get("shape", ())),
            arbitrary=tuple(stored.get("arbitrary", ())),
        ),
        mistakes=tuple((mistake["advice"], mistake["marks"]) for mistake in stored["mistakes"]),
        scheme=tuple(Point(point["text"], point["marks"]) for point in stored["scheme"]),
        significant_figures=stored["significant_figures"],
        unit_required=stored["unit_required"],
        ignore_sign=stored["ignore_sign"],
        period=stored.get("period", 0),
    )
