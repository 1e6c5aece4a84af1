"""An SVG from a drawing program, made self-contained and given a size, with values in its labels."""

import re
from collections.abc import Callable, Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from cribwright.errors import ProblemError
from cribwright.latex import to_mathml, to_plain

_SVG = "{http://www.w3.org/2000/svg}"
_XLINK = "{http://www.w3.org/1999/xlink}"
_MM_PER_UNIT = {
    "mm": 1,
    "cm": 10,
    "in": 25.4,
    "pt": 25.4 / 72,
    "pc": 25.4 / 6,
    "px": 25.4 / 96,
    "": 25.4 / 96,
}
_LENGTH = re.compile(r"\s*(\d*\.?\d+(?:e[-+]?\d+)?)\s*(mm|cm|in|pt|pc|px|)\s*")
_MATHS = re.compile(r"(?<!\\)\$(.+?)(?<!\\)\$")
# Only browsers draw a foreignObject, and the programs that write one add plain text for the rest.
_UNPRINTED = {f"{_SVG}{name}" for name in ("script", "metadata", "title", "desc", "foreignObject")}
_SHIFTS = {"msub": ["-25%"], "msup": ["55%"], "msubsup": ["-25%", "55%"]}  # of the smaller type


def prepared(content: bytes, width: float | None) -> str:
    """`width` is in mm. Whatever is not drawn is left out, as it could tell a candidate something."""
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise ProblemError(f"It is not valid SVG ({error}). Save it again as plain SVG.") from error
    if root.tag != f"{_SVG}svg":
        raise ProblemError('It is not SVG. It must start with <svg xmlns="http://www.w3.org/2000/svg">.')
    _clean(root)
    _size(root, width)
    return _written(root)


def with_values(svg: str, fill: Callable[[str], str]) -> str:
    """`fill` puts values into a text. It gives maths between dollars, which is set in italics and scripts."""
    root = ElementTree.fromstring(svg)
    for line in [line for text in root.iter(f"{_SVG}text") for line in _lines(text)]:
        words = " ".join("".join(line.itertext()).split())
        if "{{" not in words and not _MATHS.search(words):
            continue
        pieces = _MATHS.split(fill(words))
        del line[:]
        line.text = None
        for place, piece in enumerate(pieces):
            line.extend(_maths(piece) if place % 2 else [_span(piece.replace(r"\$", "$"))])
    if "{{" in "".join(text for label in root.iter(f"{_SVG}text") for text in label.itertext()):
        raise ProblemError("A label has {{ without }} on its line. Write each {{ name }} on one line.")
    return _written(root)


def _clean(element: Element) -> None:
    for name in list(element.attrib):
        plain = name.removeprefix(_XLINK)
        value = element.attrib.pop(name)
        if plain == "href" and not value.startswith(("#", "data:")):
            if element.tag != f"{_SVG}a":
                raise ProblemError(f"It links to '{value[:60]}'. Embed that picture in the SVG.")
        elif not (plain.startswith("on") or plain == "content" or ("{" in plain and "/XML/" not in plain)):
            element.set(plain, value)
    element[:] = [x for x in element if x.tag.startswith(_SVG) and x.tag not in _UNPRINTED]
    for child in element:
        _clean(child)


def _size(root: Element, wanted: float | None) -> None:
    lengths = [_LENGTH.fullmatch(root.get(name, "")) for name in ("width", "height")]
    size = [float(x[1]) * _MM_PER_UNIT[x[2]] for x in lengths if x]
    view = re.findall(r"[-+]?\d*\.?\d+(?:e[-+]?\d+)?", root.get("viewBox", ""))
    if len(size) < 2:
        size = [float(x) * _MM_PER_UNIT["px"] for x in view[2:]]
    if len(size) != 2 or min(size) <= 0:
        raise ProblemError("It has no size. Give its <svg> a viewBox, or a width and a height.")
    if len(view) != 4:
        root.set("viewBox", "0 0 {:.3f} {:.3f}".format(*(x / _MM_PER_UNIT["px"] for x in size)))
    for name, length in zip(("width", "height"), size, strict=True):
        root.set(name, f"{length * (wanted or size[0]) / size[0]:.2f}mm")


def _written(root: Element) -> str:
    for element in root.iter():
        element.tag = element.tag.removeprefix(_SVG)
    root.set("xmlns", _SVG.strip("{}"))
    return ElementTree.tostring(root, "unicode")


def _lines(text: Element) -> list[Element]:
    """Editors give each line a tspan with a position, and may split a line further at any letter."""
    placed = [x for x in text if "y" in x.attrib or "x" in x.attrib or x.tag == f"{_SVG}textPath"]
    return placed if placed and not (text.text or "").strip() else [text]


def _span(words: str, **style: str) -> Element:
    span = Element(f"{_SVG}tspan", {name.replace("_", "-"): value for name, value in style.items()})
    span.text = words.replace(" ", "\N{NO-BREAK SPACE}")  # SVG drops an ordinary space at a span's end
    return span


def _maths(latex: str) -> list[Element]:
    try:
        return list(_spans(ElementTree.fromstring(to_mathml(latex)), {}))
    except NotImplementedError:
        return [_span(to_plain(latex))]  # a fraction or a root cannot be stacked in SVG text


def _spans(node: Element, style: dict[str, str]) -> Iterator[Element]:
    tag, words = node.tag.rpartition("}")[2], node.text or ""
    if tag in ("math", "mrow", "mstyle"):
        yield from (span for child in node for span in _spans(child, style))
    elif tag in _SHIFTS:
        yield from _spans(node[0], style)
        for script, shift in zip(node[1:], _SHIFTS[tag], strict=True):
            yield from _spans(script, {"baseline_shift": shift, "font_size": "70%"})
    elif tag == "mi" and len(words) == 1 and "mathvariant" not in node.attrib:
        yield _span(words, font_style="italic", **style)
    elif tag in ("mi", "mn", "mtext", "mo", "mspace"):
        is_spaced = tag == "mo" and words in ("=", "×", "<", ">", "≈")
        yield _span(" " if tag == "mspace" else f" {words} " if is_spaced else words, **style)
    else:
        raise NotImplementedError(tag)
