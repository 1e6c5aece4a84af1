"""Reading a figure's SVG back, as a renderer would."""

import re
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"


def size(figure):
    root = ElementTree.fromstring(figure.svg())
    return tuple(float(root.get(name).removesuffix("mm")) for name in ("width", "height"))


def strokes(figure, width):
    """The lines of that weight in mm, as lists of points in mm with y up."""
    lines = []
    for path in ElementTree.fromstring(figure.svg()).iter(f"{SVG}path"):
        if path.get("stroke-width") == str(round(width * 100)):
            for piece in path.get("d").split("M")[1:]:
                numbers = [int(number) / 100 for number in re.findall(r"-?\d+", piece)]
                lines.append([(x, -y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)])
    return lines


def characters(figure):
    return "".join(chr(int(code, 16)) for code in re.findall(r'href="#lm\d-([0-9a-f]+)', figure.svg()))
