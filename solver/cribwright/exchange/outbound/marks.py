"""The files that marking writes. None is ever written over somebody's own entries."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, takewhile
from pathlib import Path

from cribwright.errors import InputError
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.inbound.review_intake import are_taken_in
from cribwright.exchange.outbound.review_sheet import (
    added_columns,
    entries,
    plain_text,
    read_review,
    review_xlsx,
    seal,
)
from cribwright.exchange.tabular.csv_writer import Value, csv_bytes
from cribwright.exchange.tabular.sources import load
from cribwright.exchange.tabular.xlsx_writer import Column, Sheet, xlsx_bytes
from cribwright.files import write_whole
from cribwright.marker.messages import odds
from cribwright.marker.results import BoxResult, CandidateResult, Results

VERDICT_COLUMNS = ("candidate", "box", "typed", "verdict", "marks", "out_of", "reason", "reading", "code")
_RECORD = ".written.json"  # a digest of each file as it was last written


def verdicts_csv(results: Results) -> bytes:
    rows = (
        (
            one.id,
            box.label,
            box.typed,
            box.verdict,
            box.marks,
            box.out_of,
            _reason(one, box),
            box.reading,
            box.code,
        )
        for one in results.candidates
        for box in one.boxes()
    )
    return csv_bytes(VERDICT_COLUMNS, rows)


def marks_csv(results: Results) -> bytes:
    return csv_bytes(*_marks_table(results))


def marks_xlsx(results: Results) -> bytes:
    header, rows = _marks_table(results)
    columns = [Column(heading, bold=heading == "total") for heading in header]
    return xlsx_bytes([Sheet("Marks", columns, rows, freeze_columns=1, is_report=True)])


def write_results(sitting: Sitting, results: Results) -> list[str]:
    """Write the verdicts, marks, review sheet and any resemblances. Give what the examiner should be told."""
    folder = _Folder(sitting.folder)
    try:
        folder.write("verdicts.csv", verdicts_csv(results))
        folder.write("marks.csv", marks_csv(results))
        folder.write("marks.xlsx", marks_xlsx(results))
        if results.resemblances or (sitting.folder / "resemblances.csv").exists():
            folder.write("resemblances.csv", _resemblances_csv(results))
        _write_review(sitting, results, folder)
    finally:
        folder.save()
    return folder.notices


def _reason(candidate: CandidateResult, box: BoxResult) -> str:
    if candidate.absent:
        return "Absent: nothing was handed in."
    if box.diagnosis and box.diagnosis.kind == "declared":
        return f"{box.reason} {plain_text(box.diagnosis.advice)}"
    return box.reason


def _marks_table(results: Results) -> tuple[list[str], list[Sequence[Value]]]:
    """An absentee's marks are empty, so that no average takes them for zeros."""
    numbers = [x.number for x in results.candidates[0].questions] if results.candidates else []
    header = [
        "candidate",
        *(f"Q{n}" for n in numbers),
        "total",
        "pending",
        "out_of",
        "status",
        "counted",
        "name",
    ]
    rows: list[Sequence[Value]] = []
    for one in results.candidates:
        marks = [*(question.marks for question in one.questions), one.total]
        status = "absent" if one.absent else "pending" if one.pending else "complete"
        counting = "" if one.absent else " ".join(f"Q{x.number}" for x in one.questions if x.counted)
        shown = [None if one.absent else mark for mark in marks]
        rows.append([one.id, *shown, one.pending, one.out_of, status, counting, one.name])
    return header, rows


def _resemblances_csv(results: Results) -> bytes:
    rows = ((x.candidate, x.other, " ".join(x.labels), odds(x.chance)) for x in results.resemblances)
    return csv_bytes(["candidate", "fits the keys of", "boxes", "odds of chance in this class"], rows)


class _Folder:
    """Knows which of its files have been changed by somebody else."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.notices: list[str] = []
        self._digests: dict[str, str] = {}
        with suppress(OSError, ValueError, TypeError):
            self._digests = dict(json.loads((path / _RECORD).read_bytes()))

    def changed(self, name: str) -> bytes | None:
        """The file's content, unless it is missing or as it was written."""
        try:
            content = (self.path / name).read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(
                f"{self.path / name}: cannot be read ({error.strerror}). Close it, and mark again."
            ) from error
        return None if _digest(content) == self._digests.get(name) else content

    def write(self, name: str, content: bytes, keep_changed: bool = True) -> None:
        path = self.path / name
        if keep_changed and (theirs := self.changed(name)) not in (None, content):
            kept = next(x for x in _places(self.path / "superseded" / name) if not x.exists())
            write_whole(kept, theirs or b"")
            self.notices.append(
                f"{path} had been edited, and that copy is now {kept}. "
                "To change a mark, use `cribwright override`."
            )
        write_whole(path, content)
        self._digests[name] = _digest(content)

    def save(self) -> None:
        write_whole(self.path / _RECORD, json.dumps(self._digests, sort_keys=True))


def _write_review(sitting: Sitting, results: Results, folder: _Folder) -> None:
    places = _places(sitting.folder / "review.xlsx")
    for path in places:
        notes = _notes_if_spent(sitting, results, path) if folder.changed(path.name) else {}
        if notes is not None:
            folder.write(path.name, review_xlsx(sitting.id, results, notes), keep_changed=False)
            if path.name != "review.xlsx":
                folder.notices.append(f"What needs review now is in {path}.")
            for earlier in takewhile(Path.exists, places):
                if not folder.changed(earlier.name) or _notes_if_spent(sitting, results, earlier) == {}:
                    with suppress(OSError):
                        earlier.unlink()
            return
        folder.notices.append(
            f"{path} holds entries that have not been taken in, so it is left as it is. "
            f"Take them in with `cribwright mark {sitting.folder} {path}`, or delete it."
        )


def _notes_if_spent(sitting: Sitting, results: Results, path: Path) -> dict[str, str] | None:
    """The notes of rows that still wait, by seal. None if writing the sheet again would lose anything."""
    try:
        table = read_review(load(path))
        written = entries(table) if table else []
    except InputError:
        return None
    if table is None or table.notices or added_columns(table):
        return None
    notes = {entry.seal: entry.note for entry in written if not entry.written}
    waiting = (
        seal(sitting.id, one.id, box.label, box.typed, box.key)
        for one in results.candidates
        for box in one.boxes()
        if box.verdict == "review"
    )
    if notes and not notes.keys() <= set(waiting):
        return None
    return notes if are_taken_in(sitting, [entry for entry in written if entry.written]) else None


def _places(path: Path) -> Iterator[Path]:
    yield path
    yield from (path.with_stem(f"{path.stem}-{number}") for number in count(2))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
