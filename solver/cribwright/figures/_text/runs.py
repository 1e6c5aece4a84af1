"""A run of positioned glyphs and rules: what a label is built from. Lengths are in ems, y up."""

from dataclasses import dataclass, field
from math import inf

from cribwright.figures._text.glyphs import Glyph, glyph


@dataclass(slots=True)
class Run:
    glyphs: list[tuple[Glyph, float, float, float, float]] = field(default_factory=list)  # x, y, scales
    rules: list[tuple[float, float, float, float]] = field(default_factory=list)  # x, y, width, height
    advance: float = 0.0
    lean: float = 0.0  # the part of the advance that a subscript may tuck under
    left: float = inf
    bottom: float = inf
    right: float = -inf
    top: float = -inf

    @property
    def blank(self) -> bool:
        return self.left > self.right

    @property
    def height(self) -> float:
        return max(self.top, 0.0)

    @property
    def depth(self) -> float:
        return max(-self.bottom, 0.0)

    def stamp(self, shape: Glyph, x: float, y: float, across: float, up: float) -> None:
        if shape.outline:
            self.glyphs.append((shape, x, y, across, up))
            self._ink(
                x + shape.left * across, y + shape.bottom * up, x + shape.right * across, y + shape.top * up
            )

    def rule(self, x: float, y: float, width: float, height: float) -> None:
        self.rules.append((x, y, width, height))
        self._ink(x, y, x + width, y + height)

    def put(self, other: "Run", x: float, y: float) -> None:
        self.glyphs += [(shape, x + u, y + v, across, up) for shape, u, v, across, up in other.glyphs]
        self.rules += [(x + u, y + v, width, height) for u, v, width, height in other.rules]
        self._ink(x + other.left, y + other.bottom, x + other.right, y + other.top)
        self.advance = max(self.advance, x + other.advance)

    def append(self, other: "Run") -> None:
        end = self.advance + other.advance
        self.put(other, self.advance, 0)
        self.advance, self.lean = end, other.lean

    def _ink(self, left: float, bottom: float, right: float, top: float) -> None:
        self.left, self.bottom = min(self.left, left), min(self.bottom, bottom)
        self.right, self.top = max(self.right, right), max(self.top, top)


def letters(text: str, face: str, size: float = 1.0) -> Run:
    run = Run()
    for character in text:
        shape = glyph(character, face, size < 1)
        run.stamp(shape, run.advance, 0, size, size)
        run.advance += shape.advance * size
        # As in TeX, only slanted maths letters are given room for their overhang.
        run.lean = shape.lean * size if ord(character) > 0xFFFF else 0.0
    run.advance += run.lean
    return run
