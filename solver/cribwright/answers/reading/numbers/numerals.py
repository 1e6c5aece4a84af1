"""The many ways to write a number: decimal marks, groups of digits, powers of ten and mixed fractions."""

import re
from typing import NamedTuple

from cribwright.answers.codes import Code
from cribwright.answers.reading.model import UnreadableError

_SPACED_GROUPS = re.compile(r"(?<![\w.,^/])(?<!\^[-(])[1-9]\d{0,2}(?:[ '_]\d{3})+(?![\d/])")
_SPACED_PLACES = re.compile(r"(?<=\d[.,])\d{3}(?: \d{3})*(?: \d{1,3})(?![\d/^.,])")
_MARKED = re.compile(r"(?<![^\W\d])(?<![\d.,])[.,]?\d+(?:[.,]\d+)*")
_GROUPS = r"[1-9]\d{0,2}(?:#\d{3})+|[1-9]\d?(?:#\d\d)+#\d{3}"  # in threes, or as in India
_MIXED = re.compile(r"(?<![\w.,^/])(?<!\^[-(])(\d+)(?: and | |-)(\d+) ?/ ?(\d+)(?![\d.,^])")
_SPACED_EXPONENT = re.compile(r"(?<=[\d.]) ?[eE] ?(?:([-+]?) ?(\d+)|\(([-+]?\d+)\))")
_TIMES_TEN = re.compile(r"(?<=[\d.)])(?: ?(?:[xX*·]|times) ?| )(?=10 ?(?:\^|\*\*))")
_RAISED_POINT = re.compile(r"(?<![\d.^])(\d+)·(\d+)(?![\d.])")

# What was typed, and the power of ten that may have been meant
_LOST_POWERS = (
    (re.compile(r"(?:(?<=[\d.]) ?[xX*·] ?|^)10 ?(-? ?\d{1,2})(?![\d.^])"), r"*10^(\1)"),
    (re.compile(r"(?<=[\d.]) ?[xX*·] ?10(?:[eE]|\()([-+]?\d+)\)?"), r"*10^(\1)"),
    (re.compile(r"(?<=\.\d)(\d*) ?(?:\^|exp|EXP|(?=\+)) ?\(?([-+]?\d+)\)?"), r"\1*10^(\2)"),
    (re.compile(r"(?<=[\d.]) ?[xX*·]? ?[eE]\^\(?([-+]?\d+)\)?"), r"*10^(\1)"),
)


class Spelling(NamedTuple):
    """A text whose numbers have a decimal point and no other marks."""

    text: str
    cause: Code | None = None
    is_slip: bool = False


def spellings(text: str, decimal_comma: bool | None) -> list[Spelling]:
    """Each way to understand the numbers in a typed quantity."""
    text = _SPACED_GROUPS.sub(lambda found: re.sub(r"\D", "", found[0]), text)
    text = _SPACED_PLACES.sub(lambda found: found[0].replace(" ", ""), text)
    text = _SPACED_EXPONENT.sub(lambda found: "e" + "".join(filter(None, found.groups())), text)
    text = _TIMES_TEN.sub("*", _MIXED.sub(_mixed_number, text))
    found = []
    for marked in decimal_spellings(text, decimal_comma):
        pointed = _RAISED_POINT.sub(r"\1.\2", marked.text, count=1)
        found.append(marked._replace(text=pointed))
        for pattern, power in _LOST_POWERS:
            meant = pattern.sub(power, marked.text, count=1)
            # A bare 105 is only a number, but 10-3 may be a power.
            if meant != marked.text and not re.match(r"10\d+(?!.*10)", marked.text):
                found.append(Spelling(meant.removeprefix("*"), Code.LOST_POWER, is_slip=True))
    return found


def _mixed_number(found: re.Match[str]) -> str:
    return f"({found[1]}+{found[2]}/{found[3]})" if 0 < int(found[2]) < int(found[3]) else found[0]


def decimal_spellings(text: str, decimal_comma: bool | None) -> list[Spelling]:
    """Resolve points and commas. One writer has one habit, so the whole text goes the same way."""
    usual = _MARKED.sub(lambda found: _numeral(found[0], decimal_comma, grouped=False), text)
    other = _MARKED.sub(lambda found: _numeral(found[0], decimal_comma, grouped=True), text)
    if usual == other:
        return [Spelling(usual)]
    is_slip = "," not in text or decimal_comma is not None
    return [Spelling(usual, Code.AMBIGUOUS_NUMBER), Spelling(other, Code.AMBIGUOUS_NUMBER, is_slip)]


def may_be_grouped(numeral: str, decimal_comma: bool | None) -> bool:
    """Whether a lone point may part the thousands. With no locale, only a last zero hints so: 58.200."""
    if numeral[-4:-3] != "." or not (decimal_comma or (decimal_comma is None and numeral[-1] == "0")):
        return False
    return _is_grouped(numeral.lstrip("+-"), ".")


def _is_grouped(digits: str, mark: str) -> bool:
    return bool(re.fullmatch(_GROUPS.replace("#", re.escape(mark)), digits))


def _numeral(run: str, decimal_comma: bool | None, *, grouped: bool) -> str:
    """`grouped` picks the reading of a lone mark that is followed by three digits."""
    marks = re.findall("[.,]", run)
    if not marks:
        return run
    if _is_grouped(run, marks[0]):
        if len(marks) > 1:
            is_group = True
        elif marks == [","]:
            is_group = grouped if decimal_comma is None else not decimal_comma
        else:
            is_group = grouped and may_be_grouped(run, decimal_comma)
        return run.replace(marks[0], "" if is_group else ".")
    whole, mark, places = run.rpartition(marks[-1])
    if len(marks) > 1 and (mark == marks[0] or not _is_grouped(whole, marks[0])):
        raise UnreadableError(Code.MALFORMED, f"The points or commas in '{run}' do not make one number.")
    if marks == [","] and decimal_comma is False:
        raise UnreadableError(Code.MALFORMED, f"'{run}' has a comma, but this exam uses a decimal point.")
    return f"{re.sub('[.,]', '', whole)}.{places}"


def significant_figures(numeral: str) -> range:
    """The counts of figures that a numeral may be claiming: 3, 4 or 5 for 47300."""
    mantissa = numeral.lower().partition("e")[0]
    digits = mantissa.replace(".", "").lstrip("+-0")
    if not digits:
        return range(1, 100)
    return range(len(digits if "." in mantissa else digits.rstrip("0")), len(digits) + 1)
