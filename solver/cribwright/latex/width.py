"""How wide text and formulae are in Computer Modern, in ems, without setting them."""

import unicodedata
from functools import lru_cache

from cribwright.latex import tree
from cribwright.latex.tree import Group, Node, Scripts, Symbol, role_of


def _table(groups: dict[float, str]) -> dict[str, float]:
    return {character: width for width, characters in groups.items() for character in characters}


_UPRIGHT = _table(
    {
        0.28: "il.,:;!'’|[]\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}",
        0.34: " \N{NO-BREAK SPACE}fj-",
        0.39: "Irst()⟨⟩°",
        0.45: "cez⌊⌋⌈⌉",
        0.5: "0123456789ago/{}J–*∗∘‖",
        0.56: "bdhknpquvxyS",
        0.7: "BEFLPZ",
        0.84: "m%",
        1.03: "MW—→←⇒⇐↔⇔∞∫",
        1.45: "∑∏∬",
        1.86: "⟹⟸⟺⟶⟵⟷",
    }
) | {"⋅": 0.28}
_ITALIC = _table(
    {
        0.36: "iltι",
        0.48: "cejorsϵε",
        0.54: "abdgqvzθρτζξνδηI",
        0.6: "fhknpuxyλμπγϕκ",
        0.67: "αβσφχψωJS",
        0.76: "wALPRTZ",
        0.92: "mHKNX",
        1.09: "MW",
    }
)
_SPACING = {"binary": 4 / 9, "relation": 5 / 9, "punctuation": 1 / 6, "function": 1 / 3, "large": 1 / 3}
# By style: display, text, script and scriptscript. Small letters are cut wider than their size suggests.
_SCALES = (1.0, 1.0, 0.8, 0.68)


@lru_cache(maxsize=8192)
def text_width(text: str, bold: bool = False) -> float:
    return sum(_UPRIGHT.get(character) or _unlisted(character) for character in text) * (1.16 if bold else 1)


def _unlisted(character: str) -> float:
    if unicodedata.combining(character):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 1
    return 0.6 if character.islower() and character != "w" else 0.78


def width(node: Node, style: int = 0) -> float:
    scale = _SCALES[style]
    script = max(2, min(style + 1, 3))
    match node:
        case Symbol(text, role, font, size):
            if role == "letter" and font in ("", "italic"):
                return scale * _ITALIC.get(text, 0.84)
            return scale * text_width(text, font.startswith("bold")) * (1 + (size - 1) / 2)
        case tree.Words(text, font):
            return scale * text_width(text, font == "bold")
        case tree.Space(ems):
            return ems
        case Group(children):
            spacing = sum(_SPACING.get(role_of(child), 0) for child in children) if style < 2 else 0
            return spacing + sum(width(child, style) for child in children)
        case tree.Fraction(top, bottom, bar):
            inner = min(style + 1, 3)
            return max(width(top, inner), width(bottom, inner)) + (0.24 if bar else 1.5)
        case tree.Root(body, index):
            return scale + width(body, style) + (max(0, width(index, 3) - 0.25) if index else 0)
        case Scripts(base, sub, sup, primes, stacked):
            above = 0.28 * primes + (width(sup, script) if sup else 0)
            scripts = max(above, width(sub, script) if sub else 0)
            if stacked or (not style and isinstance(base, Symbol) and base.limits):
                return max(width(base, style), scripts)
            return width(base, style) + scripts + 0.06
        case tree.Fenced(opening, body, closing):
            return width(body, style) + scale * (0.8 if is_tall(body) else 0.46) * len(opening + closing)
        case tree.Accent(body):
            return width(body, style)
        case tree.Array(rows, columns, aligned):
            widest = (max(width(row[i], 0 if aligned else 1) for row in rows) for i in range(len(columns)))
            return sum(widest) + (len(columns) - 1) * (0.3 if aligned and len(columns) == 2 else 1)
        case tree.Styled(body, effect):
            inner = {"display": 0, "boxed": 0, "text": 1, "script": 2}.get(effect, style)
            return width(body, inner) + (0.7 if effect == "boxed" else 0)


def is_tall(node: Node) -> bool:
    if isinstance(node, Group):
        return any(map(is_tall, node.children))
    if isinstance(node, tree.Root | tree.Fenced | tree.Accent | tree.Styled):
        return is_tall(node.body)
    return (
        is_tall(node.base)
        if isinstance(node, Scripts)
        else isinstance(node, tree.Fraction | tree.Array) or role_of(node) == "large"
    )
