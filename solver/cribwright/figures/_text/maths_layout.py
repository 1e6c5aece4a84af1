"""Inline LaTeX maths, laid out after the manner of TeX."""

import re
import unicodedata
from html import unescape
from xml.etree.ElementTree import Element

from cribwright.errors import RenderError
from cribwright.figures._text.glyphs import glyph
from cribwright.figures._text.runs import Run, letters

_AXIS = 0.25
_RULE = 0.042
_THIN, _MEDIUM, _THICK = 3 / 18, 4 / 18, 5 / 18
_KINDS = {
    character: kind
    for kind, characters in {
        "binary": "+−×⋅±∓∗÷",
        "relation": "=<>≤≥≈≠≡∼≃∝≪≫→←↔⇒⟶:∈⊥∥",
        "open": "([{⟨",
        "close": ")]}⟩",
        "punctuation": ",;",
    }.items()
    for character in characters
}
_SPELLINGS = str.maketrans({"*": "∗", "-": "−", "·": "⋅", "\xa0": " ", "µ": "μ"})
_ACCENTS = {"˙": "\u0307", "¨": "\u0308", "^": "\u0302", "~": "\u0303", "→": "\u20d7", "¯": "\u0304"}
_ODD_ITALICS = {"h": "ℎ", "ϵ": "𝜖", "ϕ": "𝜙", "ϑ": "𝜗", "ϱ": "𝜚", "ϖ": "𝜛", "∂": "𝜕"}
# latex2mathml drops the variant of a lone upright letter, but keeps it within a group.
_LONE_UPRIGHT = re.compile(r"\\mathrm(?:\s*\{\s*(\w)\s*\}|\s+(\w))")


def set_maths(latex: str) -> Run:
    from latex2mathml.converter import convert_to_element

    if len(re.findall(r"(?<!\\)\{", latex)) != len(re.findall(r"(?<!\\)\}", latex)):
        raise RenderError("its braces do not pair up.")
    try:
        tree = convert_to_element(_LONE_UPRIGHT.sub(r"\\mathrm{{}\1\2}", latex))
    except Exception as error:  # latex2mathml's errors share no base class
        raise RenderError(f"${latex}$ is not complete LaTeX ({type(error).__name__}).") from error
    return _set(tree, 1.0)


def _text(node: Element) -> str:
    return unescape(node.text or "").translate(_SPELLINGS)


def _smaller(size: float) -> float:
    return max(0.7 * size, 0.55)


def _set(node: Element, size: float) -> Run:
    match node.tag, list(node):
        case "math" | "mrow" | "mstyle" | "mpadded", children:
            return _row(children, size)
        case "mi" | "mn" | "mo" | "mtext", _:
            return _token(node, size)
        case "mspace", _:
            width = node.get("width", "0em")
            if width.endswith("em") or width.startswith("negative"):
                return Run(advance=size * (float(width[:-2]) if width.endswith("em") else -_THIN))
            raise RenderError(f"the space '{width}' cannot be drawn. Give it in em.")
        case "msub", [base, below]:
            return _scripts(base, below, None, size)
        case "msup", [base, above]:
            return _scripts(base, None, above, size)
        case "msubsup" | "munderover", [base, below, above]:
            return _scripts(base, below, above, size)
        case "mfrac", [above, below] if node.get("linethickness") != "0":
            return _fraction(above, below, size)
        case "msqrt", children:
            return _root(_row(children, size), Run(), size)
        case "mroot", [base, index]:
            return _root(_set(base, size), _set(index, 0.55), size)
        case "mover", [base, mark] if _text(mark) in (*_ACCENTS, "―"):
            return _accent(_set(base, size), _text(mark), size)
    raise RenderError(f"labels cannot show this construction (<{node.tag}>). Write it more simply.")


