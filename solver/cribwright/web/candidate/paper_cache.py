"""Candidates' papers as HTML, typeset ahead of time so that a whole class can open them at once."""

import hashlib
import hmac
import multiprocessing
import os
import pickle
import re
import shutil
import sys
import threading
import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import chain, takewhile
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

import cribwright
from cribwright.errors import InputError
from cribwright.exam.config.problem_source import ProblemSource
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.issued_questions import Outline
from cribwright.exam.store.sitting import Sitting
from cribwright.files import bundled, write_whole
from cribwright.parallel import in_batches, in_order, job_count
from cribwright.render.document import Block, Heading, Image
from cribwright.render.documents.from_sitting import screen_paper_of
from cribwright.render.engines.html.fragments import web_html
from cribwright.render.markdown import text_to_plain
from cribwright.web.controls import Field
from cribwright.web.serving.rate_limits import Places, RateLimit
from cribwright.working.model.keys import Box

_SUFFIX = ".z"
_BATCH = 20
_MOST_JOBS = 4
_MOST_WAITING = 4  # of the server's threads
_NICENESS = 5
_GLANCE = 0.2  # seconds
# Escaped text cannot hold a "<", so no question can imitate a gap.
_GAP = re.compile(r"<gap>(.*?)</gap>")


class Section(NamedTuple):
    """Kept as it is sent, since to decode and encode it again would take most of a page's time."""

    title: str
    labels: list[str]
    pieces: list[bytes]  # the HTML before each answer box, and after the last

    def filled(self, control: Callable[[str], bytes]) -> bytes:
        """`control` gives the HTML for the box with that label."""
        return interleaved(self.pieces, map(control, self.labels))


def interleaved(pieces: Sequence[bytes], fillings: Iterable[bytes]) -> bytes:
    return b"".join(chain(pieces[:1], *zip(fillings, pieces[1:], strict=True)))


class Form(NamedTuple):
    """What a save needs to know of a paper."""

    fields: dict[str, Field]
    edition: str  # changes when the questions are reissued, and tells nothing about them


class Paper(NamedTuple):
    instructions: str
    sections: tuple[Section, ...]


def sections(blocks: Sequence[Block]) -> tuple[Section, ...]:
    """One for each of a document's main headings."""
    groups: list[tuple[str, list[Block]]] = []
    for block in blocks:
        if isinstance(block, Heading) and block.level == 1:
            groups.append((text_to_plain(block.text), []))
        if groups:
            groups[-1][1].append(block)
    gap = Markup("<gap>{}</gap>")
    found = []
    for title, group in groups:
        parts = _GAP.split(str(web_html(group, control=lambda box: gap.format(box.label))))
        labels = [Markup(label).unescape() for label in parts[1::2]]
        found.append(Section(title, labels, [piece.encode() for piece in parts[::2]]))
    return tuple(found)


