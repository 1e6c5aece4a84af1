"""The grammar of typed units: products, quotients and powers, however loosely they are written."""

import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from cribwright.answers.reading.numbers.lexicon import RECASED, Word, word_readings
from cribwright.working.units.dimension import DIMENSIONLESS, Dimension
from cribwright.working.units.parse import Terms
from cribwright.working.units.table import Symbol

_POWER = r"[-+]?\d(?:\.\d{1,3}|/[1-9])?"
_TOKEN = re.compile(
    rf"""[ .*·]*(?:(?P<word>°[CFR]|[^\W\d_]+|[%°'"])|(?P<close>[)\]])|(?P<mark>[(\[]|(?:1 ?)?/))"""
    rf"(?(mark)|(?: ?(?:\^|\*\*) ?(?:\((?P<bracketed>{_POWER})\)"
    rf"|(?P<raised>-?[135]/2|[-+]?\d(?:\.\d{{1,3}})?))"
    r"|(?P<bare>[1-6]| ?-[1-6]))?(?!\d)(?:-(?=[^\W\d]|°))?)"
)
_MOST_WORDS = 8
_MOST_READINGS = 4000
# Run-together units that are well enough known to be called wrong, and not merely unknown
_FAMILIAR_PAIR = re.compile(
    r"(?:[kMm]?(?:N|Pa|J|W|V)|kg|Ω|mol|ft|lbf?|in|m) (?:[mc]?m|s|K|ft|lbf?|in)(?: s)?"
)


class _Place(NamedTuple):
    word: str
    power: Fraction  # written on the word, so it belongs to the last unit in it: ms^-1
    outer: Fraction  # from brackets and division


class TypedUnit(NamedTuple):
    """One reading of a typed unit."""

    terms: Terms
    dimension: Dimension
    cost: int
    is_literal: bool  # it is what the text says, whatever box it is in


def unit_readings(text: str, own: Mapping[str, Symbol]) -> list[TypedUnit]:
    """Every reading of a unit, the likeliest first. `own` holds the unusual names in the box's unit."""
    tight, loose = _places(text, whole_divisor=True), _places(text, whole_divisor=False)
    readings = list(_readings(tight, own, 0))
    if loose != tight:
        readings += _readings(loose, own, 20)
    return sorted(readings, key=lambda reading: reading.cost)


def _places(text: str, *, whole_divisor: bool) -> list[_Place]:
    """Flatten the text. With `whole_divisor`, all that follows a slash divides, as in kJ/kg K."""
    groups: list[list[_Place]] = [[]]
    signs = [1]
    position, needs_word = 0, True
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or (token["close"] and (needs_word or len(groups) == 1)):
            return []
        position = token.end()
        if token["mark"]:
            if token["mark"].endswith("/"):
                if needs_word and signs[-1] < 0:
                    return []
                signs[-1] = -1
            else:
                groups.append([])
                signs.append(1)
            needs_word = True
            continue
        power = Fraction((token["bracketed"] or token["raised"] or token["bare"] or "1").strip())
        if token["word"]:
            groups[-1].append(_Place(token["word"], power, Fraction(signs[-1])))
        else:
            inner, _ = groups.pop(), signs.pop()
            groups[-1] += [place._replace(outer=place.outer * power * signs[-1]) for place in inner]
        needs_word = False
        if not whole_divisor:
            signs[-1] = 1
    is_sane = all(0 < abs(place.power * place.outer) <= 9 for place in groups[0])
    return (
        groups[0] if len(groups) == 1 and not needs_word and is_sane and len(groups[0]) <= _MOST_WORDS else []
    )


def _readings(places: list[_Place], own: Mapping[str, Symbol], cost: int) -> Iterator[TypedUnit]:
    if not places:
        return
    choices = []
    for place in places:
        symbol = own.get(place.word) or own.get(place.word.lower().removesuffix("s"))
        choices.append((Word((symbol,), 0),) if symbol else word_readings(place.word, place.power < 0))
    while math.prod(map(len, choices)) > _MOST_READINGS:
        longest = choices.index(max(choices, key=len))
        choices[longest] = choices[longest][:-1]
    options = [[_placed(word, place) for word in words] for place, words in zip(places, choices, strict=True)]
    for parts in product(*options):
        measured = DIMENSIONLESS
        for part in parts:
            measured *= part.dimension
        yield TypedUnit(
            tuple(term for part in parts for term in part.terms),
            measured,
            cost + sum(part.cost for part in parts),
            all(part.is_literal for part in parts),
        )


def _placed(word: Word, place: _Place) -> TypedUnit:
    *leading, last = word.symbols
    terms = (*((symbol, place.outer) for symbol in leading), (last, place.outer * place.power))
    measured = DIMENSIONLESS
    for symbol, power in terms:
        measured *= symbol.dimension**power
    spelt = " ".join(symbol.plain for symbol in word.symbols)
    is_familiar = not leading or (word.cost < RECASED and bool(_FAMILIAR_PAIR.fullmatch(spelt)))
    return TypedUnit(terms, measured, word.cost, is_familiar)