def _token(node: Element, size: float) -> Run:
    text, variant = _text(node), node.get("mathvariant")
    if command := re.search(r"\\[A-Za-z]+", text):
        raise RenderError(f"the command {command[0]} is not known. Check its spelling.")
    if variant == "bold-italic":
        return letters("".join(_slanted(character, "BOLD ITALIC") for character in text), "math", size)
    if variant in ("bold", "italic") and text.isascii():
        return letters(text, variant, size)
    if node.tag == "mi" and variant != "normal" and len(text) == 1 and not "Α" <= text <= "Ω":
        text = _ODD_ITALICS.get(text) or _slanted(text, "ITALIC")
    return letters(text, "math", size)


def _slanted(character: str, variant: str) -> str:
    name = re.sub(r"^(LATIN|GREEK) (SMALL|CAPITAL) LETTER", r"\2", unicodedata.name(character, ""))
    try:
        return unicodedata.lookup(f"MATHEMATICAL {variant} {name}")
    except KeyError:
        return character


def _kind(node: Element) -> str:
    if node.tag in ("msub", "msup", "msubsup") and len(node):
        return "function" if _kind(node[0]) == "function" else "ordinary"
    text = _text(node)
    if node.tag not in ("mi", "mo"):
        return "ordinary"
    return "function" if len(text) > 1 and text.isalpha() else _KINDS.get(text, "ordinary")


def _space(before: str, after: str) -> float:
    pair = (before, after)
    if before == "start":
        return 0.0
    if "relation" in pair:
        return _THICK * (before != after)
    if "binary" in pair:
        return _MEDIUM
    spaced = after == "function" and before != "open"
    return _THIN * (spaced or before == "punctuation" or pair == ("function", "ordinary"))


def _row(nodes: list[Element], size: float) -> Run:
    parts = [_set(node, size) for node in nodes]
    reach = max((max(part.height - _AXIS * size, part.depth + _AXIS * size) for part in parts), default=0)
    run, before = Run(), "start"
    for node, part in zip(nodes, parts, strict=True):
        if node.tag != "mspace":
            kind = _kind(node)
            if kind == "binary" and before not in ("ordinary", "close"):
                kind = "ordinary"
            run.advance += _space(before, kind) * (size == 1)
            before = kind
        if node.get("fence") == "true" and reach > 0.6 * size and not part.blank:
            shape, part = part.glyphs[0][0], Run(advance=part.advance)
            part.stamp(shape, 0, _AXIS * (size - 2 * reach), size, 2 * reach)
        run.append(part)
    return run


def _scripts(base: Element, below: Element | None, above: Element | None, size: float) -> Run:
    run = _set(base, size)
    end, height, depth = run.advance, run.height, run.depth
    if above is not None and below is None and "".join(map(_text, above.iter())) == "∘":
        run.append(letters("°", "normal", size))
        return run
    if below is not None:
        low = _set(below, _smaller(size))
        drop = max((0.17 if above is None else 0.27) * size, low.height - 0.36 * size, depth - 0.1)
        run.put(low, end - run.lean, -drop)
    if above is not None:
        run.put(_set(above, _smaller(size)), end, max(0.38 * size, height - 0.3 * size))
    run.advance += 0.05 * size
    run.lean = 0.0
    return run


def _fraction(above: Element, below: Element, size: float) -> Run:
    # Larger than TeX's inline fractions, which are hard to read at the size of a label.
    top, bottom = (_set(node, max(0.85 * size, 0.55)) for node in (above, below))
    width = max(top.advance, bottom.advance) + 0.3 * size
    run = Run(advance=width)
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


def _accent(run: Run, mark: str, size: float) -> Run:
    level = run.height + 0.1 * size
    if mark == "―" or (mark == "¯" and len(run.glyphs) > 1):
        run.rule(0.04 * size, level, run.advance - 0.04 * size, _RULE * size)
        return run
    shape = glyph(_ACCENTS[mark], "math")
    middle = run.advance / 2 + 0.1 * run.height  # the top of an italic letter leans to the right
    run.stamp(shape, middle - (shape.left + shape.right) / 2 * size, level - shape.bottom * size, size, size)
    return run
