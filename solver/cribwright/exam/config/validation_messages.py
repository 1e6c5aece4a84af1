"""Pydantic's findings about an exam file, put as sentences with their lines."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from cribwright.errors import nearest_hint
from cribwright.exam.config.model import Exam, HouseStyle, Marking, Online, QuestionEntry, TomlSection
from cribwright.exam.config.toml_text import TomlText

_TABLES: dict[str, type[TomlSection]] = {
    "": Exam,
    "question": QuestionEntry,
    "marking": Marking,
    "style": HouseStyle,
    "online": Online,
}
_KEYS = {
    heading: [field.alias or name for name, field in table.model_fields.items()]
    for heading, table in _TABLES.items()
}
_HOMES = {
    "": "at the top of the file, before any line in square brackets",
    "question": "under a [[question]]",
}
_REQUIREMENTS = {
    "string_type": "must be text in quotes",
    "string_too_short": "must not be empty",
    "too_short": "must not be empty",
    "bool_type": "must be true or false, without quotes",
    "int_type": "must be a whole number, without quotes",
    "float_type": "must be a number, without quotes",
    "tuple_type": 'must be a list, such as ["first", "second"]',
    "dict_type": "must be a table, such as { name = 30 }",
    "model_type": "must be a table: a heading in square brackets, with its keys below",
}
_MISSING = {
    "title": 'the exam has no title. Add a line such as title = "Machine Design" at the top.',
    "question": 'the exam has no questions. Add the line [[question]], with problem = "…" below it.',
}
_MOST_SHOWN = 10


def validation_messages(error: ValidationError, file: TomlText) -> str:
    """One line for each fault."""
    faults = error.errors()
    # A misspelt key also goes missing, and a list whose items all fail is also too short.
    echoes = {fault["loc"][:length] for fault in faults for length in range(len(fault["loc"]))}
    unknown = [fault for fault in faults if fault["type"] == "extra_forbidden"]
    shown = unknown or [fault for fault in faults if fault["loc"] not in echoes]
    return "\n".join(f"{file.place(fault['loc'])}: {_sentence(fault)}" for fault in shown[:_MOST_SHOWN])


def _sentence(fault: Mapping[str, Any]) -> str:
    address = fault["loc"]
    key = next(part for part in reversed(address) if isinstance(part, str))
    if fault["type"] == "extra_forbidden":
        return _unknown(key, address[0] if len(address) > 1 else "")
    if fault["type"] == "missing":
        return _MISSING[key]
    if address == ("question",):
        return "start each question with the line [[question]], in double brackets."
    subject = f"question {address[1] + 1}" if address[0] == "question" and len(address) == 2 else f"'{key}'"
    requirement = _REQUIREMENTS.get(fault["type"]) or (
        fault["msg"].removeprefix("Value error, ").replace("Input should", "must")
    )
    return f"{subject} {requirement}" + ("" if requirement.endswith((".", "?")) else ".")


def _unknown(key: str, heading: str) -> str:
    for other, keys in _KEYS.items():
        if key in keys:
            return f"'{key}' belongs {_HOMES.get(other, f'under [{other}]')}. Move it there."
    return f"'{key}' is not a known key. {nearest_hint(key.lower(), _KEYS[heading])}"
