"""Reading a typed choice: case, spacing and decoration are forgiven, but never a different word."""

import re
from collections.abc import Callable
from decimal import Decimal

from cribwright.marker.codes import Code
from cribwright.marker.reading.cleaning import clean
from cribwright.marker.reading.model import Meaning, UnreadableError
from cribwright.working.keys import Box
from cribwright.working.units import unit

# A sign or point that belongs to a number is kept, so that -1, 1, 1.5 and 15 all differ.
_WORD = re.compile(r"(?:(?<![\w])-)?(?:\d+(?:[.,]\d+)?|(?<!\w)\.\d+)|[^\W\d_]+|[<>≤≥≠=+*/^%°]")
_FILLER = {"the", "a", "an", "it", "is", "use", "choose", "select", "option", "answer", "ans", "bearing", "="}
_NEGATIONS = {"no", "not", "non", "never", "neither", "nor", "or", "and", "both", "except"}
_SHORT = {"y": "yes", "n": "no", "t": "true", "f": "false"}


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
        named = _named_in_phrase(_words(typed), box)
    if len(named) == 1:
        return Meaning(named[0], named[0])
    raise UnreadableError(Code.UNKNOWN_OPTION, f"It does not name one of: {'; '.join(box.options)}.")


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
    phrases |= {_SHORT[phrase] for phrase in phrases if phrase in _SHORT}
    return [option for option in box.options if "".join(_words(option)) in phrases - {""}]
