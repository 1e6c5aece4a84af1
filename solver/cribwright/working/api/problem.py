"""A problem, and running its working with any fault traced to the author's own line."""

from __future__ import annotations

import re
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from cribwright.errors import CribwrightError, InputError, ProblemError, RenderError
from cribwright.working.api.misuse import explained
from cribwright.working.api.working import Working
from cribwright.working.data.input_sources import InputSource, Rejected
from cribwright.working.pictures.files import Files
from cribwright.working.run.ledger import Ledger, RunOptions


@dataclass(frozen=True, eq=False)
class Problem:
    id: str
    title: str
    topics: tuple[str, ...]
    working: Callable[[Working], None]
    filename: str
    source: str = ""  # empty unless it was loaded from a file
    files: Files | None = field(default=None, repr=False)  # the pictures that the source names

    def run(self, source: InputSource, options: RunOptions) -> Ledger:
        ledger = Ledger(self.filename, source, options)
        self.fill(ledger)
        return ledger

    def fill(self, ledger: Ledger) -> None:
        ledger.files = self.files
        try:
            self.working(Working(ledger))
            ledger.check_no_why_waits()
        except (Rejected, InputError):
            raise
        except Exception as error:
            raise located(error, self.filename, self.source) from error
        if not ledger.asked:
            raise ProblemError(f"{self.filename}: the working asks for nothing. Add w.answer(step, marks=2).")

    @contextmanager
    def at_line(self, line: int) -> Iterator[None]:
        """Trace a fault to the line that asked for this work, which is done after the working has run."""
        try:
            yield
        except (CribwrightError, AttributeError, TypeError) as error:
            raise located(error, self.filename, self.source, line) from error

    @contextmanager
    def typesetting(self) -> Iterator[None]:
        """Maths is read long after the working has run, so a bad command is found by searching the source."""
        try:
            yield
        except RenderError as error:
            command = re.search(r"\\[A-Za-z]+", str(error))
            found = command and re.search(re.escape(command[0]) + "(?![A-Za-z])", self.source)
            if not found and (quoted := re.search(r"\$([^$]+)\$", str(error))):
                found = re.search(re.escape(quoted[1]), self.source)
            line = self.source.count("\n", 0, found.start()) + 1 if found else 0
            raise located(error, self.filename, self.source, line) from error


def problem(
    id: str, *, title: str, topics: Sequence[str] = ()
) -> Callable[[Callable[[Working], None]], Problem]:
    """Declare a function to be a problem's working."""
    if not (isinstance(id, str) and re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", id)):
        raise ProblemError(
            "Start with an id of lower-case words and hyphens: @problem('my-beam', title='…')."
        )
    subjects = (topics,) if isinstance(topics, str) else tuple(topics)
    return lambda working: Problem(id, title, subjects, working, working.__code__.co_filename)


def located(error: Exception, filename: str, source: str, line: int = 0) -> ProblemError:
    """The error, restated with the last line of the problem file that it passed through."""
    for frame, number in traceback.walk_tb(error.__traceback__):
        if frame.f_code.co_filename == filename:
            line = number
    message = str(error) if isinstance(error, CribwrightError) else explained(error)
    if isinstance(error, SyntaxError) and error.filename == filename:
        line, message = error.lineno or 0, f"Python cannot read this: {error.msg}."
    lines = source.split("\n")
    quoted = f"\n    {lines[line - 1].strip()}" if source and 0 < line <= len(lines) else ""
    kind = type(error) if isinstance(error, ProblemError) else ProblemError
    if message.startswith(f"{filename}, line "):
        return kind(message)
    return kind(f"{filename}{f', line {line}' if line else ''}: {message}{quoted}")
