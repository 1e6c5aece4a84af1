"""A short word or phrase from an accepted list. What is on no list waits for the examiner."""

from collections.abc import Iterable, Mapping

from cribwright.answers.codes import Code
from cribwright.answers.kinds.base import CORRECT, Grade
from cribwright.answers.kinds.choice import Choice
from cribwright.answers.reading.choices import is_phrase
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.model import Meaning, Meanings, Reading
from cribwright.answers.rules import Rules
from cribwright.working.expr.nodes import Quantity
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value
from cribwright.working.run.ledger import Override


class Word(Choice):
    """A choice whose options are not shown: they are its key, the alternatives and the mistakes."""

    name = "word"
    control = "line"
    is_exportable = False

    def key_for(self, value: object, box: Box) -> None:
        return None

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        return [Meaning(clean(typed), clean(typed))], []

    def grade(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> Grade:
        named = _named(meaning.text, key, str(value))
        if len(named) != 1:
            return Grade(0, Code.UNLISTED_WORD)
        return CORRECT if named == [value] else Grade(0, Code.WRONG_VALUE)

    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        if grade.code == Code.UNLISTED_WORD:
            return "it is neither an accepted answer nor a known wrong one"
        return "an accepted answer" if grade.credit else "a known wrong answer"

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        """In the author's own spelling, which the later working may test for."""
        return (key.value,) if is_right else tuple(_named(reading.text, key)[:1])

    def probes(self, key: Key, step: Quantity | None) -> list[Override]:
        return [mistake.value for mistake in key.mistakes]

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        return ["a word or short phrase"]

    def export(self, key: Key, rules: Rules) -> None:
        return None


def _named(text: str, key: Key, *others: str) -> list[str]:
    """The listed phrases that the text may be. Of spellings that differ only in form, one is kept."""
    listed = dict.fromkeys(map(str, (*others, key.value, *key.also, *(x.value for x in key.mistakes))))
    if text in listed:
        return [text]
    named = [phrase for phrase in listed if is_phrase(text, phrase, key.box)]
    return named[:1] if set(named) <= {key.value, *key.also} else named
