"""Candidates' papers as HTML, typeset ahead of time so that a whole class can open them at once."""

import hashlib
import hmac
import multiprocessing
import os
import pickle
import re
import sys
import threading
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.sitting import Sitting
from cribwright.parallel import in_batches, in_order, job_count
from cribwright.render.document import Block, Heading, Image
from cribwright.render.documents.from_sitting import screen_paper_of
from cribwright.render.engines.html.fragments import web_html
from cribwright.render.markdown import text_to_plain
from cribwright.web.controls import Field
from cribwright.web.serving.rate_limits import Places, RateLimit

_MOST_KEPT = 5000  # about 50 kB each
_BATCH = 20
_MOST_JOBS = 4
_MOST_WAITING = 4  # of the server's threads
_NICENESS = 5
_GLANCE = 0.2  # seconds
# Escaped text cannot hold a "<", so no question can imitate a gap.
_GAP = re.compile(r"<gap>(.*?)</gap>")


class Section(NamedTuple):
    title: str
    html: str  # with a gap for each answer box

    def filled(self, control: Callable[[str], str]) -> Markup:
        """`control` gives the HTML for the box with that label."""
        return Markup(_GAP.sub(lambda gap: control(Markup(gap[1]).unescape()), self.html))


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
    return tuple(
        Section(title, str(web_html(group, control=lambda box: gap.format(box.label))))
        for title, group in groups
    )


class PaperCache:
    def __init__(self, sitting: Sitting) -> None:
        self._sitting = sitting
        self._kept: dict[str, tuple[str, bytes]] = {}
        self._forms: dict[str, tuple[int, Form]] = {}
        # Typesetting in many threads at once would leave no time for saving answers.
        self._typesetting = threading.Lock()
        self._waiting = Places(_MOST_WAITING)
        self._unprepared_limit = RateLimit(burst=10, per_second=2)
        self._missed = threading.Event()

    def form(self, candidate: Candidate) -> Form:
        logged = self._sitting.decisions.latest_id()  # whatever changes a paper is logged
        kept = self._forms.get(candidate.id)
        if kept is None or kept[0] != logged:
            questions = self._sitting.papers.of(candidate.id)
            fields = {label: Field(label, key.box) for x in questions for label, key in x.labelled().items()}
            kept = self._forms[candidate.id] = logged, Form(fields, _edition(self._sitting, candidate))
        return kept[1]

    def is_ready(self, candidate: Candidate) -> bool:
        kept = self._kept.get(candidate.id)
        return kept is not None and kept[0] == _version(self._sitting, self.form(candidate).edition)

    def with_form(self, candidate: Candidate) -> tuple[Paper, Form]:
        """Raises TooManyRequests if it is not ready, and typesetting it now would hold up saves."""
        while True:
            form, paper = self.form(candidate), self._paper(candidate)
            # After a reissue in between, the old numbers would pass for the new edition.
            if self.form(candidate).edition == form.edition:
                return paper, form

    def _paper(self, candidate: Candidate) -> Paper:
        if self.is_ready(candidate):
            kept = self._kept[candidate.id]
        else:
            self._missed.set()
            with self._waiting.taken():
                self._unprepared_limit.spend("everybody")
                with self._typesetting:
                    kept = _typeset(self._sitting, candidate)
            self._keep(candidate, kept)
        paper: Paper = pickle.loads(zlib.decompress(kept[1]))
        return paper

    def keep_ready(self, stop: threading.Event) -> None:
        """A paper that is asked for and not ready is a sign that `build` has changed the others too."""
        while not stop.is_set():
            if self._missed.wait(_GLANCE):
                self._missed.clear()
                self.prepare(stop)

    def prepare(self, stop: threading.Event) -> int:
        """Typeset those that are not ready, in other processes if there are many. Give how many are ready."""
        everybody = self._sitting.roster.all()[:_MOST_KEPT]
        wanted = [candidate for candidate in everybody if not self.is_ready(candidate)]
        batches = in_batches(wanted, _BATCH)
        jobs = max(2, min(_MOST_JOBS, job_count(None)))
        outcomes = in_order(partial(_typeset_batch, self._sitting.folder), batches, jobs, stay_free=True)
        for batch, papers in zip(batches, outcomes, strict=True):
            if stop.is_set():
                break
            for candidate, kept in zip(batch, papers, strict=True):
                self._keep(candidate, kept)
                self.form(candidate)
        return len(everybody)

    def _keep(self, candidate: Candidate, kept: tuple[str, bytes]) -> None:
        if candidate.id in self._kept or len(self._kept) < _MOST_KEPT:
            self._kept[candidate.id] = kept


def _edition(sitting: Sitting, candidate: Candidate) -> str:
    questions = sitting.papers.of(candidate.id, issued=True)
    issued = repr([(question.source.text, question.inputs) for question in questions])
    return hmac.digest(sitting.facts.get("secret").encode(), issued.encode(), "sha256").hex()[:16]


def _version(sitting: Sitting, edition: str) -> str:
    settings = sitting.exam.model_dump_json(exclude={"online"})
    return edition + hashlib.sha256(settings.encode()).hexdigest()


def _typeset(sitting: Sitting, candidate: Candidate) -> tuple[str, bytes]:
    version, document = _version(sitting, _edition(sitting, candidate)), screen_paper_of(sitting, candidate)
    cover = document.cover.blocks if document.cover else ()
    # What follows the rubric is the QR code of the page that the candidate is already on.
    rubric = takewhile(lambda block: not isinstance(block, Image), cover)
    paper = Paper(str(web_html(rubric, top_heading=0)), sections(document.blocks))
    return version, zlib.compress(pickle.dumps(paper))


def _typeset_batch(folder: Path, batch: list[Candidate]) -> list[tuple[str, bytes]]:
    if sys.platform != "win32" and multiprocessing.parent_process():
        with suppress(PermissionError):  # it is lower already
            os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)  # so that the server's saves come first
    with Sitting.open(folder) as sitting:
        return [_typeset(sitting, candidate) for candidate in batch]
