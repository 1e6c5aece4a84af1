"""The pictures of an answer, whether a phone's photographs or cuttings from a scan, for any page."""

from collections.abc import Callable
from typing import NamedTuple

from flask import Response, abort, request

from cribwright.exam.attachments import photograph_paths
from cribwright.exam.scans.images import answer_images
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import BoxResult
from cribwright.web.state import current_state

_PIXELS_PER_MM = 4.5  # a little over life size


class Picture(NamedTuple):
    caption: str
    whole_page: bool  # the candidate's working, which is shown only when asked for
    media_type: str
    read: Callable[[], bytes]
    width: int | None = None  # in pixels on a screen, where its size on paper is known


class Shown(NamedTuple):
    url: str
    caption: str
    whole_page: bool = False
    width: int | None = None


def pictures_of(
    sitting: Sitting, candidate_id: str, box: BoxResult, anonymous: bool = False
) -> list[Picture]:
    paths = photograph_paths(sitting, box.typed)
    photographs = [
        Picture(f"Photograph {n}", False, "image/jpeg", x.read_bytes) for n, x in enumerate(paths, 1)
    ]
    scans = answer_images(sitting, candidate_id, box.label, anonymous=anonymous)
    return photographs + [
        Picture(x.caption, x.whole_page, x.media_type, x.read, round(x.width * _PIXELS_PER_MM)) for x in scans
    ]


def shown(pictures: list[Picture], url: Callable[..., str]) -> list[Shown]:
    """`url` is given a picture's `place`, for `picture_asked_for` to find it by."""
    return [Shown(url(place=place), x.caption, x.whole_page, x.width) for place, x in enumerate(pictures)]


def picture_asked_for(candidate_id: str, anonymous: bool = False) -> Response:
    """By the `box` and `place` in the address. The caller has checked who may see the candidate's box."""
    state, place = current_state(), request.args.get("place", -1, int)
    boxes = state.marks.of(candidate_id).boxes()
    box = next((x for x in boxes if x.label == request.args.get("box")), None) or abort(404)
    pictures = pictures_of(state.sitting, candidate_id, box, anonymous)
    if not 0 <= place < len(pictures):
        abort(404)
    return Response(pictures[place].read(), mimetype=pictures[place].media_type)
