"""What surrounds a value: labels, hedges, notes, directions and the marks that spreadsheets leave."""

import re
from typing import Literal, NamedTuple

from cribwright.answers.codes import Code
from cribwright.answers.reading.model import UnreadableError
from cribwright.answers.reading.numbers.lexicon import is_symbol

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?"
    r"|oct(?:ober)?|(?:nov|dec)(?:ember)?)"
)
_DATE_WITH_MONTH = re.compile(rf"\d{{1,4}}[-/ .]*{_MONTH}\b.*|{_MONTH}[-/ .]+\d.*", re.IGNORECASE)
_DATE = re.compile(
    r"\d{1,4}([-/])\d\d?\1\d{1,4}(?:[ T]\d.*)?|\d\d\.\d\d\.\d\d"
    r"|\d\d?\.\d\d?\.\d{4}|\d+:\d\d:\d\d.*|\d\d?:\d\d ?[ap]m|0\d[:/]\d+|\d+[:/]0\d",
    re.IGNORECASE,
)
_CELL_ERROR = re.compile(r"#+|#[A-Z/0_ ]+[!?]?|Err:\d+|(?:Err\w+|Fehler|Fout|Ошибка) ?:5\d\d")

_HEDGE = (
    r"approx(?:imately)?\b\.?|about\b|around\b|roughly\b|circa\b|ca?\.(?= ?\d)|ca\b|exactly\b|nearly\b"
    r"|i think\b|i g[eo]t\b|maybe\b|probably\b|so\b|therefore\b|hence\b|thus\b|equal to\b|it's\b"
    r"|(?:final )?ans(?:wer)?\b\.?"
)
_OPENING = re.compile(
    rf"(?:{_HEDGE}|=+>|-+>|[~≈=∴:→⇒,]|[Ø⌀](?= ?[\d.])|\(?(?:[a-h]|i{{1,3}}|iv|vi?)\)(?= ))\s*", re.IGNORECASE
)
_LABEL = re.compile(r"[^\W\d][\w' ()]*?(?::| (?:is|are|was|equals|of)(?= [^a-z]| ap| ab| ar| ro))\s*")
_LABEL_UNIT = re.compile(r"[^\W\d][\w' ]*?(?: ?\[([^\]]+)\]| \((?:in )?([^=:]+)\)|,? in ([^\s=:]+)) ?[=:≈]")
_OPERATION = re.compile(
    r"\b(?:half|third|quarter|fifth|tenth|root|sqrt|square|cube|log(?:arithm)?|ln|exp|inverse|reciprocal"
    r"|negative|opposite|multiple|excess|order|short|(?:arc)?(?:sine?|cos(?:ine)?|tan(?:gent)?))s? of\b",
    re.IGNORECASE,
)
_PRECISION = (
    r"(?:(?:rounded |correct )?to )?(?:\d\d?|one|two|three|four|five) ?"
    r"(?:s\.? ?f|d\.? ?p|sig(?:nificant|\.)? ?(?:fig(?:ure)?|digit)s?|dec(?:imal|\.)? ?places?|decimals)\.?"
    r"|to (?:the )?nearest \w+(?: number)?"
)
_REMARK = r"approx(?:imately)?\.?|roughly|rounded|exact(?:ly)?|ans(?:wer)?|i think|or so|ish|ac|dc|rms"
# Ticks, faces and the strokes that close a working. An arrow or a pointing hand may be a direction.
_FLOURISH = r"[.;,?!✓✔✅☺👍😀-🙏]+|//|[:;]-?\)"
_CLOSING = re.compile(
    rf"(?:,? ?[(\[](?:{_PRECISION}|{_REMARK})[)\]]|,? (?:{_PRECISION}|{_REMARK})|-?ish| ?(?:{_FLOURISH}))$",
    re.IGNORECASE,
)
_INNER_NOTE = re.compile(rf"(?<=\d) ?\((?:{_PRECISION}|{_REMARK})\)(?= )", re.IGNORECASE)
_DIRECTION = re.compile(
    r"(?:, ?)?\(?\b(?:(?:in|to the|acting) )?(?:(?P<tension>tensile|tension)|compressi(?:ve|on)"
    r"|hogging|sagging|(?:anti|counter)?[- ]?clockwise|[ac]?cw|(?:up|down|left|right)(?:wards?)?"
    r"|(?:in|out|for|back)wards?|north|south|east|west|lagging|leading"
    r"|loss|gain|increase|decrease|deceleration)\b\)?"
    r"|(?<=[a-z]) ?\((?:(?P<tie>T)|C)\)|[↑↓←↺↻]|→$",
    re.IGNORECASE,
)
_BOUND = re.compile(
    r"[<>≤≥≠]|!=|\b(?:not|never|isn't|than|least|most|between|either|under|over(?! ?\d+$)|up to)\b",
    re.IGNORECASE,
)
_SPREAD = re.compile(r"[±∓]|\+ ?/? ?-|\d ?\.{2,} ?\d|\d ?~ ?\d")
_LIST = re.compile(r"\d.*(?:[;&]|, |,[^\W\d]|\b(?:and|or)\b)")
_RESTATED = re.compile(r"(.*\d.*?)(?: \((?:or |i\.e\.,? )?([-+=≈~]? ?[\d.].*)\)|,? i\.e\.,? (.*))")
_SMALL_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


