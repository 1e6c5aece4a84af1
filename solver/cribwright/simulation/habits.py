"""The ways in which a simulated candidate types an answer. All keep to the exam's rules."""

from dataclasses import replace
from random import Random

from cribwright.answers.kinds import kind_of
from cribwright.answers.rules import Rules, required_figures, requires_unit
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value
from cribwright.working.units.number_format import round_figures
from cribwright.working.units.parse import unit

# Other ways of writing a box's unit, each with how many of it make one of the box's.
_OTHER_UNITS: dict[str, tuple[tuple[str, float], ...]] = {
    "N": (("kN", 1e-3), ("newtons", 1)),
    "kN": (("N", 1e3),),
    "N m": (("Nm", 1), ("N.m", 1), ("kN m", 1e-3)),
    "kN/m": (("N/mm", 1), ("N/m", 1e3)),
    "MPa": (("GPa", 1e-3), ("N/mm^2", 1)),
    "m": (("mm", 1e3),),
    "mm": (("m", 1e-3),),
    "um": (("microns", 1), ("mm", 1e-3), ("m", 1e-6)),
    "m/s": (("m s^-1", 1),),
    "mm^2/s": (("cSt", 1), ("mm2/s", 1)),
    "W": (("kW", 1e-3), ("watts", 1)),
    "kW": (("W", 1e3),),
    "Mrev": (("million revs", 1),),
}


def typed(value: Value, key: Key, rules: Rules, chance: Random) -> str:
    """`value` is a number in the box's unit, several numbers, an option, a word or a formula."""
    kind = kind_of(key.box)
    if kind.is_measured and kind.control != "number":
        return _several_numbers(value, key, rules, chance)
    if key.box.options and isinstance(value, str):
        option = str(value)
        is_unique = [x.lower() for x in key.box.options].count(option.lower()) == 1
        return option.lower() if is_unique and chance.random() < 0.3 else option
    if isinstance(value, str) and kind.is_formula:
        value = kind.text(value, key.box, 4)
        formula = value.replace("*", " ") if chance.random() < 0.3 and "/" not in value else value
        return formula.replace(".", ",") if rules.decimal_comma else formula
    if not isinstance(value, float | int):
        return kind.text(value, key.box, 4)
    written, scale = _unit(key, rules, chance)
    number = _number(value * scale, key, rules, chance)
    return f"{number} {written}".strip()


def _several_numbers(value: Value, key: Key, rules: Rules, chance: Random) -> str:
    """A complex number goes in either form, whichever the crib has."""
    box = key.box
    if isinstance(value, complex):
        box = replace(box, form=chance.choice(("", "polar")))
    if required_figures(key, rules) or rules.decimal_comma or key.rel_tol < 0.01:
        return kind_of(box).earning_text(replace(key, box=box, value=value), rules)
    text = kind_of(box).text(value, box, chance.choice((3, 4, 4)))
    return text.replace("∠", "<") if chance.random() < 0.3 else text


def _unit(key: Key, rules: Rules, chance: Random) -> tuple[str, float]:
    text, plain = key.box.unit, unit(key.box.unit).plain
    ways: list[tuple[str, float]] = [(text if plain[:1].isdigit() else plain, 1), (text, 1)]
    if not requires_unit(key, rules):
        ways += [("", 1)] * 3
    return chance.choice([*ways, *_OTHER_UNITS.get(text, ())])


def _number(value: float, key: Key, rules: Rules, chance: Random) -> str:
    demanded = key.significant_figures or rules.significant_figures
    figures = demanded or (chance.choice((3, 3, 4)) if key.rel_tol >= 0.01 else 9)
    value = round_figures(value, figures)
    if not demanded and (not value or 1e-3 <= abs(value) < 1e5):
        text = f"{value:.9g}"
    else:
        digits, power = f"{value:.{figures - 1}e}".split("e")
        text = digits + chance.choice(("e", " x 10^", "*10^")) + str(int(power))
    return text.replace(".", ",") if rules.decimal_comma else text
