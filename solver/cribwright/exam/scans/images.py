"""Pictures of scanned answers, cut from the stored pages when they are asked for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from cribwright.errors import InputError
from cribwright.exam.scans.pages import CONTINUATION, Area, ScannedPage
from cribwright.exam.scans.scripts import ScannedBox, ScannedScript, scanned_script
from cribwright.exam.store.sitting import Sitting

if TYPE_CHECKING:
    from PIL.Image import Image

_NAMED_BAND = 22  # mm at the head and foot of a page, where the name, the id and the codes are printed
_CAPTIONS = {"confirmed": "As a person read it", "read": "As the machine read it", "empty": "Found empty"}


@dataclass(frozen=True, slots=True)
class AnswerImage:
    media_type: ClassVar[str] = "image/jpeg"

    path: Path
    page_size: tuple[float, float]
    area: Area
    caption: str  # names nobody
    whole_page: bool = False
    anonymous: bool = False

    @property
    def width(self) -> float:
        return self.area.width

    @property
    def height(self) -> float:
        return self.area.height

    def read(self) -> bytes:
        page = opened_page(self.path)
        scale = page.width / self.page_size[0]
        if self.anonymous:
            page, band = page.copy(), round(_NAMED_BAND * scale)
            page.paste(255, (0, 0, page.width, band))
            page.paste(255, (0, page.height - band, page.width, page.height))
        x, y, width, height = (round(length * scale) for length in self.area)
        saved = BytesIO()
        page.crop((x, y, x + width, y + height)).save(saved, "JPEG", quality=80)
        return saved.getvalue()


@lru_cache(maxsize=4)  # a page's boxes are asked for together, and its file never changes
def opened_page(path: Path) -> Image:
    from PIL import Image

    try:
        with Image.open(path) as stored:
            return stored.convert("L")
    except OSError as error:
        raise InputError(f"{path}: is missing or damaged. Restore it from a copy of the sitting.") from error


def page_image(sitting: Sitting, page: ScannedPage, *, anonymous: bool = False) -> AnswerImage:
    caption = "Continuation sheet" if page.role == CONTINUATION else f"Page {page.page}"
    return AnswerImage(
        sitting.folder / page.image, page.size, Area(0, 0, *page.size), caption, True, anonymous
    )


def box_image(sitting: Sitting, box: ScannedBox, *, anonymous: bool = False) -> AnswerImage | None:
    if not (box.page and box.reading):
        return None
    caption = _CAPTIONS.get(box.state, "As written")
    path = sitting.folder / box.page.image
    return AnswerImage(path, box.page.size, box.reading.area, caption, anonymous=anonymous)


def own_pages(sitting: Sitting, script: ScannedScript) -> list[ScannedPage]:
    """Without the cover of somebody else's paper, which has that person's name and link on it."""
    return [x for x in script.pages if x.role != "cover" or sitting.roster.get(x.paper).id == x.candidate]


def answer_images(
    sitting: Sitting, candidate_id: str, label: str, *, anonymous: bool = False
) -> list[AnswerImage]:
    """The box, the page that it is on, and then the rest of the script from there round."""
    script = scanned_script(sitting, candidate_id)
    if script is None or script.disputed:
        return []
    box = script.box(label)
    start = box.page.page if box.page else 0
    pages = sorted(own_pages(sitting, script), key=lambda x: x.role != CONTINUATION and x.page < start)
    if anonymous:
        # On a page that could not be aligned, there is no knowing where the name is.
        pages = [page for page in pages if page.role != "cover" and (page.aligned or page.side == box.side)]
    crop = box_image(sitting, box, anonymous=anonymous)
    return [*([crop] if crop else []), *(page_image(sitting, page, anonymous=anonymous) for page in pages)]


def answer_crops(sitting: Sitting, candidate_id: str) -> dict[str, list[AnswerImage]]:
    """By label, for the boxes with anything in them. A disputed script may not be theirs, so has none."""
    script = scanned_script(sitting, candidate_id)
    if script is None or script.disputed:
        return {}
    images = {label: box_image(sitting, box) for label, box in script.boxes.items() if box.state != "empty"}
    return {label: [image] for label, image in images.items() if image}
