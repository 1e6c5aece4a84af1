"""A key's formula, from the notation that candidates type into LaTeX. It is parsed, never evaluated."""

import re
from collections.abc import Mapping

from cribwright.answers.reading.formula_tree import written
from cribwright.answers.reading.model import UnreadableError
from cribwright.answers.reading.parser import parse
from cribwright.answers.reading.tokens import IMAGINARY, NUMERAL
from cribwright.latex.symbols import ACCENTS, SYMBOLS
from cribwright.working.expr.nodes import constant
from cribwright.working.expr.to_latex import Printer
from cribwright.working.expr.typed_tree import to_expr
from cribwright.working.units.number_format import FIGURES, round_figures

_RAISED = {"star": "^{*}", "prime": "'"}
_LONGEST = 400  # characters, which also bounds the nesting


def name_latex(name: str) -> str:
    r"""`omega_s` is `\omega_{s}`, `p_bar` is `\bar{p}` and `E_star` is `E^{*}`."""
    base, *suffixes = re.sub(r"^([^\W\d_]+)(\d+)$", r"\1_\2", name).split("_")
    latex, below, above = _word(base), [], ""
    for suffix in suffixes:
        if suffix in _RAISED:
            above += _RAISED[suffix]
        elif suffix in ACCENTS:
            latex = rf"\{suffix}{{{latex}}}"
        else:
            below.append(_word(suffix))
    return latex + (f"_{{{','.join(below)}}}" if below else "") + above


def is_spelt_out(name: str) -> bool:
    """Whether the name has a word for a mark, which a candidate could not be expected to guess."""
    return any(suffix in _RAISED or suffix in ACCENTS for suffix in name.split("_")[1:])


def _word(word: str) -> str:
    if word in SYMBOLS and SYMBOLS[word].role == "letter":
        return rf"\{word} "
    return word if len(word) == 1 else rf"\mathrm{{{word}}}"


def formula_latex(text: str, symbols: Mapping[str, str] | None = None) -> str | None:
    """None if the text is not a formula in the notation that keys use. `symbols` is LaTeX by name."""
    if len(text) > _LONGEST or not re.fullmatch(r"[A-Za-z0-9_ .+*/^()-]+", text):
        return None
    text = text.replace("**", "^")
    names = tuple(dict.fromkeys(re.findall(r"(?<![\w.])[A-Za-z]\w*+(?!\()", text)))
    if "j" not in (symbols or {}):
        names = tuple(IMAGINARY if name == "j" else name for name in names)
    short = re.sub(
        rf"(?<![\w.]){NUMERAL}", lambda number: repr(round_figures(float(number[0]), FIGURES)), text
    )
    try:
        tree = parse(short, names)[0][0]
    except UnreadableError:
        return None
    if written(tree).count("*") != text.count("*"):  # a key's notation shows every times sign
        return None
    leaves = {name: constant((symbols or {}).get(name) or name_latex(name), 1) for name in names}
    return Printer().print(to_expr(tree, leaves)).latex
