"""A parsed formula as glyphs and rules, laid out after the manner of TeX. Lengths are in ems."""

from itertools import accumulate

from cribwright.figures._text.glyphs import glyph
from cribwright.figures._text.runs import Run, letters
from cribwright.latex import tree
from cribwright.latex.symbols import ACCENTS, in_font

_AXIS = 0.25
_RULE = 0.042
_THIN, _MEDIUM, _THICK = 3 / 18, 4 / 18, 5 / 18
_TEXT_FACES = ("bold", "italic")


def lay_out(node: tree.Node, size: float = 1.0) -> Run:
    match node:
        case tree.Symbol(text, size=stretch) if stretch != 1:
            return _delimiter(text, stretch * size / 2, size)
        case tree.Symbol():
            return _symbol(node, size)
        case tree.Words(text, font):
            is_face = font in _TEXT_FACES
            return letters(text if is_face else in_font(text, font), font if is_face else "math", size)
        case tree.Space(ems):
            return Run(advance=ems * size)
        case tree.Group(children):
            return _row(children, size)
        case tree.Scripts():
            return _scripts(node, size)
        case tree.Fraction(top, bottom, bar):
            fraction = _fraction(top, bottom, bar, size)
            return fraction if bar else _fenced("(", fraction, ")", size)
        case tree.Root(body, index):
            return _root(lay_out(body, size), lay_out(index or tree.EMPTY, 0.55), size)
        case tree.Fenced(opening, body, closing):
            return _fenced(opening, lay_out(body, size), closing, size)
        case tree.Accent(body, name):
            return _accent(lay_out(body, size), name, size)
        case tree.Array():
            return _array(node, size)
        case tree.Styled(body, effect):
            run = lay_out(body, _smaller(size) if effect == "script" else size)
            if effect == "phantom":
                return Run(advance=run.advance)
            return _boxed(run, size) if effect == "boxed" else run


def _smaller(size: float) -> float:
    return max(0.7 * size, 0.55)


def _symbol(symbol: tree.Symbol, size: float) -> Run:
    text, font = symbol.text, symbol.font
    if font == "italic" and text.isascii():
        return letters(text, font, size)
    if (not font and symbol.role == "letter" and not "Α" <= text <= "Ω") or (
        font == "script" and text.islower()
    ):
        font = "italic"
    return letters(in_font(text, font), "normal" if text == "°" else "math", size)


def _space(before: tree.Role, after: tree.Role) -> float:
    pair = (before, after)
    if "relation" in pair:
        return _THICK * (before != after)
    if "binary" in pair:
        return _MEDIUM
    if after == "function":
        return _THIN * (before != "open")
    is_operand = after not in ("open", "close", "punctuation")
    return _THIN * (before == "punctuation" or (before == "function" and is_operand))


def _row(nodes: tuple[tree.Node, ...], size: float) -> Run:
    run, before = Run(), None
    for node in nodes:
        if not isinstance(node, tree.Space):
            role = tree.role_of(node)
            run.advance += _space(before, role) if before and size == 1 else 0
            before = role
        run.append(lay_out(node, size))
    return run


def _delimiter(sign: str, reach: float, size: float) -> Run:
    """Stretched to `reach` above and below the axis, if it would be too short."""
    run = letters(sign, "math", size)
    if reach > 0.6 * size - 1e-9 and sign:
        run = Run(advance=run.advance)
        run.stamp(glyph(sign, "math", size < 1), 0, _AXIS * (size - 2 * reach), size, 2 * reach)
    return run


def _fenced(opening: str, body: Run, closing: str, size: float) -> Run:
    reach = max(body.height - _AXIS * size, body.depth + _AXIS * size)
    run = _delimiter(opening, reach, size)
    run.append(body)
    run.append(_delimiter(closing, reach, size))
    return run


