"""A sitting: one folder that holds all that was issued, typed and decided."""

from __future__ import annotations

from contextlib import AbstractContextManager
from functools import lru_cache
from pathlib import Path
from typing import Self

from cribwright.errors import InputError
from cribwright.exam.config.model import Exam
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.candidates import Candidates
from cribwright.exam.store.database import Database
from cribwright.exam.store.decisions import Decisions
from cribwright.exam.store.issued_questions import IssuedQuestions
from cribwright.exam.store.marks.from_format_1 import adopt_written_marks
from cribwright.exam.store.marks.given import MarksGiven
from cribwright.exam.store.metadata import Metadata
from cribwright.exam.store.problem_sources import ProblemSources
from cribwright.exam.store.submissions import Drafts, Submissions

STORE = "sitting.db"


class Sitting:
    """Threads may share one, and several processes may have the same folder open."""

    def __init__(self, folder: Path, database: Database) -> None:
        self.folder = folder
        self.database = database
        self.facts = Metadata(database)
        self.roster = Candidates(database)
        self.sources = ProblemSources(database)
        self.decisions = Decisions(database, self.roster)
        self.papers = IssuedQuestions(database, self.roster, self.sources, self.decisions)
        self.submissions = Submissions(database, self.roster)
        self.drafts = Drafts(database, self.roster)
        self.marks_given = MarksGiven(database)

    @classmethod
    def open(cls, folder: Path | str) -> Self:
        folder = Path(folder)
        if folder.name == STORE and folder.is_file():
            folder = folder.parent
        if not (folder / STORE).is_file():
            cause = f"has no {STORE}, so it is not a sitting" if folder.exists() else "does not exist"
            raise InputError(f"{folder}: {cause}. Give the folder that `cribwright build` made.")
        sitting = cls(folder, Database(folder / STORE))
        try:
            if not sitting.facts.get("issued"):
                raise InputError(f"{folder}: its build did not finish. Run `cribwright build` again.")
            adopt_written_marks(folder, sitting.database)
        except InputError:
            sitting.close()
            raise
        return sitting

    def close(self) -> None:
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def transaction(self) -> AbstractContextManager[None]:
        """Make several writes as one."""
        return self.database.transaction()

    @property
    def id(self) -> str:
        """Tells this sitting from any other. It is no secret."""
        return self.facts.get("id")

    @property
    def exam(self) -> Exam:
        """Read afresh, so that a running server sees a closing time that `build` has moved."""
        try:
            return _stored_exam(self.facts.get("exam"))
        except ValueError as error:
            raise self.database.damaged("its exam cannot be read") from error

    @property
    def exam_path(self) -> Path | None:
        """Where the exam file was at the last build."""
        path = self.facts.get("exam_path")
        return Path(path) if path else None

    @property
    def engine(self) -> str:
        return self.facts.get("engine")

    @property
    def logo(self) -> Path | None:
        paths = (path for path in self.facts.style_paths() if path.startswith("logo"))
        return next((self.folder / "style" / path for path in paths), None)

    @property
    def templates(self) -> Path | None:
        overridden = any(path.startswith("templates/") for path in self.facts.style_paths())
        return self.folder / "style" / "templates" if overridden else None

    def paper_path(self, candidate: Candidate) -> Path:
        return self._document("papers", candidate)

    def crib_path(self, candidate: Candidate) -> Path:
        return self._document("cribs", candidate)

    def link(self, candidate_id: str) -> str:
        """The candidate's personal address, or nothing if the exam file gives no address."""
        address = self.exam.online.address
        return f"{address}/c/{self.roster.token(candidate_id)}" if address else ""

    def _document(self, kind: str, candidate: Candidate) -> Path:
        return self.folder / kind / f"{candidate.stem or self.roster.get(candidate.id).stem}.pdf"


@lru_cache(maxsize=8)
def _stored_exam(text: str) -> Exam:
    return Exam.model_validate_json(text)
