"""A formula written out afresh from its tree, so that TeX sees only commands that are known to be safe."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from cribwright.latex import symbols, tree
from cribwright.latex.parser import parse
from cribwright.latex.tree import Group, Node, Scripts, Symbol, role_of
from cribwright.render.engines.latex.text import COMMANDS

_FONTS = {font: name for name, font in symbols.FONTS.items()}
_TEXT_FONTS = {font: name for name, font in reversed(symbols.TEXT_FONTS.items())}
_SPACES = {ems: f"\\{name}" for name, ems in reversed(symbols.SPACES.items())}
_SIZES = {size: f"\\{name}" for name, size in reversed(symbols.SIZES.items())}
_ROLES = {role: name for name, role in symbols.ROLES.items()}
_SIGNS = COMMANDS | {"−": "-", "°": r"{}^\circ", "|": "|", "[": "[", "]": "]", ":": ":", "∗": "*"}
_SIGNS |= {"⟹": r"\Longrightarrow", "mod": r"\bmod"}
_EFFECTS = {
    "display": r"{\displaystyle %s}",
    "text": r"{\textstyle %s}",
    "script": r"{\scriptstyle %s}",
    "boxed": r"\boxed{%s}",
    "phantom": r"\phantom{%s}",
}
_AS_TYPED = re.compile(r"[A-Za-z0-9.+=<>(),;!?/@]+")
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")
_SPACED = ("binary", "relation")
_UNARY = ("−", "+", "±", "∓")


class Formulae:
    """`text` escapes the words in a formula, and any sign that has no command."""

    def __init__(self, text: Callable[[str], str]) -> None:
        self._text = text

    def rewrite(self, latex: str) -> str:
        return self._bare(parse(latex))

    def _bare(self, node: Node) -> str:
        """Without braces of its own."""
        if not isinstance(node, Group):
            return self._write(node)
        pieces: list[str] = []
        for child in node.children:
            piece = self._bare(child) if _is_unit(child) else self._write(child)
            pieces.append(f" {piece} " if role_of(child) in _SPACED else piece)
        return _join(pieces)

    def _write(self, node: Node) -> str:
        match node:
            case Symbol():
                return self._symbol(node)
            case Group((base, Symbol("°"))) if not isinstance(base, Scripts):
                return rf"{self._write(base)}^\circ"
            case Group():
                return f"{{{self._bare(node)}}}"
            case tree.Words(text, font):
                return f"\\{_TEXT_FONTS[font]}{{{self._text(text)}}}"
            case tree.Space(ems):
                return _SPACES.get(ems) or rf"\hspace{{{ems:.3f}em}}"
            case tree.Fraction(top, bottom, bar):
                return f"\\{'frac' if bar else 'binom'}{{{self._bare(top)}}}{{{self._bare(bottom)}}}"
            case tree.Root(body, index):
                degree = "" if index is None else f"[{{{self._bare(index)}}}]"
                return rf"\sqrt{degree}{{{self._bare(body)}}}"
            case Scripts():
                return self._scripts(node)
            case tree.Fenced(opening, body, closing):
                left, right = (_SIGNS.get(side, side) or "." for side in (opening, closing))
                return _join([rf"\left{left}", self._bare(body), rf"\right{right}"])
            case tree.Accent(body, name):
                return f"\\{name}{{{self._bare(body)}}}"
            case tree.Array():
                return self._array(node)
            case tree.Styled(body, effect):
                return _EFFECTS[effect] % self._bare(body)

    def _symbol(self, symbol: Symbol) -> str:
        text = symbol.text
        if symbol.role == "function":
            if symbols.SYMBOLS.get(text) == symbol:
                return f"\\{text}"
            return rf"\operatorname{'*' if symbol.limits else ''}{{\text{{{self._text(text)}}}}}"
        if symbol.size != 1:
            return (
                _SIZES[symbol.size]
                + {"open": "l", "close": "r"}.get(symbol.role, "")
                + _SIGNS.get(text, text)
            )
        sign = self._in_font(text, symbol.font)
        usual = "ordinary" if sign.startswith(r"\text{") else symbols.CHARACTERS.get(text, symbol).role
        if symbol.role == usual or symbol.role not in _ROLES or text in _UNARY:
            return sign  # TeX tells a sign from an operation by itself
        return f"{{{sign}}}" if symbol.role == "ordinary" else f"\\{_ROLES[symbol.role]}{{{sign}}}"

    def _in_font(self, text: str, font: tree.Font) -> str:
        if (text, font) == ("μ", "upright"):  # the prefix of a unit, which \mathrm would leave sloping
            return r"\textup{\textmu}"
        parts = unicodedata.normalize("NFD", text)
        if text in _SIGNS or _AS_TYPED.fullmatch(text):
            sign = _SIGNS.get(text, text)
        elif parts[1:] == "\u0338":
            sign = rf"\not{{{self._in_font(parts[0], '')}}}"
        else:
            sign = rf"\text{{{self._text(text)}}}"
        if font == "bold" and not text.isascii():
            font = "bold-italic"
        return f"\\{_FONTS[font]}{{{sign}}}" if font else sign

    def _scripts(self, node: Scripts) -> str:
        base = self._write(node.base)
        if isinstance(node.base, Scripts) or base.endswith(r"^\circ"):
            base = f"{{{base}}}"
        if node.stacked:
            operator = rf"\mathop{{{{}}{base}}}\limits"
            base = base if isinstance(node.base, tree.Accent) and "brace" in node.base.name else operator
        elif isinstance(node.base, Symbol) and node.base.text in ("∑", "∏") and not node.base.limits:
            base += r"\nolimits"
        below = "" if node.sub is None else f"_{self._script(node.sub)}"
        above = "" if node.sup is None else f"^{self._script(node.sup)}"
        scripted = base + below + "'" * node.primes + above
        return rf"\mathrel{{{scripted}}}" if node.stacked and role_of(node) == "relation" else scripted

    def _script(self, node: Node) -> str:
        script = self._bare(node)
        return script if len(script) == 1 else f"{{{script}}}"

    def _array(self, array: tree.Array) -> str:
        lines = (" & ".join(self._bare(cell) for cell in row) for row in array.rows)
        # Braces stop \\ from taking a row's [ or * as its own. They would make a minus a subtraction.
        rows = r" \\ ".join(f"{{}}{line}" if line.startswith(("[", "*")) else line for line in lines)
        if not array.aligned:
            return rf"\begin{{array}}{{@{{}}{array.columns}@{{}}}} {rows} \end{{array}}"
        name = "gathered" if array.columns.startswith("c") and len(array.columns) == 1 else "aligned"
        return rf"\begin{{{name}}}[c] {rows} \end{{{name}}}"


def _is_unit(node: Node) -> bool:
    """Such as N m, which means the same with no braces round it."""
    return (
        isinstance(node, Group)
        and len(node.children) > 1
        and not (isinstance(first := node.children[0], Symbol) and first.text in _UNARY)
        and all(role_of(child) in ("letter", "ordinary") for child in node.children)
    )


def _join(pieces: Iterable[str]) -> str:
    joined = ""
    for piece in pieces:
        if joined.endswith(" "):
            piece = piece.lstrip(" ")
        elif piece[:1].isalnum() and _ENDS_IN_COMMAND.search(joined):
            piece = f" {piece}"
        joined += piece
    joined = joined.lstrip(" ")
    joined = joined if joined.endswith("\\ ") else joined.rstrip(" ")
    return _merged(joined)


def _merged(latex: str) -> str:
    r"""\mathrm{MPa}, where the tree has a font for each letter."""
    return re.sub(
        r"(\\math[a-z]+)\{[A-Za-z]\}(?:\1\{[A-Za-z]\})+",
        lambda found: f"{found[1]}{{{''.join(re.findall('{(.)}', found[0]))}}}",
        latex,
    )