def _scripts(node: tree.Scripts, size: float) -> Run:
    run = lay_out(node.base, size)
    end, height, depth = run.advance, run.height, run.depth
    low = lay_out(node.sub or tree.EMPTY, _smaller(size))
    high = letters(
        ("", "′", "″", "‴")[node.primes] if node.primes < 4 else "′" * node.primes, "math", _smaller(size)
    )
    high.append(lay_out(node.sup or tree.EMPTY, _smaller(size)))
    if node.stacked:
        stack = Run(advance=max(end, low.advance, high.advance))
        gap = 0.15 * size
        for part, level in ((run, 0), (low, -depth - gap - low.height), (high, height + gap + high.depth)):
            stack.put(part, (stack.advance - part.advance) / 2, level)
        return stack
    if node.sub:
        drop = max((0.17 if high.blank else 0.27) * size, low.height - 0.36 * size, depth - 0.1)
        run.put(low, end - run.lean, -drop)
    run.put(high, end, max(0.38 * size, height - 0.3 * size))
    run.advance += 0.05 * size
    run.lean = 0.0
    return run


def _fraction(above: tree.Node, below: tree.Node, bar: bool, size: float) -> Run:
    # Larger than TeX's inline fractions, which are hard to read at the size of a label.
    top, bottom = (lay_out(node, max(0.85 * size, 0.55)) for node in (above, below))
    width = max(top.advance, bottom.advance) + 0.3 * size
    run = Run(advance=width)
    if bar:
        run.rule(0.1 * size, (_AXIS - _RULE / 2) * size, width - 0.2 * size, _RULE * size)
    run.put(top, (width - top.advance) / 2, (_AXIS + 0.15) * size + top.depth)
    run.put(bottom, (width - bottom.advance) / 2, (_AXIS - 0.15) * size - max(bottom.height, 0.55 * size))
    return run


def _root(body: Run, index: Run, size: float) -> Run:
    sign = glyph("√", "math")
    top = max(body.height, 0.6 * size) + 0.17 * size
    stretch = max(size, (top + body.depth + 0.05) / (sign.top - sign.bottom))
    start = max(0.0, index.advance - 0.45 * size)
    run = Run()
    run.put(index, start + 0.5 * size - index.advance, top - 0.42 * stretch)
    run.stamp(sign, start, top - sign.top * stretch, size, stretch)
    start += sign.advance * size
    run.rule(start, top - _RULE * size, body.advance + 0.04, _RULE * size)
    run.put(body, start, 0)
    return run


def _accent(run: Run, name: str, size: float) -> Run:
    mark = ACCENTS[name]
    is_line = name.endswith("line") or (name == "bar" and len(run.glyphs) > 1)
    shape = glyph(mark.combining or mark.spacing, "math")
    thickness = (_RULE if is_line else shape.top - shape.bottom) * size
    level = -run.depth - 0.1 * size - thickness if mark.under else run.height + 0.1 * size
    if is_line:
        run.rule(0.04 * size, level, run.advance - 0.04 * size, thickness)
        return run
    middle, across = run.advance / 2, run.advance / (shape.right - shape.left)
    if not mark.wide or across < size:  # it keeps its width, and the top of an italic letter leans right
        middle, across = middle + 0.1 * run.height, size
    run.stamp(
        shape, middle - (shape.left + shape.right) / 2 * across, level - shape.bottom * size, across, size
    )
    return run


def _array(array: tree.Array, size: float) -> Run:
    rows = [[lay_out(cell, size) for cell in row] for row in array.rows]
    widths = [max(cell.advance for cell in column) for column in zip(*rows, strict=True)]
    gaps = [0 if array.aligned and side == "r" else 0.8 * size for side in array.columns]
    starts = list(accumulate((width + gap for width, gap in zip(widths, gaps, strict=True)), initial=0.0))
    block, level = Run(advance=starts[-1] - gaps[-1]), 0.0
    for row in rows:
        level -= max(0.7 * size, *(cell.height for cell in row))
        for cell, start, width, side in zip(row, starts, widths, array.columns, strict=False):
            block.put(cell, start + (width - cell.advance) * "lcr".index(side) / 2, level)
        level -= max(0.2 * size, *(cell.depth for cell in row)) + 0.25 * size
    run = Run()
    run.put(block, 0, _AXIS * size + block.depth / 2)
    return run


def _boxed(body: Run, size: float) -> Run:
    margin, rule = 0.25 * size, _RULE * size
    run = Run(advance=body.advance + 2 * margin)
    bottom, height = -body.depth - margin, body.depth + body.height + 2 * margin
    run.put(body, margin, 0)
    for far in (0, 1):
        run.rule(0, bottom + far * (height - rule), run.advance, rule)
        run.rule(far * (run.advance - rule), bottom, rule, height)
    return run
