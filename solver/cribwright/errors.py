"""The one family of errors. Each message names the file, the place and the remedy."""

from collections.abc import Iterable
from difflib import get_close_matches


class CribwrightError(Exception):
    """Something that the user can put right. The command line prints it and exits with status 2."""


class InputError(CribwrightError):
    """An exam file, roster, answer sheet, sitting or option cannot be used as it is."""


class UnitError(CribwrightError):
    """A unit is unknown or badly written."""


class ProblemError(CribwrightError):
    """A fault in a problem file."""


class DimensionError(ProblemError):
    """A formula combines quantities whose dimensions do not agree."""


class DrawError(ProblemError):
    """No variant meets a problem's constraints."""


class RenderError(CribwrightError):
    """A document or figure cannot be typeset."""


def nearest_hint(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the closest known word, or lists them when none is close."""
    choices = sorted(known)
    close = get_close_matches(word, choices, n=1, cutoff=0.55)
    if close:
        return f"Did you mean '{close[0]}'?"
    return f"Choose from: {', '.join(choices)}." if choices else "There are none to choose from."
