"""A formula as one line of Unicode text, bracketed wherever a fraction or a power would mislead."""

import re

from cribwright.latex import tree
from cribwright.latex.symbols import ACCENTS
from cribwright.latex.tree import Group, Node, Scripts, Symbol, role_of

_RAISED = dict(zip("0123456789+−n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", strict=True)) | {"∗": "*"}
_LOWERED = dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True))
_OPERANDS = ("letter", "number", "ordinary", "function")


def write(node: Node) -> str:
    return re.sub(" +", " ", _write(node)).strip()


def _write(node: Node) -> str:
    match node:
        case Symbol(text) | tree.Words(text):
            return text
        case tree.Space(ems):
            return " " if ems > 0 else ""
        case Group(children):
            return _row(children)
        case tree.Fraction(top, bottom, True):
            return f"{_whole(top, product=True)}/{_whole(bottom)}"
        case tree.Fraction(top, bottom):
            return f"C({write(top)}, {write(bottom)})"
        case tree.Root(body, index):
            degree = write(index) if index else "2"
            sign = {"2": "√", "3": "∛", "4": "∜"}.get(degree)
            return sign + _whole(body) if sign else f"{_whole(body)}^(1/{degree})"
        case Scripts(base, sub, sup, primes):
            text = f"({write(base)})" if _is_open_ended(base) else write(base)
            return text + _script(sub, "_", _LOWERED) + "′" * primes + _script(sup, "^", _RAISED)
        case tree.Fenced(opening, body, closing):
            return opening + write(body) + closing
        case tree.Accent(body, name):
            text, mark = write(body), ACCENTS[name].combining
            return text + mark if len(text) == 1 else "".join(character + mark for character in text)
        case tree.Array(rows, _, aligned):
            return "; ".join((" " if aligned else ", ").join(map(write, row)) for row in rows)
        case tree.Styled(body, effect):
            return "" if effect == "phantom" else _write(body)


def _row(nodes: tuple[Node, ...]) -> str:
    text = ""
    for before, node, after in zip((None, *nodes), nodes, (*nodes[1:], None), strict=False):
        piece, role = _write(node), role_of(node)
        multiplied = after is not None and role_of(after) in (*_OPERANDS, "open")
        follows = before is not None and (role_of(before) in ("number", "close") or _write(before) == "/")
        if (_is_fraction(node) and (multiplied or follows)) or (_is_fraction(node) and text[-1:].isalpha()):
            piece = f"({piece})"
        elif role in ("binary", "relation"):
            piece = f" {piece} "
        elif role == "function":
            bracketed = isinstance(after, tree.Fenced) or (after is not None and role_of(after) == "open")
            piece = (" " if text[-1:].isalnum() else "") + piece + ("" if bracketed else " ")
        elif role in ("punctuation", "large") or (
            multiplied
            and _is_open_ended(node)
            and piece[-1:].isalnum()
            and piece[-1] not in (*_RAISED.values(), *_LOWERED.values())
        ):
            piece += " "
        text += piece
    return text


def _is_fraction(node: Node) -> bool:
    return _is_fraction(node.body) if isinstance(node, tree.Styled) else isinstance(node, tree.Fraction)


def _is_open_ended(node: Node) -> bool:
    """Whether what follows it might be read as part of it."""
    return _is_fraction(node) or isinstance(node, tree.Root | Scripts)


def _whole(node: Node, product: bool = False) -> str:
    """In brackets, unless it is one thing already, or a product where that is allowed."""
    text = write(node)
    if _is_fraction(node):
        return f"({text})"
    if not isinstance(node, Group) or re.fullmatch(r"[\d. ]+°?", text):
        return text
    if len(node.children) == 1:
        return _whole(node.children[0], product)
    is_sum = any(role_of(child) in ("binary", "relation", "function") for child in node.children)
    return text if product and not is_sum and "/" not in text else f"({text})"


def _script(node: Node | None, sign: str, small: dict[str, str]) -> str:
    text = write(node).replace(" ", "") if node else ""
    if all(character in small for character in text):
        return "".join(small[character] for character in text)
    is_one_thing = text.isalnum() if sign == "_" else re.fullmatch(r"[\d.]+|\w", text)
    return sign + (text if is_one_thing else f"({text})")
