"""Deciding which candidate each row of a sheet belongs to."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cribwright.english import capped, listing
from cribwright.exam.config.roster import Candidate
from cribwright.exchange.inbound import headings
from cribwright.exchange.tabular.csv_writer import unguard
from cribwright.exchange.tabular.sources import quoted, rows_named
from cribwright.exchange.tabular.tables import ImportedTable, Row


class Identity(NamedTuple):
    written: str  # what the row says
    candidate: str | None  # the id on the roster
    doubt: str = ""  # why there is none


@dataclass(frozen=True, slots=True)
class Identities:
    rows: list[Identity]
    columns: set[int]  # all that say who a row belongs to
    notices: list[str]


def identify(table: ImportedTable, rows: Sequence[Row], candidates: Sequence[Candidate]) -> Identities:
    """A row is matched only if it fits one candidate and no other. Any inexact match is reported."""
    lookup = Lookup(candidates)
    all_ids = headings.id_columns(table.header)
    ids = _ranked(table, rows, all_ids, lookup)
    emails, names = headings.email_columns(table.header), headings.name_columns(table.header, ids[:1])
    columns = ids + emails + names

    known: dict[tuple[str, ...], Identity] = {}
    numbers: dict[Identity, list[int]] = defaultdict(list)
    identities = []
    for row in rows:
        cells = tuple([row.cells[column] for column in columns])
        if cells not in known:
            texts = ([unguard(row.cells[column]) for column in group] for group in (ids, emails, names))
            known[cells] = lookup.identity(*texts)
        identities.append(known[cells])
        numbers[known[cells]].append(row.number)

    notices = [
        f"{table.name}, {rows_named(numbers[identity])}: {identity.doubt}"
        for identity in numbers
        if identity.doubt
    ]
    notices = capped(notices, f"ids in {table.name} whose rows were given to nobody")
    inexact = [
        f"{quoted(identity.written)} as {identity.candidate} (row {numbers[identity][0]})"
        for identity in numbers
        if identity.candidate not in (None, identity.written)
    ]
    if inexact:
        notices.append(f"{table.name}: matched to the one candidate that fits: {listing(inexact)}.")
    return Identities(identities, {*all_ids, *columns}, notices)


def _ranked(table: ImportedTable, rows: Sequence[Row], columns: list[int], lookup: "Lookup") -> list[int]:
    """The id columns to use, first the one that finds the most candidates."""
    if headings.platform(table.header) is None:
        # Beside a proper id column, "No." or "ID" counts the rows, and may look like somebody's id.
        columns = [column for column in columns if not headings.is_vague(table.header[column])] or columns
    if len(columns) < 2:
        return columns
    table.column(table.header[columns[0]])  # refuses two different columns under this heading
    return sorted(
        columns, key=lambda column: -sum(bool(lookup.by_id(text)) for text in {r.cells[column] for r in rows})
    )


def _folded(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().split()).removeprefix("'")


def _as_number(text: str) -> str:
    """An id without what a spreadsheet adds to a number or takes from it."""
    number = re.fullmatch(r"(\d+|\d{1,3}(?:[,.']\d{3})+)(?:[.,]00?)?", _folded(text))
    return (re.sub(r"\D", "", number[1]).lstrip("0") or "0") if number else ""


def _mailbox(text: str) -> str:
    return _folded(text).partition("@")[0] if "@" in text else ""


def _name_words(text: str) -> str:
    return " ".join(sorted(re.findall(r"\w+", unicodedata.normalize("NFKC", text).casefold())))


class Lookup:
    def __init__(self, candidates: Sequence[Candidate]) -> None:
        def index(
            key: Callable[[str], str], texts: Callable[[Candidate], Iterable[str]]
        ) -> dict[str, set[str]]:
            found = defaultdict(set)
            for candidate in candidates:
                for text in texts(candidate):
                    found[key(text)].add(candidate.id)
            return {text: ids for text, ids in found.items() if text}

        self._exact = index(str, lambda one: (one.id, one.paper))
        self._folded = index(_folded, lambda one: (one.id, one.paper, one.email))
        self._numbers = index(_as_number, lambda one: (one.id,))
        self._ids = index(_folded, lambda one: (one.id,))
        self._mailboxes = index(_mailbox, lambda one: (one.id, one.email))
        self._names = index(_name_words, lambda one: (one.name,))

    def by_id(self, text: str) -> set[str]:
        """The candidates whom an id or an email address fits most closely."""
        return (
            self._exact.get(text)
            or self._folded.get(_folded(text))
            or self._numbers.get(_as_number(text))
            or self._ids.get(_mailbox(text))
            or self._mailboxes.get(_folded(text), set())
        )

    def by_name(self, name: str) -> set[str]:
        return self._names.get(_name_words(name), set())

    def identity(self, ids: list[str], emails: list[str], names: list[str]) -> Identity:
        name = " ".join(filter(None, names))
        written = next(filter(None, ids + emails), name)
        named = self.by_name(name)
        claims = [(text, self.by_id(text)) for text in [*filter(None, ids)][:1] + emails]
        claims = [(text, found) for text, found in claims if found]
        # A name can contradict an id, but decides alone only in a sheet that has nothing better.
        if named and (claims or not (ids or emails)):
            claims.append((name, named))
        if not written:
            return Identity("", None, "no candidate is named. Fill in the id.")
        if not claims:
            named = named or self.by_name(written)
            hint = f"Is it {listing(sorted(named))}, whose name it has?" if named else "Is the id right?"
            return Identity(written, None, f"{quoted(written)} is not on the roster. {hint}")
        agreed = set.intersection(*(found for _, found in claims))
        if len(agreed) == 1:
            return Identity(written, agreed.pop())
        fits = " but ".join(f"{quoted(text)} fits {' and '.join(sorted(found))}" for text, found in claims)
        return Identity(written, None, f"{fits}, so it was given to nobody. Correct the row.")
