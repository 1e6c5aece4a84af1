"""Turning the entries of a filled review sheet into decisions."""

from collections.abc import Iterator
from typing import NamedTuple

from cribwright.english import counted, listing
from cribwright.errors import InputError
from cribwright.exam.config.roster import loosely
from cribwright.exam.scans.scripts import scanned_script
from cribwright.exam.store.decisions import Decision, standing
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.outbound.review_sheet import (
    Entry,
    added_columns,
    answer_seal,
    entries,
    every_row,
    seal,
)
from cribwright.exchange.tabular.sources import quoted
from cribwright.exchange.tabular.tables import ImportedTable
from cribwright.marker.review.record_decisions import Award, award_fault, decide, refuse
from cribwright.marker.sitting.attempts import contenders
from cribwright.marker.sitting.scanned import scanned_texts
from cribwright.marker.sitting.scripts import counting_of


class _Traced(NamedTuple):
    """An entry, traced to the answer that it was written for."""

    award: Award
    is_current: bool  # that answer is one that is marked
    logged: Decision | None  # the same decision, made earlier
    stands: bool  # no other decision has been made on the box since
    rival: Decision | None  # other marks that stand for the same answer


def take_in_review(sitting: Sitting, table: ImportedTable, by: str) -> list[str]:
    """Log the marks in the sheet, or none if any is at fault. Give what the examiner should be told."""
    if table.column("verdict") is not None and table.column("code") is not None:
        raise InputError(
            f"{table.name}: holds verdicts, which `mark` writes and does not read. To give marks, fill in "
            "review.xlsx or use `cribwright override`."
        )
    written = entries(table)
    traced, faults = _traced(sitting, [entry for entry in written if entry.written])
    if faults and _is_torn(sitting, table):
        raise InputError(
            f"{table.name}: its rows were sorted without the hidden column 'seal', so no decision was "
            "recorded. Undo the sort, and sort whole rows. Or, if each mark is beside the right answer, show "
            "that column and delete it."
        )
    # A sheet shows only what waited when it was written, so its marker has not seen another's marks.
    faults += [
        f"{x.award.place}: {x.rival.by} has since given {x.award.label} of "
        f"{x.award.candidate} {x.rival.marks:g}. Clear this row's marks, or use `cribwright override`."
        for x in traced
        if x.rival and not x.logged and x.rival.by not in ("", by)
    ]
    refuse(faults)
    new = decide(sitting, [x.award for x in traced if not x.logged], by)
    known = sum(bool(x.logged) for x in traced)
    repeated = f"; {known:,} already recorded" if known else ""
    lines = [*table.notices, f"{table.name}: {counted(new, 'new decision')}{repeated}."]
    remarks = {
        "the candidate's answer has changed since, so these marks do not apply to it": [
            x for x in traced if not x.is_current
        ],
        "a later decision stands over these (use `cribwright override` to go back)": [
            x for x in traced if x.logged and not x.stands
        ],
    }
    for remark, those in remarks.items():
        if boxes := [f"{x.award.label} of {x.award.candidate}" for x in those]:
            lines.append(f"{table.name}: {remark}: {listing(boxes)}.")
    if unmarked := [f"{entry.label} of {entry.candidate}" for entry in written if not entry.written]:
        lines.append(f"{table.name}: these have a note but no marks, and still wait: {listing(unmarked)}.")
    if added := added_columns(table):
        lines.append(f"{table.name}: these columns were not read: {listing(map(quoted, added))}.")
    return lines


def are_taken_in(sitting: Sitting, marked: list[Entry]) -> bool:
    traced, faults = _traced(sitting, marked)
    return not faults and all(entry.logged for entry in traced)


def _is_torn(sitting: Sitting, table: ImportedTable) -> bool:
    """Whether some row's seal now stands in another row."""
    rows = [entry for entry in every_row(table) if entry.seal]
    ids = {loosely(one.id): one.id for one in sitting.roster.all()}
    seals = {entry.seal.partition("-")[0] for entry in rows}
    for entry in rows:
        candidate = ids.get(loosely(entry.candidate), entry.candidate)
        own = answer_seal(sitting.id, candidate, entry.label, entry.typed)
        if own != entry.seal.partition("-")[0] and own in seals:
            return True
    return False


