"""Reading a typed answer. Nothing here sees a key, so a reading can be shown to the candidate."""

from collections.abc import Iterable, Iterator

from cribwright.answers.codes import Code
from cribwright.answers.reading.choices import read_choice
from cribwright.answers.reading.cleaning import clean, is_blank
from cribwright.answers.reading.formulae import read_formula
from cribwright.answers.reading.framing import refuse_spreadsheet_damage, with_plain_heading
from cribwright.answers.reading.model import Meaning, Meanings, Reading, UnreadableError
from cribwright.answers.reading.numbers.quantities import read_plain_quantity, read_quantity
from cribwright.answers.rules import DEFAULT_RULES, Rules
from cribwright.working.model.keys import Box

__all__ = ["LONGEST_ANSWER", "LONGEST_WRITTEN", "Reading", "read"]

LONGEST_ANSWER = 300
LONGEST_WRITTEN = 20_000

_REMEDIES = {
    Code.AMBIGUOUS_NUMBER: "Type the number without marks between its thousands, or with a power of ten.",
    Code.AMBIGUOUS_UNIT: "Use the unit that is printed beside the box.",
    Code.AMBIGUOUS_GROUPING: "Add brackets, and write ln or log10 for a logarithm.",
    Code.SIGN_IN_WORDS: "Give the direction as a sign.",
    Code.SEVERAL_VALUES: "Give one answer.",
}


def read(typed: str, box: Box, rules: Rules = DEFAULT_RULES, constants: Iterable[str] = ()) -> Reading:
    """Read the whole of a typed answer. `constants` are names that a formula may use beside the box's."""
    limit = LONGEST_WRITTEN if box.kind == "written" else LONGEST_ANSWER
    if len(typed) > limit:
        return Reading(
            typed, "unreadable", code=Code.BEYOND_LIMITS, message=f"It is longer than {limit} characters."
        )
    if is_blank(typed):
        return Reading(typed, "blank")
    if box.kind == "written":
        return Reading(typed, "read", (Meaning(typed.strip(), None),))
    try:
        meanings, slips = _meanings(typed, box, rules, constants)
    except UnreadableError as fault:
        return Reading(typed, "unreadable", code=fault.code, message=str(fault))
    if box.unit in ("%", "percent"):
        slips = [*slips, *_as_fractions(meanings)]
    if len(meanings) == 1 or len({meaning.value for meaning in meanings}) == 1:
        return Reading(typed, "read", tuple(meanings), tuple(slips))
    cause = next((meaning.cause for meaning in meanings if meaning.cause), Code.SEVERAL_VALUES)
    message = f"It can be read in more than one way. {_REMEDIES.get(cause, '')}".strip()
    return Reading(typed, "read", tuple(meanings), tuple(slips), cause, message)


def _as_fractions(meanings: list[Meaning]) -> Iterator[Meaning]:
    """A bare 0.075 beside a per cent sign may be the fraction, and mean 7.5%."""
    for meaning in meanings:
        if meaning.exact is not None and not meaning.has_unit:
            whole = 100 * meaning.exact
            yield meaning._replace(
                text=f"{float(whole):g}%", value=float(whole), exact=whole, cause=Code.AMBIGUOUS_UNIT
            )


def _meanings(typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
    if box.kind == "choice":
        return [read_choice(typed, box)], []
    is_numeric = box.kind == "numeric"
    text = clean(typed, may_have_unit=is_numeric)
    if is_numeric and (plain := read_plain_quantity(text, box, rules.decimal_comma)):
        return plain
    text = with_plain_heading(text, box.caption)
    refuse_spreadsheet_damage(text, month_names=is_numeric)
    if is_numeric:
        return read_quantity(text, box, rules.decimal_comma)
    return read_formula(text, (*box.variables, *constants), box, rules.decimal_comma)
