"""Figures as PNG files. A platform may refuse SVG, which can hold scripts, but each shows PNG."""

import hashlib
import io
from functools import cache

import typst
from PIL import Image as Bitmap

from cribwright.errors import RenderError
from cribwright.parallel import Progress, in_order, job_count
from cribwright.render.document import Image

_PIXELS_PER_INCH = 168  # enough to read a chart's finest grid
_COLOURS = 16
_FEWEST_FOR_WORKERS = 40
_PAGE = b"""#set page(width: auto, height: auto, margin: 0pt, fill: white)
#image(bytes(sys.inputs.svg), format: "svg", width: float(sys.inputs.width) * 1mm)"""


class Pictures:
    """The figures of an export. Each is drawn once, however many variants show it."""

    def __init__(self) -> None:
        self._images: dict[str, Image] = {}

    def name(self, image: Image) -> str:
        """Its file name, which says nothing of what it shows."""
        name = f"figure-{hashlib.sha256(image.svg.encode()).hexdigest()[:16]}.png"
        self._images.setdefault(name, image)
        return name

    def files(self, progress: Progress | None = None) -> dict[str, bytes]:
        images = list(self._images.values())
        jobs = job_count(None) if len(images) >= _FEWEST_FOR_WORKERS else 1
        files = {}
        for name, content in zip(self._images, in_order(_png, images, jobs), strict=True):
            files[name] = content
            if progress:
                progress(len(files), len(images))
        return files


@cache
def _compiler(with_system_fonts: bool) -> typst.Compiler:
    return typst.Compiler(ignore_system_fonts=not with_system_fonts)


def _png(image: Image) -> bytes:
    inputs = {"svg": image.svg, "width": f"{image.width:f}"}
    try:
        page = _compiler("<text" in image.svg).compile(
            _PAGE, format="png", ppi=_PIXELS_PER_INCH, sys_inputs=inputs
        )
    except typst.TypstError as error:
        raise RenderError(
            f"The figure '{image.description}' cannot be drawn ({error}). Check that its SVG is valid."
        ) from error
    assert isinstance(page, bytes)
    bitmap = Bitmap.open(io.BytesIO(page)).convert("RGB")
    small = io.BytesIO()
    # A photograph in sixteen greys would show bands.
    is_photograph = "<image" in image.svg
    (bitmap.quantize(256) if is_photograph else _with_few_colours(bitmap)).save(small, "PNG")
    return small.getvalue()


def _with_few_colours(bitmap: Bitmap.Image) -> Bitmap.Image:
    """A line drawing in greys loses nothing that shows, and two thirds of its size."""
    red, green, blue = (band.tobytes() for band in bitmap.split())
    if not red == green == blue:
        return bitmap.quantize(256, Bitmap.Quantize.FASTOCTREE)
    step = 255 // (_COLOURS - 1)
    greys = bitmap.getchannel("R").point(lambda level: round(level / step))
    greys.putpalette([level for level in range(0, 256, step) for _ in "rgb"])
    return greys
