"""Finding the files to scan, holding them to the limits, and opening their pages."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pypdfium2
from numpy.typing import NDArray
from PIL import Image, ImageOps

from cribwright.errors import InputError

Grey = NDArray[np.uint8]

MOST_PAGES = 10_000  # in one file
MOST_PIXELS = 80_000_000  # on one page: A3 at 600 dpi has 70 million
SUFFIXES = (".pdf", ".tif", ".tiff", ".jpg", ".jpeg", ".png")

_WORKING_SIDE = 2400  # pixels along a page, which is about 200 dpi
_PAGES_AN_OPENING = 50  # PDFium holds on to every image that it has met until the file is closed
_LITTER = ("thumbs.db", "desktop.ini")
# Pillow's decoders report damage in all these ways.
_DAMAGE = (OSError, ValueError, EOFError, SyntaxError, TypeError, KeyError, pypdfium2.PdfiumError)


def gather(paths: Sequence[Path], sitting_folder: Path) -> tuple[list[Path], list[Path]]:
    """The files to scan, and the other files that were found in folders."""
    wanted: list[Path] = []
    others: list[Path] = []
    for path in paths:
        if not path.exists():
            raise InputError(f"{path}: does not exist. Give the scanned files, or a folder of them.")
        if not path.is_dir():
            wanted.append(path)
            continue
        if sitting_folder.resolve().is_relative_to(path.resolve()):
            raise InputError(f"{path}: holds the sitting itself. Put the scans in a folder of their own.")
        inside = [
            x
            for x in sorted(path.rglob("*"))
            if x.is_file() and not x.name.startswith(".") and x.name.lower() not in _LITTER
        ]
        found = [x for x in inside if x.suffix.lower() in SUFFIXES]
        if not found:
            raise InputError(f"{path}: has no PDF, TIFF, JPEG or PNG files in it.")
        wanted += found
        others += [x for x in inside if x.suffix.lower() not in SUFFIXES]
    return list(dict.fromkeys(wanted)), others


def count_pages(path: Path) -> int:
    """Refuses a file that is beyond the limits, without decoding any of its images."""
    with _explained(path):
        sizes = _pdf_image_sizes(path) if _is_pdf(path) else _frame_sizes(path)
        count = 0
        for count, pixels in enumerate(sizes, start=1):
            if count > MOST_PAGES:
                raise _too_long(path)
            if pixels > MOST_PIXELS:
                raise _too_large(f"{path}, page {count}")
    if not count:
        raise InputError(f"{path}: has no pages. Scan it again.")
    return count


def open_page(path: Path, number: int) -> Grey:
    """In grey, at no more than the resolution that reading needs. `number` counts from 1."""
    with _explained(path):
        if _is_pdf(path):
            with closing(pypdfium2.PdfDocument(path)) as document:
                page = document[number - 1]
                return rendered(page, _WORKING_SIDE / max(page.get_size()))
        with _opened(path) as image:
            image.seek(number - 1)
            shrink = _WORKING_SIDE / max(image.size)
            image.draft("L", (round(image.width * shrink) or 1, round(image.height * shrink) or 1))
            grey = _in_grey(ImageOps.exif_transpose(image))
            if max(grey.size) > 1.25 * _WORKING_SIDE:
                grey.thumbnail((_WORKING_SIDE + 200,) * 2, Image.Resampling.BILINEAR, reducing_gap=1)
            return np.array(grey)


def rendered(page: pypdfium2.PdfPage, scale: float) -> Grey:
    return np.array(page.render(scale=scale, grayscale=True).to_pil().convert("L"))


def _in_grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        # Pillow would clip sixteen bits to eight, and so turn all but the blackest ink white.
        levels = np.asarray(image)
        return Image.fromarray((levels >> 8 if levels.max() > 255 else levels).astype(np.uint8))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("L")


def _is_pdf(path: Path) -> bool:
    with path.open("rb") as file:
        return b"%PDF-" in file.read(1024)


def _pdf_image_sizes(path: Path) -> Iterator[int]:
    with closing(pypdfium2.PdfDocument(path)) as document:
        count = len(document)
    if count > MOST_PAGES:
        raise _too_long(path)
    for start in range(0, count, _PAGES_AN_OPENING):
        with closing(pypdfium2.PdfDocument(path)) as document:
            for index in range(start, min(count, start + _PAGES_AN_OPENING)):
                images = document[index].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
                yield max((width * height for width, height in (x.get_px_size() for x in images)), default=0)


def _frame_sizes(path: Path) -> Iterator[int]:
    with _opened(path) as image:
        yield image.width * image.height
        # The further frames of a phone's JPEG are previews and depth maps.
        while image.format == "TIFF":
            try:
                image.seek(image.tell() + 1)
            except EOFError:
                return
            yield image.width * image.height


def _opened(path: Path) -> Image.Image:
    return Image.open(path, formats=("TIFF", "JPEG", "PNG"))


def _too_long(path: Path) -> InputError:
    return InputError(f"{path}: has more than {MOST_PAGES:,} pages. Split it into smaller files.")


def _too_large(place: object) -> InputError:
    return InputError(
        f"{place}: has more than {MOST_PIXELS // 10**6} million pixels. Scan it again at 200 or 300 dpi."
    )


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # A TIFF that is cut short would otherwise seem just to have fewer pages.
            warnings.filterwarnings("error", "(?i).*(truncated|corrupt exif)", module="PIL.TiffImagePlugin")
            yield
    except Image.DecompressionBombError as error:
        raise _too_large(path) from error
    except PermissionError as error:
        raise InputError(f"{path}: cannot be opened ({error.strerror}).") from error
    except (*_DAMAGE, UserWarning) as error:
        if "password" in str(error).lower():
            raise InputError(f"{path}: needs a password. Save a copy without one, and scan that.") from error
        raise InputError(
            f"{path}: is damaged, or is not a PDF, TIFF, JPEG or PNG. Scan or save it again as one of those."
        ) from error
