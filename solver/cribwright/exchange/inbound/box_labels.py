"""Recognising an answer box's label in a heading, however it is spaced, but never by a guess."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from cribwright.exchange.inbound.headings import is_bookkeeping

_QUESTION = re.compile(r"(?:answer\W*)?(question|qu?)?[\s._#]*0*(\d+)", re.IGNORECASE)
_GAP = r"[\s._()\[\]-]"
# What follows is a deeper part, as in Q1(b)(iii) or Q1(b).4, and not a title.
_DEEPER = re.compile(r"\w|[._(\[-]\w|\s+[(\[]?(?:[a-h]|[ivx]+|\d+)(?:[)\]]|[\s\d.]*$)")
_NOT_AN_ANSWER = re.compile(r"\W*(?:marks?|score|points|comments?|feedback|verdict)\W*", re.IGNORECASE)


class BoxLabels:
    """The labels of an exam's boxes, such as Q1(a), Q1(b)(i).2 and Q3.1."""

    def __init__(self, labels: Sequence[str]) -> None:
        self._known: dict[str, tuple[str, ...]] = {label: (label,) for label in labels}
        self._patterns: dict[str, list[tuple[str, re.Pattern[str]]]] = defaultdict(list)
        for label in labels:
            tokens = re.findall(r"\d+|[^\W\d_]+", label.removeprefix("Q"))
            self._patterns[tokens[0]].append((label, _place_pattern(tokens)))

    def matches(self, heading: str) -> tuple[str, ...]:
        """The boxes that a heading could mean: none, one, or several if it is ambiguous."""
        if heading not in self._known:
            self._known[heading] = () if is_bookkeeping(heading) else self._search(heading)
        return self._known[heading]

    def _search(self, heading: str) -> tuple[str, ...]:
        text = unicodedata.normalize("NFKC", heading[:500])
        question = _QUESTION.match(text)
        if not question:
            return ()
        by_length = defaultdict(list)
        for label, pattern in self._patterns.get(question[2], ()):
            place = pattern.match(text, question.end())
            if place and _is_whole(place[0], text[place.end() :], has_prefix=bool(question[1])):
                by_length[place.end()].append(label)
        return tuple(by_length[max(by_length)]) if by_length else ()


def _place_pattern(tokens: list[str]) -> re.Pattern[str]:
    """What may follow the question's number. Only two numbers need something between them."""
    steps = [
        rf"{_GAP}{'+' if (before + token).isdigit() else '*'}(?:part\W*)?{re.escape(token)}"
        for before, token in pairwise(tokens)
    ]
    return re.compile("".join(steps) + r"(?:\s*[)\]])?", re.IGNORECASE)


def _is_whole(place: str, rest: str, has_prefix: bool) -> bool:
    """Whether the label has ended, with at most a title after it."""
    if not rest.strip(" .:*"):
        return True
    if _DEEPER.match(rest) or _NOT_AN_ANSWER.fullmatch(rest):
        return False
    # In "Q1 A shaft..." and "Q1(b) 2 gears..." the last word is part of the title.
    if re.search(r"\s\w+$", place) and not re.match(r"\s*[-–—:(\[]", rest):
        return False
    return has_prefix or bool(place)  # a form's own "1. Your name" is not Q1
