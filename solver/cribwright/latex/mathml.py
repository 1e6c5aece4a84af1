"""A formula in MathML Core, which browsers draw without scripts."""

from html import escape

from cribwright.latex import tree
from cribwright.latex.symbols import ACCENTS, in_font
from cribwright.latex.tree import Group, Node, Scripts, Symbol, role_of

_EFFECTS = {
    "display": '<mstyle displaystyle="true" scriptlevel="0">{}</mstyle>',
    "text": '<mstyle displaystyle="false" scriptlevel="0">{}</mstyle>',
    "script": '<mstyle displaystyle="false" scriptlevel="1">{}</mstyle>',
    "boxed": '<mrow class="boxed">{}</mrow>',
    "phantom": "<mphantom>{}</mphantom>",
}
_SLANTED = frozenset("FPTUVWYf")  # these lean well beyond their own width
_SIDES = {"l": "left", "c": "center", "r": "right"}
_THIN = '<mspace width="0.167em"></mspace>'
_TIGHT = ' lspace="0" rspace="0"'


def write(node: Node) -> str:
    """Always one element."""
    match node:
        case Symbol():
            return _symbol(node)
        case Group(children):
            return _row(children)
        case tree.Words(text, font):
            return f"<mtext>{escape(in_font(text, font)).replace(' ', chr(0xA0))}</mtext>"
        case tree.Space(ems):
            return f'<mspace width="{max(ems, 0):.3f}em"></mspace>'
        case tree.Fraction(top, bottom, True):
            return f"<mfrac>{write(top)}{write(bottom)}</mfrac>"
        case tree.Fraction(top, bottom):
            return _fenced("(", f'<mfrac linethickness="0">{write(top)}{write(bottom)}</mfrac>', ")")
        case tree.Root(body, index):
            return f"<mroot>{write(body)}{write(index)}</mroot>" if index else f"<msqrt>{write(body)}</msqrt>"
        case Scripts():
            return _scripts(node)
        case tree.Fenced(opening, body, closing):
            return _fenced(opening, write(body), closing)
        case tree.Accent(
            body, "overline" | "underline" as name
        ):  # a border, as Chromium may not stretch a bar
            return f'<mrow class="{name}">{write(body)}</mrow>'
        case tree.Accent(body, name):
            mark = ACCENTS[name]
            tag, flag = ("munder", "accentunder") if mark.under else ("mover", "accent")
            # A font has wider forms of the combining hat only, and its plain arrow is too large.
            shape = mark.combining if name in ("widehat", "vec") else mark.spacing
            sign = f'<mo stretchy="{str(mark.wide or name == "vec").lower()}">{shape}</mo>'
            return f'<{tag} {flag}="true">{write(body)}{sign}</{tag}>'
        case tree.Array(rows, columns, aligned):
            cells = (
                "".join(
                    f'<mtd columnalign="{_SIDES[c]}">{write(x)}</mtd>'
                    for x, c in zip(row, columns, strict=True)
                )
                for row in rows
            )
            flags = ' class="aligned" displaystyle="true"' if aligned else ""
            return f"<mtable{flags}>{''.join(f'<mtr>{row}</mtr>' for row in cells)}</mtable>"
        case tree.Styled(body, effect):
            return _EFFECTS[effect].format(write(body))


def _row(nodes: tuple[Node, ...]) -> str:
    elements: list[str] = []
    for before, node in zip((None, *nodes), nodes, strict=False):
        if before and not isinstance(before, tree.Space) and not isinstance(node, tree.Space):
            left, right = role_of(before), role_of(node)
            operands = ("letter", "number", "ordinary")
            if (left == "function" and right in (*operands, "function")) or (
                right == "function" and left in (*operands, "close")
            ):
                elements.append(_THIN)
        elements.append(write(node))
    return f"<mrow>{''.join(elements)}</mrow>"


def _symbol(symbol: Symbol) -> str:
    text = escape(in_font(symbol.text, symbol.font))
    if symbol.role == "number":
        return f"<mn>{text}</mn>"
    if symbol.role == "function":
        return f'<mo movablelimits="true"{_TIGHT}>{text}</mo>' if symbol.limits else f"<mi>{text}</mi>"
    if symbol.role == "letter":
        upright = symbol.font == "upright" or "Α" <= text <= "Ω"
        look = ' mathvariant="normal"' if upright else ' class="slanted"' if text in _SLANTED else ""
        return f"<mi{look}>{text}</mi>"
    if symbol.size != 1:
        size = f"{symbol.size}em"
        return f'<mo stretchy="true" symmetric="true" minsize="{size}" maxsize="{size}"{_TIGHT}>{text}</mo>'
    if symbol.role in ("open", "close", "ordinary"):
        return f'<mo stretchy="false"{_TIGHT}>{text}</mo>'
    return f'<mo form="infix">{text}</mo>' if symbol.role == "binary" else f"<mo>{text}</mo>"


def _fenced(opening: str, body: str, closing: str) -> str:
    left, right = (
        f'<mo stretchy="true" symmetric="true" form="{form}"{_TIGHT}>{escape(side)}</mo>' if side else ""
        for side, form in ((opening, "prefix"), (closing, "postfix"))
    )
    return f"<mrow>{left}{body}{right}</mrow>"


def _scripts(node: Scripts) -> str:
    sub = write(node.sub) if node.sub else ""
    sup = write(node.sup) if node.sup else ""
    base = write(node.base)
    if node.primes:  # the character is raised already, and as a superscript it would be a speck
        base = f"<mrow>{base}<mo{_TIGHT}>{'′' * node.primes}</mo></mrow>"
    if not sub and not sup:
        return base
    stacked = node.stacked or (isinstance(node.base, Symbol) and node.base.limits)
    below, above = ("under", "over") if stacked else ("sub", "sup")
    tag = f"m{below if sub else ''}{above if sup else ''}"
    return f"<{tag}>{base}{sub}{sup}</{tag}>"
