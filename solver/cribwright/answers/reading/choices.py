"""Reading a typed choice: case, spacing and decoration are forgiven, but never a different word."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from cribwright.answers.codes import Code
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.model import Meaning, UnreadableError
from cribwright.working.model.keys import Box
from cribwright.working.units.parse import unit

# A sign or point that belongs to a number is kept, so that -1, 1, 1.5 and 15 all differ.
_WORD = re.compile(r"(?:(?<![\w])-)?(?:\d+(?:[.,]\d+)?|(?<!\w)\.\d+)|[^\W\d_]+|[<>≤≥≠=+*/^%°]")
_FILLER = {"the", "a", "an", "it", "is", "use", "choose", "select", "option", "answer", "ans", "bearing", "="}
_NEGATIONS = {"no", "not", "non", "never", "neither", "nor", "or", "and", "both", "except"}
_PARTICLES = {"the", "it", "at"}
_SAME_SENSE = ({"y", "yes", "t", "true"}, {"n", "no", "f", "false"})


def read_choice(typed: str, box: Box) -> Meaning:
    """The one option that the text names. The strictest likeness that finds any option decides."""
    likenesses: tuple[Callable[[str], str], ...] = (
        str.strip,
        lambda text: clean(text).replace(" ", ""),
        lambda text: clean(text).replace(" ", "").casefold(),
        lambda text: "".join(_words(text)),
    )
    for form in likenesses:
        wanted = form(typed)
        if named := [option for option in box.options if wanted and form(option) == wanted]:
            break
    else:
        words = _words(typed)
        named = _named_in_phrase(words, box) or _named_in_short(words, box)
    if len(named) == 1:
        return Meaning(named[0], named[0])
    raise UnreadableError(Code.UNKNOWN_OPTION, f"It does not name one of: {'; '.join(box.options)}.")


def read_choices(typed: str, box: Box) -> tuple[str, ...]:
    """The options that a list names, in the box's order. Semicolons part them, or else commas or spaces."""
    for separator in (r"[;\n]", r"[;,&\n]|\band\b", r"[;,&\s]|\band\b"):
        pieces = [piece for piece in re.split(separator, typed) if piece.strip()]
        try:
            named = {read_choice(piece, box).text for piece in pieces}
        except UnreadableError:
            continue
        if named:
            return tuple(option for option in box.options if option in named)
    raise UnreadableError(Code.UNKNOWN_OPTION, f"It does not name some of: {'; '.join(box.options)}.")


def is_phrase(typed: str, phrase: str, box: Box) -> bool:
    """Whether it is that phrase, but for case, spacing, punctuation and words that add nothing."""
    words, wanted = _words(re.sub(r"(?i)^it['’]s ", "", typed)), _words(phrase)
    if len("".join(wanted)) <= 2 and not all(map(str.isdigit, wanted)):  # Co is not CO
        return clean(typed).rstrip(".") == phrase or (
            len(words) == 1 and phrase.islower() and words == wanted
        )
    # A caption such as "Laminar or turbulent" holds rival answers, so its words are not idle.
    caption = "" if "".join(wanted) in "".join(_words(box.caption)) or " or " in box.caption else box.caption
    return "?" not in typed and bool(
        _named_in_phrase(words, replace(box, caption=caption, options=(phrase,)))
    )


def _words(text: str) -> list[str]:
    return [_plain_number(word) for word in _WORD.findall(clean(text).casefold())]


def _plain_number(word: str) -> str:
    """1.50 and 1,5 are 1.5, and a spreadsheet's 6309.0 is 6309."""
    if not re.fullmatch(r"-?\d*(?:\.\d+|,\d\d?)", word):
        return word
    return f"{Decimal(word.replace(',', '.')):f}".rstrip("0").rstrip(".")


def _named_in_phrase(words: list[str], box: Box) -> list[str]:
    """Options that stand among words which add nothing: `use the 6309 bearing`."""
    around = _words(f"{box.caption} {unit(box.unit).plain}")
    idle = (_FILLER | {word for word in around if word.isalpha()}) - _NEGATIONS
    idle -= {"".join(_words(option)) for option in box.options}
    start = next((index for index, word in enumerate(words) if word not in idle), len(words))
    end = len(words) - next((index for index, word in enumerate(reversed(words)) if word not in idle), 0)
    # An option may itself start or end with an idle word.
    phrases = {
        "".join(words[first:last]) for first in range(start + 1) for last in range(end, len(words) + 1)
    }
    return [option for option in box.options if "".join(_words(option)) in phrases - {""}]


def _named_in_short(words: list[str], box: Box) -> list[str]:
    """Options named by the words that set them apart: `across` for `across the rail`, and `y` for `yes`."""
    options = {option: _words(option) for option in box.options}
    for sense in _SAME_SENSE:
        if len(words) == 1 and words[0] in sense:
            return [option for option in options if len(option) > 1 and option.casefold() in sense]
    shared = {word for own in options.values() for word in own if all(word in o for o in options.values())}
    idle = ({word for word in shared if word.isalpha()} - _NEGATIONS) | _PARTICLES

    def telling(said: list[str]) -> list[str]:
        return [word for word in said if word not in idle]

    return [option for option, own in options.items() if telling(words) and telling(own) == telling(words)]
