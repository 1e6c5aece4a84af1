"""From the boxes that a run asked for to the keys that they are marked against."""

from dataclasses import replace

from cribwright.answers.kinds import kind_of
from cribwright.variants.tolerances import Assessment
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.model.keys import Box, Key
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Ledger
from cribwright.working.run.placeholders import Placeholders


def box_of(asked: Asked, placeholders: Placeholders) -> Box:
    neighbours = asked.neighbours
    place = asked.part if len(neighbours) == 1 else f"{asked.part}.{neighbours.index(asked.name) + 1}"
    step = asked.quantity
    placeholders.in_question = True
    return Box(
        asked.name,
        asked.kind,
        asked.marks,
        asked.part,
        place,
        placeholders.fill(asked.caption),
        step.symbol if step is not None else "",
        step.unit.text if step is not None and kind_of(asked).is_measured else "",
        asked.options,
        tuple(typed_name(variable.symbol) or "" for variable in asked.variables),
        asked.sketch,
        tuple(variable.symbol for variable in asked.variables),
        asked.form,
        asked.shape,
        asked.arbitrary,
    )


def key_of(asked: Asked, ledger: Ledger, assessment: Assessment, number: int = 1) -> Key:
    placeholders = ledger.placeholders(number)
    box = box_of(asked, placeholders)
    placeholders.in_question = False
    key = kind_of(box).key(asked, box, assessment.allowance(asked.name))
    return replace(
        key,
        mistakes=tuple(replace(x, advice=placeholders.fill(x.advice)) for x in key.mistakes),
        scheme=tuple(replace(x, text=placeholders.fill(x.text)) for x in key.scheme),
    )
