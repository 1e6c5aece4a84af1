"""Simulated handwriting: figures drawn as pen strokes, in a hand that differs from one writer to the next."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from random import Random

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from cribwright.files import bundled

Stroke = NDArray[np.float64]

SCALE = 8  # pixels to the millimetre
_FINER = 3  # strokes are drawn this much larger, to smooth their edges

# The ways to write each character. A stroke is points `xy` on a grid from 0 to 9, with y downwards; `/` lifts
# the pen, and a point that is given twice is a corner.
_FORMS = {
    "0": ("30 11 04 18 39 57 63 51 20",),
    "1": ("20 19", "02 20 20 29"),
    "2": ("02 20 50 53 26 09 09 38 69", "01 30 51 45 09 09 69"),
    "3": ("01 30 51 43 24 24 55 57 39 08",),
    "4": ("30 06 06 66/42 49", "10 05 05 65/50 49"),
    "5": ("60 10 10 04 04 33 55 58 29 08",),
    "6": ("50 21 05 18 39 58 55 34 06",),
    "7": ("00 60 60 34 29", "01 60 60 29/25 55"),
    "8": ("51 30 01 13 55 58 39 08 16 43 51",),
    "9": ("51 30 01 03 24 52 50 50 55 49", "52 40 10 03 24 52 52 57 39 18"),
    ".": ("09 09 08",),
    "-": ("05 45",),
    "e": ("06 46 44 23 05 08 29 48",),
    "x": ("04 49/44 09",),
    "✓": ("05 39 39 90", "00 99/90 09"),
}


class Hand:
    """One writer with one pen. What it writes is an image whose light pixels are ink."""

    def __init__(self, chance: Random) -> None:
        self.chance = chance
        self.pen = chance.uniform(0.3, 0.55)  # mm
        self.height = chance.uniform(4.2, 6.2)  # mm
        self._slant, self._width = chance.uniform(-0.1, 0.3), chance.uniform(0.75, 1.05)
        self._forms = {character: chance.choice(forms) for character, forms in _FORMS.items()}

    def number(self, text: str) -> Image.Image:
        """Any other text is written as `words`."""
        if not set(text) <= _FORMS.keys():
            return self.words(text, 120)
        strokes, x = [], 0.0
        for character in text:
            glyph = self._glyph(character, self.height)
            strokes += [stroke + np.array((x - min(s[:, 0].min() for s in glyph), 0)) for stroke in glyph]
            x = max(stroke[:, 0].max() for stroke in strokes) + self.height * self.chance.uniform(0.14, 0.32)
        return self._drawn(strokes)

    def words(self, text: str, width: float) -> Image.Image:
        """An italic typeface stands in for joined writing. Lines are broken to `width` mm."""
        font, lines = _italic(round(self.height * SCALE)), [""]
        # The typeface has no small Greek letters.
        for word in re.sub("[α-ω]", lambda x: unicodedata.name(x[0]).split()[-1].lower(), text).split():
            if lines[-1] and font.getlength(f"{lines[-1]} {word}") > width * SCALE:
                lines.append("")
            lines[-1] = f"{lines[-1]} {word}".strip()
        image = Image.new("L", (round(max(map(font.getlength, lines))) + 20, 8 * SCALE * len(lines) + 20))
        for place, line in enumerate(lines):
            ImageDraw.Draw(image).text((8, 8 * SCALE * place), line, 255, font, stroke_width=0.6)
        return image.crop(image.getbbox())

    def tick(self, size: float) -> Image.Image:
        return self._drawn(self._glyph("✓", size))

    def scribble(self, width: float, height: float, turns: int) -> Image.Image:
        """To and fro across a patch, as when a tick is cancelled."""
        points = [(width * (n % 2), height * n / turns) for n in range(turns + 1)]
        return self._drawn([np.array(points)])

    def struck(self, writing: Image.Image) -> Image.Image:
        """With a line, two lines, a slash, a cross or a zigzag through it."""
        chance, room = self.chance, 2 * SCALE
        image = Image.new("L", (writing.width + 2 * room, writing.height + 2 * room))
        image.paste(writing, (room, room))
        turns = chance.randint(5, 12)
        lines: list[list[tuple[float, float]]] = chance.choice(
            [
                [[(0, 0.5), (1, 0.5)]],
                [[(0, 0.35), (1, 0.35)], [(0, 0.65), (1, 0.65)]],
                [[(0, 0.9), (1, 0.1)]],
                [[(0, 0.95), (1, 0.05)], [(0, 0.05), (1, 0.95)]],
                [[(n / turns, 0.15 + 0.7 * (n % 2)) for n in range(turns + 1)]],
            ]
        )
        for line in lines:
            over = chance.uniform(0, 0.8 * room)
            points = [
                (
                    room - over + x * (writing.width + 2 * over),
                    room + (y + chance.gauss(0, 0.06)) * writing.height,
                )
                for x, y in line
            ]
            ImageDraw.Draw(image).line(points, 255, max(2, round(self.pen * SCALE)))
        return image.crop(image.getbbox())

    def _glyph(self, character: str, height: float) -> list[Stroke]:
        chance, strokes = self.chance, []
        size, drop = height / 9 * chance.uniform(0.92, 1.08), chance.gauss(0, 0.03 * height)
        for written in self._forms[character].split("/"):
            spots = {x: [int(axis) + chance.gauss(0, 0.25) for axis in x] for x in written.split()}
            x, y = _smoothed(np.array([spots[point] for point in written.split()])).T * size
            strokes.append(np.column_stack([x * self._width + (height - y) * self._slant, y + drop]))
        return strokes

    def _drawn(self, strokes: Sequence[Stroke]) -> Image.Image:
        fine, points = SCALE * _FINER, np.vstack(strokes)
        corner, radius = points.min(axis=0) - self.pen, self.pen * fine / 2
        width, height = ((points.max(axis=0) + self.pen - corner) * fine).astype(int).tolist()
        image = Image.new("L", (width, height))
        pen = ImageDraw.Draw(image)
        for stroke in strokes:
            path = ((stroke - corner) * fine).tolist()
            pen.line([tuple(point) for point in path], 255, round(2 * radius))
            for x, y in path:
                pen.ellipse((x - radius, y - radius, x + radius, y + radius), 255)
        return image.reduce(_FINER)


def _smoothed(points: Stroke) -> Stroke:
    """Chaikin's corner cutting."""
    for _ in range(2):
        cuts = np.stack([0.75 * points[:-1] + 0.25 * points[1:], 0.25 * points[:-1] + 0.75 * points[1:]], 1)
        points = np.vstack([points[:1], cuts.reshape(-1, 2), points[-1:]])
    return points


@cache
def _italic(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(bundled("templates") / "fonts" / "lmroman10-italic.otf", size)
