"""The gaps of Moodle's embedded-answers (cloze) questions."""

import html
import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from cribwright.answers.accepted_ranges import AcceptedRange
from cribwright.answers.kinds import kind_of
from cribwright.answers.kinds.base import NumberGap, OptionGap
from cribwright.answers.rules import Rules
from cribwright.render.document import plain
from cribwright.render.engines.html.fragments import platform_text
from cribwright.render.markdown import markdown_to_plain
from cribwright.working.model.keys import Key

# Moodle looks for {2:TYPE:…} when it imports, and for {#2} when it displays.
_LIKE_A_GAP = re.compile(r"\{(?=[0-9]*:|#)")
_LEAST_FIGURES = 6  # Moodle sizes a field to its answer, so a short one would be a hint
_MARGIN_FIGURES = 4
_FINEST_MARK = 1000
# The first answer that fits counts, so nothing reaches the second, which Moodle insists on.
# Its length makes the field as wide as Moodle allows.
_FOR_THE_EXAMINER = (
    "%0%*#The examiner marks this answer. It counts as zero until then."
    "~=See the worked solution, which follows the question when you review it"
)


def defused(markup: str) -> str:
    """HTML that reads the same in a browser, but in which Moodle finds no gap."""
    return _LIKE_A_GAP.sub("&#123;", markup)


def weight_per_mark(marks: Iterable[float]) -> int:
    """The least factor that makes every mark a whole number, as a gap's weight must be."""
    return math.lcm(*(Fraction(mark).limit_denominator(_FINEST_MARK).denominator for mark in marks))


def gap(key: Key, rules: Rules, per_mark: int) -> str:
    match kind_of(key.box).export(key, rules):
        case NumberGap(ranges):
            kind, answers = "NUMERICAL", "~".join(map(_number, ranges))
        case OptionGap(right, several=True):
            kind, answers = "MULTIRESPONSE", "~".join(_ticks(right, key.box.options))
        case OptionGap():
            kind, answers = "MULTICHOICE_V", "~".join(_option(option, key) for option in key.box.options)
        case None:
            kind, answers = "SHORTANSWER", _FOR_THE_EXAMINER
    return f"{{{round(key.box.marks * per_mark)}:{kind}:{answers}}}"


def _number(span: AcceptedRange) -> str:
    if span.margin:
        span = span.to_place(span.margin.adjusted() - _MARGIN_FIGURES + 1)
    limits = f"{_written(span.centre, _LEAST_FIGURES)}:{_written(span.margin, 1)}"
    return _answer(limits, span.credit, [span.advice])


def _written(number: Decimal, least_figures: int) -> str:
    number = number.normalize() or Decimal(0)
    figures = max(least_figures, len(number.as_tuple().digits))
    if -5 < number.adjusted() < 7:
        return f"{number:.{max(0, figures - 1 - number.adjusted())}f}"
    return f"{number:.{figures - 1}e}"


def _option(option: str, key: Key) -> str:
    if option in (key.value, *key.also):
        return _answer(_escaped(option), 1, [])
    mistakes = [mistake for mistake in key.mistakes if mistake.value == option]
    marks = max((mistake.marks for mistake in mistakes), default=0)
    return _answer(_escaped(option), marks and marks / key.box.marks, [slip.advice for slip in mistakes])


def _ticks(right: Sequence[str], options: Sequence[str]) -> list[str]:
    """Moodle shares the marks among the right options, and takes each wrong one's loss as it is given."""
    loss = -1 / max(1, len(options) - len(right))
    return [_answer(_escaped(option), 1 if option in right else loss, []) for option in options]


def _answer(text: str, credit: float, advice: Sequence[str]) -> str:
    # Feedback appears in a pop-up, after MathJax has set the page, so its maths is written in Unicode.
    feedback = _escaped(" ".join(map(markdown_to_plain, advice)))
    share = "=" if credit >= 1 else f"%{round(100 * credit, 5):g}%"
    return share + text + (f"#{feedback}" if feedback else "")


def _escaped(text: str) -> str:
    """Moodle decodes entities once, then drops the backslash before } and #, and shows the rest as HTML."""
    markup = platform_text(plain(" ".join(text.split()))).replace("~", "&#126;").replace("\\", "&#92;")
    return html.escape(markup, quote=False).replace("}", r"\}").replace("#", r"\#")
