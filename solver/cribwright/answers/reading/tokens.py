"""Split a typed expression into numbers, names, functions and operators."""

import re
import unicodedata
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from cribwright.answers.codes import Code
from cribwright.answers.reading.model import UnreadableError
from cribwright.working.expr.operations import FUNCTIONS, INVERSES

NUMERAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"

IMAGINARY = "√-1"  # among the names, it lets i and j be the imaginary unit unless they are names too

_GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_GREEK |= {name.capitalize(): letter.upper() for name, letter in _GREEK.items()}
_FUNCTION_NAMES = {typed: name for name, row in FUNCTIONS.items() for typed in row.typed.split()}
_FUNCTION_NAMES["log"] = "log"  # the parser reads it both as ln and as log10
_FUNCTION_NAMES["log_"] = "log_"  # its base follows
_PIECE = re.compile(
    rf"(?P<space>\s*)(?:(?P<number>{NUMERAL})|(?P<word>[^\W\d](?:\w|(?<=\d)\.(?=\d))*'*)|(?P<mark>\*\*|\S))"
)
_MARKS = {"**": "^", "·": "*", ".": "*", "[": "(", "]": ")"} | {mark: mark for mark in "+-*/^()|°"}
_ACCENTS = {0x302: "_hat ", 0x304: "_bar ", 0x305: "_bar ", 0x307: "_dot ", 0x308: "_ddot "}
_LEADING_J = re.compile(
    r"(?<![^\W\d])(?<!_)([ij])(?:(?<![\w)].) )?((?>\d*[.,]?\d+(?:[eE][-+]?\d+)?°?))(?! ?(?:\^|\*\*))"
)
_PRIMES = {"prime": ["'"], "dot": ["'"], "prime_prime": ["''"], "ddot": ["''", "dotdot"]}
_TIMES = re.compile(r"(?<=[\w)] )[xX](?= [\w(√.])|(?<=\d) ?[xX] ?(?=\d)")


class Token(NamedTuple):
    kind: str  # number, name, function, pi, e, j, or the operator or bracket itself
    text: str
    spaced: bool = False  # whether a space comes before it


def tokenise(text: str, names: tuple[str, ...]) -> list[Token]:
    """`names` are the variables that it may use. Run-together names are parted: `mV` is m and V."""
    if "x" not in names and "X" not in names:
        text = _TIMES.sub("*", text)
    if IMAGINARY in names:
        text = with_trailing_j(text, names)
    text = re.sub(r"_\((\w+)\)", r"_\1 ", _with_stars_named(_with_accents_named(text), names))
    tokens: list[Token] = []
    for piece in _PIECE.finditer(text):
        if piece["number"]:
            found = [Token("number", piece["number"])]
        elif piece["word"]:
            found = _split_word(piece["word"], text[piece.end() :].lstrip(), names)
        elif piece["mark"] in "√∛":
            found = [Token("function", "sqrt" if piece["mark"] == "√" else "cbrt")]
        elif piece["mark"] in _MARKS:
            found = [Token(_MARKS[piece["mark"]], piece["mark"])]
        else:
            raise UnreadableError(Code.MALFORMED, f"'{piece['mark']}' has no place in it.")
        tokens += [found[0]._replace(spaced=bool(piece["space"])), *found[1:]]
    return tokens


def with_trailing_j(text: str, names: tuple[str, ...] = ()) -> str:
    """`j4` as `(4 j)`, which keeps it whole under a slash or in an exponent. `i1` may be a current."""
    taken = {name[0] for name in names if re.fullmatch(r"[ij](?:_?\d+)?", name)}
    return _LEADING_J.sub(lambda found: found[0] if found[1] in taken else f"({found[2]} {found[1]})", text)


def _with_accents_named(text: str) -> str:
    """Spell a letter under a bar, dot or hat as `p_bar`."""
    return text if text.isascii() else unicodedata.normalize("NFD", text).translate(_ACCENTS)


