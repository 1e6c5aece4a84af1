"""A formula in Typst's notation. Every sign is escaped, so nothing in it can become Typst code."""

from collections.abc import Iterable, Iterator, Sequence

from cribwright.latex import tree
from cribwright.latex.symbols import ACCENTS, CHARACTERS
from cribwright.latex.tokens import is_number
from cribwright.latex.tree import Group, Node, Scripts, Symbol

_FONTS = {
    "": "{}",
    "upright": "upright({})",
    "italic": "italic({})",
    "bold": "bold(upright({}))",
    "bold-italic": "bold({})",
    "script": "cal({})",
    "blackboard": "bb({})",
    "fraktur": "frak({})",
    "sans": "sans(upright({}))",
    "mono": "mono({})",
}
_EFFECTS = {
    "display": "display({})",
    "text": "inline({})",
    "script": "script({})",
    "boxed": "#box(stroke: 0.5pt, inset: (x: 0.3em), outset: (y: 0.3em), $display({})$);",
    "phantom": "#hide(${}$);",
}
_CLASSES = {
    "open": "opening",
    "close": "closing",
    "ordinary": "normal",
    "letter": "normal",
    "number": "normal",
}
_CONTROLS = bytes.maketrans(bytes([*range(32), 127]), b" " * 33)


def string(text: str) -> str:
    """A Typst string that holds exactly this text, with a space for any control character."""
    printable = text.encode(errors="replace").translate(_CONTROLS).decode()  # as bytes, for speed
    return '"' + printable.replace("\\", "\\\\").replace('"', '\\"') + '"'


def write(node: Node) -> str:
    match node:
        case Symbol():
            return _symbol(node)
        case Group(children):
            return _join(_row(children)) if children else 'class("normal", zws)'
        case tree.Words(text, font):
            return _FONTS["" if font == "upright" else font].format(string(text))
        case tree.Space(ems):
            return "thin" if ems == 1 / 6 else f"#h({ems:.3f}em);"
        case tree.Fraction(top, bottom, bar):
            return f"{'frac' if bar else 'binom'}({write(top)}, {write(bottom)})"
        case tree.Root(body, index):
            return f"sqrt({write(body)})" if index is None else f"root({write(index)}, {write(body)})"
        case Scripts():
            return _scripts(node)
        case tree.Fenced(opening, tree.Array(aligned=False) as array, closing):
            return _array(array, opening, closing)
        case tree.Fenced(opening, body, closing):
            return f"lr({_join([_escaped(opening) or 'zws', write(body), _escaped(closing) or 'zws'])})"
        case tree.Accent(body, name):
            mark = ACCENTS[name]
            if mark.typst.startswith(("over", "under")):
                return f"{mark.typst}({write(body)})"
            return f"accent({write(body)}, {mark.typst})"
        case tree.Array():
            return _array(node, "", "")
        case tree.Styled(body, effect):
            return _EFFECTS[effect].format(write(body))


def _row(children: Sequence[Node]) -> Iterator[str]:
    """Typst sees no groups, so it would take a sign that opens one, as in ∠{-37°}, for a subtraction."""
    for place, child in enumerate(children):
        first = child.children[0] if isinstance(child, Group) and child.children else None
        if place and isinstance(child, Group) and isinstance(first, Symbol) and first.text in ("+", "−", "±"):
            yield _join([f'class("unary", {write(first)})', *_row(child.children[1:])])
        else:
            yield write(child)


def _join(pieces: Iterable[str]) -> str:
    """Typst prints a space beside some things, so two words are kept apart by an empty comment."""
    joined = ""
    for piece in pieces:
        joined += "/**/" + piece if joined and _is_word(joined[-1]) and _is_word(piece[0]) else piece
    return joined


def _is_word(character: str) -> bool:
    return character.isalnum() or bool(is_number(character))


def _escaped(text: str) -> str:
    if len(text) > 1:
        return string(text)
    return text if not text or (text.isalpha() and text < "\u0400") else f"\\u{{{ord(text):x}}}"


def _symbol(symbol: Symbol) -> str:
    if symbol.role == "function":
        return f"op({string(symbol.text)}{', limits: #true' if symbol.limits else ''})"
    text = symbol.text if is_number(symbol.text) else _escaped(symbol.text)
    if symbol.size != 1:
        text = f"stretch({text}, size: #{symbol.size}em)"
    usual = CHARACTERS.get(symbol.text)
    is_sign = symbol.text in "+−±∓"  # Typst tells these from operations as TeX does
    if symbol.text in "/|‖!.…" or (not is_sign and symbol.role != (usual.role if usual else symbol.role)):
        text = f'class("{_CLASSES.get(symbol.role, symbol.role)}", {text})'
    elif symbol.text == "mod":
        text = f'class("binary", {text})'
    return _FONTS[symbol.font].format(text)


def _scripts(node: Scripts) -> str:
    base = write(node.base)
    if node.stacked:
        base = f"limits({base})"
    elif isinstance(node.base, Symbol) and node.base.role in ("relation", "large") and not node.base.limits:
        base = f"scripts({base})"
    elif node.base == tree.EMPTY:
        base = '""'
    corners = {"b": node.sub, "t": node.sup}
    scripts = [f"{corner}: {write(script)}" for corner, script in corners.items() if script is not None]
    if node.primes:
        scripts.append(f"tr: primes(#{node.primes})")
    return f"attach({base}, {', '.join(scripts)})"


def _array(array: tree.Array, opening: str, closing: str) -> str:
    if array.aligned:
        # One column, in which & alternates right and left as it does in LaTeX.
        rows = ["&".join(f"display({write(cell)})" for cell in row) for row in array.rows]
    else:
        rows = [", ".join(map(_cell, row, array.columns)) for row in array.rows]
    delimiters = ", ".join(string(side) if side else "none" for side in (opening, closing))
    gaps = f"column-gap: #1em, row-gap: #{0.6 if array.aligned else 0.35}em"
    return f"mat(delim: #({delimiters}), {gaps}, {'; '.join(rows)})"


def _cell(cell: Node, side: str) -> str:
    return {"l": "&{}", "r": "{}&", "c": "{}"}[side].format(write(cell))
