"""Which scanned boxes a person is shown, and in what order."""

import hashlib
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cribwright.answers.kinds import kind_of
from cribwright.exam.scans.scripts import ScannedBox, ScannedScript
from cribwright.marker.results import BoxResult, Results, Ruling
from cribwright.working.model.values import Value

Scripts = Mapping[str, ScannedScript]
Column = tuple[str, str]  # one box across the class: its label, and its problem

AUDIT_SAMPLE = 96  # if none of these is changed, the true rate is below 3% with 95% confidence
SCREENFULS = {"number": 16, "options": 8, "line": 8, "formula": 5}


class Pick(NamedTuple):
    """An answer that one key gives."""

    text: str
    latex: str | None
    name: str = ""


class Card(NamedTuple):
    candidate: str
    problem_id: str
    result: BoxResult
    box: ScannedBox

    @property
    def label(self) -> str:
        return self.result.label

    @property
    def shape(self) -> str:
        kind = kind_of(self.result.key.box)
        return "formula" if kind.is_formula else "line" if kind.control == "text" else kind.control

    @property
    def several_ticks(self) -> bool:
        return kind_of(self.result.key.box).several_ticks

    @property
    def cause(self) -> str:
        return self.result.reason if self.result.code is Ruling.UNCONFIRMED else ""

    @property
    def warning(self) -> str:
        """What is odd about the box itself. That a reading misses its key would only sway the reader."""
        return self.cause and (self.box.reading.doubt if self.box.reading else self.cause)

    @property
    def must_be_typed(self) -> bool:
        """Accepting the screenful must not make a blank of something that the machine could not read."""
        reading = self.box.reading
        return self.box.state != "confirmed" and not (reading and (reading.text or reading.confidence))

    @property
    def offered(self) -> str | None:
        """The reading that accepting the screenful would confirm, if any."""
        return None if self.must_be_typed else self.box.text

    @property
    def picks(self) -> list[Pick]:
        """A number has none: whoever reads it should no more see the key than the machine does."""
        key = self.result.key
        kind = kind_of(key.box)
        if self.shape == "options":
            return [Pick(option, None) for option in key.box.options]
        if self.shape != "formula":
            return []
        named: list[tuple[Value, str]] = [(value, "the key") for value in (key.value, *key.also)]
        named += [(mistake.value, "a declared mistake") for mistake in key.mistakes]
        return [Pick(kind.text(x, key.box, 4), kind.latex(x, key.box), name) for x, name in named[:9]]


def every_card(results: Results, scripts: Scripts) -> Iterator[Card]:
    """A disputed script has none until its pages are sorted out."""
    for one in results.candidates:
        if (script := scripts.get(one.id)) and not script.disputed:
            for question in one.questions:
                yield from (Card(one.id, question.problem_id, x, script.box(x.label)) for x in question.boxes)


def waiting_columns(results: Results, scripts: Scripts) -> dict[Column, list[Card]]:
    """Every box in the order of the paper, with its cards that wait, if any. Missing pages have none."""
    columns: dict[Column, list[Card]] = {}
    for one in results.candidates:
        for question in one.questions:
            for result in question.boxes:
                columns.setdefault((result.label, question.problem_id), [])
    for card in every_card(results, scripts):
        if card.cause and card.box.page:
            columns[card.label, card.problem_id].append(card)
    return columns


def next_screenful(
    columns: Mapping[Column, list[Card]], start: Column | None = None, skip: int = 0
) -> list[Card]:
    """From that box on, and then round again. `skip` passes over cards that were left undecided in it."""
    order = list(columns)
    place = order.index(start) if start and start in columns else 0
    rounds = [columns[x] for x in order[place:] + order[: place + 1]]
    cards = next((x for x in (*(first[skip:] for first in rounds[:1]), *rounds[1:]) if x), [])
    return cards[: SCREENFULS[cards[0].shape]] if cards else []


def audit_order(results: Results, scripts: Scripts, salt: str) -> list[Card]:
    """All that was accepted unaided, or found empty, in an order that nobody chose."""
    accepted = (
        card
        for card in every_card(results, scripts)
        if card.box.state in ("read", "empty") and card.result.typed == card.box.text and not card.cause
        if card.shape in ("number", "options")
    )
    return sorted(
        accepted, key=lambda x: hashlib.sha256(ascii((salt, x.candidate, x.label)).encode()).digest()
    )