def _with_stars_named(text: str, names: tuple[str, ...]) -> str:
    """Spell `E*` as `E_star`, except where the star may be a times sign."""
    for base in (name.removesuffix("_star") for name in names if name.endswith("_star")):
        plain_star = r"\*(?=\s*(?:[)/^+=]|$)|\s+[-*]|\*\*)" if base in names else r"\*(?!\*\s*\d)"
        letters = "|".join(map(re.escape, _forms(base)))
        text = re.sub(rf"(?:{letters})\^\(\* ?(?=-?\d)", f"{base}_star^(", text)
        text = re.sub(rf"(?:{letters})(?:\^\*|\^\(\*\)|{plain_star})", f"{base}_star ", text)
    return text


def _forms(part: str) -> list[str]:
    return [part, _GREEK[part]] if part in _GREEK else [part]


@lru_cache(maxsize=256)
def _spellings(names: tuple[str, ...]) -> dict[str, Token]:
    """Every way to type each name. A looser spelling counts only if it belongs to one name alone."""
    loose: dict[str, set[str]] = {}
    exact: dict[str, Token] = dict.fromkeys("ij" if IMAGINARY in names else "", Token("j", "j"))
    names = tuple(name for name in names if name != IMAGINARY)
    for name in names:
        base, _, subscript = name.partition("_")
        if not subscript and (numbered := re.fullmatch(r"(\D+)(\d+)", name)):
            base, subscript = numbered.groups()
        bases = _forms(base)
        exact |= dict.fromkeys([f"{b}_{subscript}".rstrip("_") for b in bases], Token("name", name))
        has_small_omega = any(other.startswith("omega") for other in names)
        if base == "omega" or (base == "Omega" and not has_small_omega):
            bases += ["w", "omega", "ω"]
        if len(base) > 2:
            bases += [base.lower(), base.capitalize(), base.upper()]
        subscripts = [*_forms(subscript), subscript.lower(), subscript.upper()]
        subscripts += {"o": ["0"], "0": ["o"], **_PRIMES}.get(subscript, [])
        for start, joint, end in product(bases, ("_", "") if subscript else ("",), subscripts):
            loose.setdefault(start + joint + end, set()).add(name)
    table = {spelt: Token("name", min(owners)) for spelt, owners in loose.items() if len(owners) == 1}
    for spelt, function in _FUNCTION_NAMES.items():
        # With a constant A, Acos(2t) is a product.
        is_product = "A" in names and spelt[0] == "a" and spelt[1:] in _FUNCTION_NAMES
        cases = (spelt,) if is_product else (spelt, spelt.capitalize(), spelt.upper())
        table |= dict.fromkeys(cases, Token("function", function))
    exact |= {name: Token("name", name) for name in names}
    return dict.fromkeys(("pi", "Pi", "PI", "π"), Token("pi", "pi")) | table | exact


def _split_word(word: str, following: str, names: tuple[str, ...]) -> list[Token]:
    """The fewest tokens that make up a run of letters."""
    spellings = _spellings(names)
    best: dict[int, list[Token]] = {0: []}
    for start in range(len(word)):
        if start not in best:
            continue
        for end in range(start + 1, min(len(word), start + 40) + 1):
            part, is_last = word[start:end], end == len(word)
            token = spellings.get(part)
            if part == "e" and not token and is_last and following.startswith(("^", "**")):
                token = Token("e", "e")
            elif start and best[start][-1].kind in ("function", "j") and re.fullmatch(r"\d+(\.\d+)?", part):
                token = Token("number", part)
            elif part in INVERSES.values() and "a" in names and not (is_last and following[:1] == "("):
                token = None
            if token and (end not in best or len(best[start]) + 1 < len(best[end])):
                best[end] = [*best[start], token]
    if len(word) not in best:
        offered = dict.fromkeys("j" if name == IMAGINARY else name for name in names)
        allowed = f" Use only {', '.join(offered)}." if names else ""
        raise UnreadableError(Code.UNKNOWN_SYMBOL, f"'{word}' is not made of this answer's symbols.{allowed}")
    return best[len(word)]