class PaperCache:
    """Papers are kept as files, so that a server which restarts in an exam need not typeset them again."""

    def __init__(self, sitting: Sitting) -> None:
        self._sitting = sitting
        self._forms: dict[str, tuple[int, Form]] = {}
        # Typesetting in many threads at once would leave no time for saving answers.
        self._typesetting = threading.Lock()
        self._waiting = Places(_MOST_WAITING)
        self._unprepared_limit = RateLimit(burst=10, per_second=2)
        self._missed = threading.Event()
        self._software = _software()

    def form(self, candidate: Candidate) -> Form:
        logged = self._sitting.decisions.latest_id()  # whatever changes a paper is logged
        kept = self._forms.get(candidate.id)
        if kept is None or kept[0] != logged:
            outline = self._sitting.papers.outline(candidate.id)
            fields = {x.label: x for q in outline for x in _fields(q.source.question, q.boxes)}
            kept = self._forms[candidate.id] = logged, Form(fields, _edition(self._sitting, outline))
        return kept[1]

    def is_ready(self, candidate: Candidate) -> bool:
        return self._kept(candidate) is not None

    def with_form(self, candidate: Candidate) -> tuple[Paper, Form]:
        """Raises TooManyRequests if it is not ready, and typesetting it now would hold up saves."""
        while True:
            form, paper = self.form(candidate), self._kept(candidate) or self._fresh(candidate)
            # After a reissue in between, the old numbers would pass for the new edition.
            if self.form(candidate).edition == form.edition:
                return paper, form

    def keep_ready(self, stop: threading.Event) -> None:
        """A paper that is asked for and not ready is a sign that `build` has changed the others too."""
        while not stop.is_set():
            if self._missed.wait(_GLANCE):
                self._missed.clear()
                self.prepare(stop)

    def prepare(self, stop: threading.Event) -> int:
        """Typeset those that are not ready, in other processes if there are many. Give how many are ready."""
        everybody, folder = self._sitting.roster.all(), self._folder()
        for outdated in set(folder.parent.glob("*")) - {folder}:
            shutil.rmtree(outdated, ignore_errors=True)
        present = {path.name for path in folder.glob("*")}
        batches = in_batches([x for x in everybody if x.stem + _SUFFIX not in present], _BATCH)
        jobs = max(2, min(_MOST_JOBS, job_count(None)))
        work = partial(_typeset_batch, self._sitting.folder, folder)
        for _ in in_order(work, batches, jobs, stay_free=True):
            if stop.is_set():
                break
        # After a restart there was nothing to typeset and candidates are waiting, so forms wait too.
        for candidate in takewhile(lambda _: not stop.is_set(), everybody if batches else ()):
            self.form(candidate)
        return len(everybody)

    def _folder(self) -> Path:
        """Named for all that could change everybody's paper."""
        sitting = self._sitting
        reissues = [x.at for x in sitting.decisions.having("reissue", about="")]
        grounds = repr([self._software, reissues, sitting.exam.model_dump_json(exclude={"online"})])
        return sitting.folder / ".typeset" / hashlib.sha256(grounds.encode()).hexdigest()[:16]

    def _kept(self, candidate: Candidate) -> Paper | None:
        try:
            stored = zlib.decompress((self._folder() / (candidate.stem + _SUFFIX)).read_bytes())
        except (OSError, zlib.error):
            return None
        edition, paper = pickle.loads(stored)
        return paper if edition == self.form(candidate).edition else None

    def _fresh(self, candidate: Candidate) -> Paper:
        self._missed.set()
        with self._waiting.taken():
            self._unprepared_limit.spend("everybody")
            with self._typesetting:
                return _typeset(self._sitting, candidate, self._folder())


def _fields(number: int, boxes: Iterable[Box]) -> list[Field]:
    return [Field(box.label(number), box) for box in boxes]


def _edition(sitting: Sitting, questions: Sequence[Outline]) -> str:
    issued = repr([(_digest(question.source), question.inputs) for question in questions])
    return hmac.digest(sitting.facts.get("secret").encode(), issued.encode(), "sha256").hex()[:16]


@lru_cache(maxsize=256)  # its pictures may be large
def _digest(source: ProblemSource) -> str:
    return hashlib.sha256(repr(source.content).encode()).hexdigest()


def _software() -> str:
    """Changes with any upgrade that could typeset a paper differently."""
    paths = [*Path(cribwright.__file__).parent.rglob("*.py"), bundled("templates") / "html" / "blocks.html"]
    stamps = sorted((status.st_size, status.st_mtime_ns) for status in map(Path.stat, paths))
    return hashlib.sha256(repr(stamps).encode()).hexdigest()


def _typeset(sitting: Sitting, candidate: Candidate, folder: Path) -> Paper:
    issued, document = sitting.papers.outline(candidate.id), screen_paper_of(sitting, candidate)
    cover = document.cover.blocks if document.cover else ()
    # What follows the rubric is the QR code of the page that the candidate is already on.
    rubric = takewhile(lambda block: not isinstance(block, Image), cover)
    paper = Paper(str(web_html(rubric, top_heading=0)), sections(document.blocks))
    edition = _edition(sitting, issued)
    if issued != sitting.papers.outline(candidate.id):  # it has been changed meanwhile
        return paper
    with suppress(InputError):  # the candidate must have their paper, even if it cannot be kept
        write_whole(folder / (candidate.stem + _SUFFIX), zlib.compress(pickle.dumps((edition, paper))))
    return paper


def _typeset_batch(folder: Path, kept_in: Path, batch: list[Candidate]) -> None:
    if sys.platform != "win32" and multiprocessing.parent_process():
        with suppress(PermissionError):  # it is lower already
            os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)  # so that the server's saves come first
    with Sitting.open(folder) as sitting:
        for candidate in batch:
            _typeset(sitting, candidate, kept_in)
