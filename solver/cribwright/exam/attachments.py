"""What a candidate attaches to a written answer: photographs, or word that it is on paper.

Each is a line at the end of the answer's text. So it is saved, submitted, dated and tied to a marker's
decision exactly as the words are, and an answer that has one is never blank.
"""

import os
import re
import secrets
import struct
from io import BytesIO
from pathlib import Path
from typing import IO, NamedTuple

from cribwright.errors import InputError
from cribwright.exam.scans.images import AnswerImage, opened_page
from cribwright.exam.scans.pages import Area
from cribwright.exam.store.database import stored_time
from cribwright.exam.store.sitting import Sitting
from cribwright.files import write_whole

ON_PAPER = "[On paper]"
MOST_IN_A_BOX = 4
LARGEST_PHOTOGRAPH = 15_000_000  # bytes

_PHOTOGRAPH = re.compile(r"\[Photograph ([0-9a-f]{16})\]")
_MOST_EACH = 60  # for one candidate, counting those that they have taken off again
_MOST_PIXELS = 64_000_000
_LONGEST_SIDE = 2000  # pixels: about 170 to the inch along a sheet of A4
_PRINTED_SIDE = 120  # mm


class UnusablePhotograph(InputError):
    """Its message is for the candidate."""


class Attached(NamedTuple):
    words: str
    photographs: tuple[str, ...]  # their names
    on_paper: bool


def attached(text: str) -> Attached:
    lines = text.split("\n")
    on_paper = lines[-1] == ON_PAPER
    if on_paper:
        lines.pop()
    names: list[str] = []
    while lines and len(names) < MOST_IN_A_BOX and (found := _PHOTOGRAPH.fullmatch(lines[-1])):
        names.insert(0, found[1])
        lines.pop()
    return Attached("\n".join(lines), tuple(names), on_paper)


def photograph_line(name: str) -> str:
    return f"[Photograph {name}]"


def photograph_path(sitting: Sitting, name: str) -> Path | None:
    """None if there is no such photograph. A name is too long to guess, so knowing it is leave to see it."""
    is_kept = sitting.database.value("SELECT 1 FROM photographs WHERE name = ?", name)
    return _path(sitting, name) if is_kept and _path(sitting, name).is_file() else None


def photograph_paths(sitting: Sitting, text: str) -> list[Path]:
    return [path for name in attached(text).photographs if (path := photograph_path(sitting, name))]


def photograph_images(sitting: Sitting, text: str) -> list[AnswerImage]:
    """Those that the answer attaches, each with a size for printing."""
    images = []
    for path in photograph_paths(sitting, text):
        pixels = opened_page(path).size
        width, height = (_PRINTED_SIDE * side / max(pixels) for side in pixels)
        images.append(AnswerImage(path, (width, height), Area(0, 0, width, height), "Photograph"))
    return images


def keep_photograph(sitting: Sitting, candidate_id: str, upload: IO[bytes]) -> str:
    """Give its name."""
    count = sitting.database.value("SELECT count(*) FROM photographs WHERE candidate = ?", candidate_id)
    if count >= _MOST_EACH:
        raise UnusablePhotograph(
            f"You have sent {_MOST_EACH} photographs, which is the limit. Tell the examiner."
        )
    name = secrets.token_hex(8)
    write_whole(_path(sitting, name), _re_encoded(upload))
    with _path(sitting, name).open("r+b") as file:
        os.fsync(file.fileno())  # as every answer is, before it is acknowledged
    sitting.database.write("INSERT INTO photographs VALUES (?, ?, ?)", name, candidate_id, stored_time())
    return name


def _path(sitting: Sitting, name: str) -> Path:
    return sitting.folder / "photographs" / f"{name}.jpg"


def _re_encoded(upload: IO[bytes]) -> bytes:
    """Upright, and with nothing but its pixels: a phone also records where it was, and whose it is."""
    from PIL import Image, ImageOps

    too_large = UnusablePhotograph(
        f"That picture has over {_MOST_PIXELS // 10**6} megapixels. Take a smaller one."
    )
    try:
        with Image.open(upload, formats=("JPEG", "PNG", "WEBP")) as original:
            if original.width * original.height > _MOST_PIXELS:
                raise too_large
            original.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
            upright = ImageOps.exif_transpose(original).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, TypeError, struct.error) as error:
        raise UnusablePhotograph("That is not a whole JPEG, PNG or WebP picture. Take it again.") from error
    # A drawing program may leave the background transparent, which JPEG would turn black.
    picture = Image.new("RGB", upright.size, "white")
    picture.paste(upright, mask=upright)
    picture.save(encoded := BytesIO(), "JPEG", quality=85)
    return encoded.getvalue()