def _traced(sitting: Sitting, marked: list[Entry]) -> tuple[list[_Traced], list[str]]:
    # The sheet may have been written before a spare paper was given to its holder.
    ids = {name: one.id for one in sitting.roster.all() for name in (one.id, one.paper) if name}
    spellings = {loosely(name): one for name, one in ids.items()} | ids
    by_candidate: dict[str, list[Entry]] = {}
    faults = []
    for entry in marked:
        if candidate := spellings.get(entry.candidate) or spellings.get(loosely(entry.candidate)):
            by_candidate.setdefault(candidate, []).append(entry)
        else:
            faults.append(f"{entry.place}: {quoted(entry.candidate)} is not a candidate of this sitting.")
    traced: dict[tuple[str, str, str], _Traced] = {}
    for candidate, theirs in by_candidate.items():
        script = _Script(sitting, candidate)
        for entry in theirs:
            try:
                found = script.trace(entry)
            except InputError as fault:
                faults.append(f"{entry.place}: {fault}")
                continue
            first = traced.setdefault((candidate, entry.label, found.award.typed), found).award
            if first.marks != found.award.marks:
                faults.append(f"{entry.place}: gives other marks than {first.place}. Keep one of the two.")
    return list(traced.values()), faults


class _Script:
    """All that one candidate has typed, and all that has been decided on it."""

    def __init__(self, sitting: Sitting, candidate: str) -> None:
        self._sitting_id, self._candidate = sitting.id, candidate
        self._names = list(filter(None, [candidate, sitting.roster.get(candidate).paper]))
        self._keys = {label: key for x in sitting.papers.of(candidate) for label, key in x.labelled().items()}
        self._submissions = sitting.submissions.of(candidate)
        attempts = contenders(counting_of(sitting, candidate), sitting.exam.marking.attempt)
        self._marked = [x.answers for x in attempts]
        self._scanned = scanned_texts(scanned_script(sitting, candidate))
        self._marked = [self._scanned | {x: text for x, text in y.items() if text} for y in self._marked]
        self._log = sitting.decisions.of(candidate)

    def trace(self, entry: Entry) -> _Traced:
        label = entry.label
        if label not in self._keys:
            raise InputError(f"{quoted(label)} is not a box on the paper of {self._candidate}.")
        if entry.marks is None:
            out_of = self._keys[label].box.marks
            raise InputError(
                f"{quoted(entry.written)} {entry.why_no_marks}. Give a number from 0 to {out_of:g}."
            )
        typed = next(self._texts(entry), None)
        if typed is None:
            raise InputError(
                f"{self._candidate} has no such answer to {label} in this sitting. Use a review sheet that "
                "`cribwright mark` wrote for it, and keep each row whole."
            )
        award = Award(self._candidate, label, typed, entry.marks, note=entry.note, place=entry.place)
        on_box = [decision for decision in standing(self._log, label) if decision.candidate]
        alike = [x for x in on_box if (x.typed, x.marks, x.note) == (typed, award.marks, award.note)]
        if fault := award_fault(award, self._keys):
            raise InputError(fault)
        if not alike and entry.seal not in ("", *self._seals(label, typed)):
            raise InputError(
                f"the key of {label} has changed since this sheet was written. Clear this row's marks."
            )
        is_current = any(answers.get(label, "") == typed for answers in self._marked)
        last = on_box[-1] if on_box else None
        rival = last if last and last.typed == typed and last.marks != award.marks else None
        return _Traced(award, is_current, alike[-1] if alike else None, alike[-1:] == on_box[-1:], rival)

    def _texts(self, entry: Entry) -> Iterator[str]:
        """The stored answers that the row could be about: by its seal, or else by the text that it shows."""
        for answers in (*(x.answers for x in reversed(self._submissions)), self._scanned):
            text = answers.get(entry.label, "")
            if entry.seal:
                if entry.seal.partition("-")[0] in (
                    x.partition("-")[0] for x in self._seals(entry.label, text)
                ):
                    yield text
            elif text.split() == entry.typed.split() != []:
                yield text

    def _seals(self, label: str, typed: str) -> list[str]:
        return [seal(self._sitting_id, name, label, typed, self._keys[label]) for name in self._names]
