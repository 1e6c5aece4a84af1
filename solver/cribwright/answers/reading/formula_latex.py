"""A key's formula, from the notation that candidates type into LaTeX. It is parsed, never evaluated."""

import ast
import re
from collections.abc import Mapping

from cribwright.latex.symbols import ACCENTS, SYMBOLS

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_RAISED = {"star": "^{*}", "prime": "'"}
_FUNCTIONS = {"asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan", "log10": r"\log_{10}"} | {
    name: f"\\{name}" for name in ("sin", "cos", "tan", "exp", "ln")
}
_AS_WRITTEN = "$"  # starts a name that is LaTeX already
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
    # The prefix lets a variable be called lambda.
    python = re.sub(r"(?<![\w.])(?=[A-Za-z])", "_", text).replace("^", "**").strip()
    try:
        tree = ast.parse(python, mode="eval").body
        for node in ast.walk(tree):
            if isinstance(node, ast.Name) and symbols and node.id[1:] in symbols:
                node.id = _AS_WRITTEN + symbols[node.id[1:]]
        return _write(tree)[0]
    except (SyntaxError, ValueError, RecursionError):
        return None


def _within(node: ast.expr, binding: int) -> str:
    latex, own = _write(node)
    return latex if own >= binding else rf"\left({latex}\right)"


def _write(node: ast.expr) -> tuple[str, int]:
    """LaTeX, and how tightly it binds."""
    match node:
        case ast.Name(name):
            latex = f"{name[1:]} " if name.startswith(_AS_WRITTEN) else name_latex(name[1:])
            return latex, _POWER if "^" in latex else _ATOM
        case ast.Constant(int() | float() as number):
            digits, _, power = f"{number:.4g}".partition("e")
            return (rf"{digits} \times 10^{{{int(power)}}}", _PRODUCT) if power else (digits, _ATOM)
        case ast.UnaryOp(ast.USub(), operand):
            return "-" + _within(operand, _PRODUCT), _SUM
        case ast.BinOp(left, ast.Add() | ast.Sub() as operation, right):
            sign = " + " if isinstance(operation, ast.Add) else " - "
            return _write(left)[0] + sign + _within(right, _PRODUCT), _SUM
        case ast.BinOp(ast.UnaryOp(ast.USub(), left), ast.Mult() | ast.Div() as operator, right):
            return _write(ast.UnaryOp(ast.USub(), ast.BinOp(left, operator, right)))
        case ast.BinOp(left, ast.Mult(), right):
            factor = _within(right, _PRODUCT)
            sign = r" \times " if factor[0].isdigit() or factor.startswith(r"\frac") else r"\,"
            return _within(left, _PRODUCT) + sign + factor, _PRODUCT
        case ast.BinOp(left, ast.Div(), right):
            return rf"\frac{{{_write(left)[0]}}}{{{_write(right)[0]}}}", _PRODUCT
        case ast.BinOp(left, ast.Pow(), right):
            return f"{_within(left, _ATOM)}^{{{_write(right)[0]}}}", _POWER
        case ast.Call(ast.Name("_sqrt"), [argument]):
            return rf"\sqrt{{{_write(argument)[0]}}}", _POWER
        case ast.Call(ast.Name("_abs"), [argument]):
            return rf"\left|{_write(argument)[0]}\right|", _ATOM
        case ast.Call(ast.Name(name), [argument]) if name[1:] in _FUNCTIONS:
            return rf"{_FUNCTIONS[name[1:]]}\left({_write(argument)[0]}\right)", _POWER
    raise ValueError("not part of the notation")