class Statement(NamedTuple):
    """A typed answer without its frame."""

    value: str
    restatements: tuple[str, ...]  # the same value again, if the candidate is consistent
    alternative: str  # what follows "or"
    direction: Literal["", "tension", "other"]
    label_unit: str  # what may be a unit in the label: F [kN] = 9.4


def several_values() -> UnreadableError:
    return UnreadableError(Code.SEVERAL_VALUES, "It gives a range, a bound or several values. Give one.")


def refuse_spreadsheet_damage(text: str, *, month_names: bool) -> None:
    """In a formula, `2mar` is a product."""
    if _CELL_ERROR.fullmatch(text):
        raise UnreadableError(Code.SPREADSHEET_DAMAGE, "It is a spreadsheet's error, not the text as typed.")
    if _DATE.fullmatch(text) or (month_names and _DATE_WITH_MONTH.fullmatch(text)):
        raise UnreadableError(
            Code.SPREADSHEET_DAMAGE, "It looks like a date or time, which a spreadsheet may have made of it."
        )


def with_plain_heading(text: str, caption: str) -> str:
    """In `Least depth = 4 mm`, the box's own caption is no bound."""
    heading = caption and re.match(rf"{re.escape(caption)} ?[=:≈] ?(?=[^<>\s])", text, re.IGNORECASE)
    return f"value = {text[heading.end() :]}" if heading else text


def equated(text: str) -> list[str]:
    """The sides of `F = m a = 9.4 kN`, each without its hedges. The last is the answer."""
    text = without_opening(text)
    if _BOUND.search(text.replace("=>", "").replace("->", "")) or _SPREAD.search(text):
        raise several_values()
    sides = [without_opening(side.strip()) for side in re.split(r"=>|->|[=≈⇒]+|~(?= ?-?\d)", text)]
    if any(_LIST.search(side) for side in sides[:-1]):
        raise several_values()
    return [*sides[:-1], without_closing(sides[-1])]


def without_closing(text: str) -> str:
    while closing := _CLOSING.search(text):
        text = text[: closing.start()]
    return text


def without_opening(text: str) -> str:
    while opening := _OPENING.match(text):
        if opening[0] == "," and text[1:2].isdigit():
            break
        text = text[opening.end() :]
    return text


def statement(text: str, caption: str) -> Statement:
    """Take a typed quantity out of its frame."""
    *earlier, value = equated(_INNER_NOTE.sub("", text))
    if operation := _OPERATION.search(value):
        raise UnreadableError(Code.MALFORMED, f"The words '{operation[0]}' change its value. Give the value.")
    if len(earlier) == 1 and re.fullmatch(r"[^\W\d]\w?(?:_\w+)?", value) and value not in ("pi", "π"):
        value = earlier.pop()  # 47.3 kN = F
    direction: Literal["", "tension", "other"] = ""
    if found := _DIRECTION.search(value):
        direction = "tension" if found["tension"] or found["tie"] else "other"
        value = f"{value[: found.start()]} {value[found.end() :]}".strip()
    if label := _LABEL.match(value):
        if _LIST.search(label[0]):
            raise several_values()
        value = value[label.end() :]
    value = _with_digits(_without_caption(equated(value)[-1], caption))
    if restated := _RESTATED.fullmatch(value):
        value = restated[1]
        earlier.append(without_opening(restated[2] or restated[3]))
    value, _, alternative = value.partition(" or ")
    headed = _LABEL_UNIT.match(text)
    label_unit = "".join(headed.groups("")) if headed else ""
    return Statement(value, tuple(earlier), alternative, direction, label_unit)


def _without_caption(text: str, caption: str) -> str:
    """Drop words that repeat the caption, as in `peak pressure 950 MPa` and `37% efficiency`."""
    words = {"the", *re.findall("[a-z]{3,}", caption.lower())}
    while (first := text.partition(" "))[2] and first[0].lower() in words:
        text = first[2]
    while (last := text.rpartition(" "))[0] and last[2].lower() in words and not is_symbol(last[2].lower()):
        text = last[0]
    return text


def _with_digits(text: str) -> str:
    text = re.sub(r"(?i)^(?:minus|negative) ?", "-", text)
    text = re.sub(r"^([-+]?)% ?([\d.,]+)$", r"\1\2%", text)  # as in Turkish
    text = re.sub(r"(?i)^(?:plus|positive) ?", "+", text)
    return re.sub(
        rf"(?i)^([-+]?)({'|'.join(_SMALL_NUMBERS)})\b(?!-)",
        lambda found: f"{found[1]}{_SMALL_NUMBERS.index(found[2].casefold())}",
        text,
        flags=re.ASCII,
    )
