"""Finding a page's codes, and laying its image over the page as it was printed."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np
import zxingcpp

from cribwright.exam.issue.page_codes import CODE_INSET, CODE_SIZE, PageCode, code_place
from cribwright.scan.cleaning import PAPER, Pixels, cut, darkness, grown, square
from cribwright.scan.printed import SCALE

Corners = dict[int, Pixels]  # for each corner whose code was read, that code's four corners in the image

GOOD_FIT = 0.8

_QR = zxingcpp.barcode_formats_from_str("QRCode")
_COARSE = 4  # how many times smaller the images are in which print is matched
_PATCH = 56  # coarse pixels
_UNIT_SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], np.float64)


class Alignment(NamedTuple):
    to_image: Pixels  # a homography, from the printed page's pixels to the image's
    fit: float  # the share of the print that was found where it should be


def find_codes(image: Pixels) -> dict[PageCode, Corners]:
    """By the page that they name. The image is tried in other forms until three corners are read."""
    found: dict[PageCode, Corners] = defaultdict(dict)
    for form in _forms(image):
        for symbol in zxingcpp.read_barcodes(
            form, _QR, try_rotate=False, try_invert=False, try_downscale=False
        ):
            if code := PageCode.parse(symbol.text):
                at = symbol.position
                points = [(p.x, p.y) for p in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)]
                scaled = np.array(points) * image.shape[0] / form.shape[0] - 0.5
                x, y, width, height = cv2.boundingRect(scaled.astype(np.float32))
                # A pale one is showing through from the other side of the sheet.
                if np.percentile(cut(image, x, y, width, height), 10) < 0.75 * PAPER:
                    found[code._replace(corner=0)].setdefault(code.corner, scaled)
        if any(len(corners) >= 3 for corners in found.values()):
            break
    return dict(found)


def _forms(image: Pixels) -> Iterator[Pixels]:
    yield image
    yield cv2.medianBlur(image, 3)  # for speckle
    larger = cv2.resize(image, None, fx=1.5, fy=1.5, interpolation=cv2.INTER_CUBIC)
    yield cv2.addWeighted(larger, 2.5, cv2.GaussianBlur(larger, (0, 0), 2.5), -1.5, 0)  # for blur
    yield cv2.morphologyEx(image, cv2.MORPH_CLOSE, square(3))  # for thin dark lines
    yield cv2.morphologyEx(image, cv2.MORPH_OPEN, square(3))  # for thin white ones


def by_codes(image: Pixels, corners: Corners, blank: Pixels) -> Alignment:
    """Four codes settle it. Fewer give a first guess, which the print between them then corrects."""
    height, width = (side / SCALE for side in blank.shape)
    printed = np.vstack(
        [(np.array(code_place(x, width, height)) + CODE_SIZE * _UNIT_SQUARE) * SCALE - 0.5 for x in corners]
    )
    seen = np.vstack(list(corners.values()))
    guesses = []
    if len(corners) >= 2:
        guesses.append(cv2.findHomography(printed, seen)[0])
    if len(corners) < 4:
        estimate = cv2.estimateAffine2D if len(corners) == 3 else cv2.estimateAffinePartial2D
        affine = estimate(printed, seen, ransacReprojThreshold=1000)[0]
        guesses.insert(0, None if affine is None else np.vstack([affine, (0, 0, 1)]))
    matcher = _Matcher(image, blank)
    best = Alignment(np.eye(3), 0)
    for guess in (x for x in guesses if x is not None):
        for rounds in ((), (16, 6)) if len(corners) == 4 else ((24, 12, 6),):
            best = max(best, matcher.refined(guess, rounds, (printed, seen)), key=lambda x: x.fit)
            if best.fit > 0.95:
                return best
    return best


def by_print_alone(image: Pixels, blank: Pixels) -> Alignment:
    """For a page with no readable code, which must about fill the image, though any way up."""
    outline, page = (_UNIT_SQUARE * x.shape[::-1] for x in (image, blank))
    matcher, nothing = _Matcher(image, blank), np.empty((0, 2))
    guesses = (cv2.findHomography(page, np.roll(outline, turns, axis=0))[0] for turns in range(4))
    return max((matcher.refined(x, (32, 16, 6), (nothing, nothing)) for x in guesses), key=lambda x: x.fit)


def straightened(image: Pixels, to_image: Pixels, shape: tuple[int, ...], fill: int = PAPER) -> Pixels:
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return cv2.warpPerspective(image, to_image, (shape[1], shape[0]), flags=flags, borderValue=(fill,))


class _Matcher:
    """Compares small copies of the image and of the printed page."""

    def __init__(self, image: Pixels, blank: Pixels) -> None:
        self._image, self._print = _coarse(image), np.maximum(0, darkness(_coarse(blank)))
        # Grey rules may be lost in a black-and-white scan, and a corner with its code.
        self._expected = _coarse(cv2.threshold(blank, 90, 255, cv2.THRESH_BINARY_INV)[1]) > 25
        band = round((CODE_INSET + CODE_SIZE + 1) * SCALE / _COARSE)
        for rows in (slice(band), slice(-band, None)):
            self._expected[rows, :band] = self._expected[rows, -band:] = False
        middle = (_COARSE - 1) / 2
        self._enlarge = np.array([(_COARSE, 0, middle), (0, _COARSE, middle), (0, 0, 1)])

    def refined(self, guess: Pixels, reaches: tuple[int, ...], anchors: tuple[Pixels, Pixels]) -> Alignment:
        """Each round looks for patches of print within its reach, and fits a homography to those it finds."""
        for reach in reaches:
            printed, found = self._patches(self._seen(guess), reach)
            if len(printed) < 4:
                break
            printed = np.vstack([_moved(printed, self._enlarge), anchors[0]])
            found = np.vstack([_moved(found, guess @ self._enlarge), anchors[1]])
            better = cv2.findHomography(printed, found, cv2.RANSAC, max(4, reach / 2))[0]
            guess = guess if better is None else better
        shows = grown(self._seen(guess) > 0.04, 1)[self._expected]
        return Alignment(guess, float(shows.mean()) if shows.size else 0)

    def _seen(self, to_image: Pixels) -> Pixels:
        coarse = np.linalg.inv(self._enlarge) @ to_image @ self._enlarge
        return darkness(straightened(self._image, coarse, self._print.shape))

    def _patches(self, seen: Pixels, reach: int) -> tuple[Pixels, Pixels]:
        printed, found = [], []
        height, width = self._print.shape
        for y in np.linspace(8, height - _PATCH - 8, 10).astype(int):
            for x in np.linspace(8, width - _PATCH - 8, 6).astype(int):
                patch = self._print[y : y + _PATCH, x : x + _PATCH]
                # A bare line matches anywhere along itself.
                if min(np.abs(np.diff(patch, axis=axis)).sum() for axis in (0, 1)) < 8:
                    continue
                around = cut(seen, x - reach, y - reach, _PATCH + 2 * reach, _PATCH + 2 * reach, 0)
                _, score, _, (dx, dy) = cv2.minMaxLoc(cv2.matchTemplate(around, patch, cv2.TM_CCOEFF_NORMED))
                if score > 0.45:
                    printed.append((x + _PATCH / 2, y + _PATCH / 2))
                    found.append((x + _PATCH / 2 + dx - reach, y + _PATCH / 2 + dy - reach))
        return np.array(printed), np.array(found)


def _coarse(image: Pixels) -> Pixels:
    if min(image.shape) < _COARSE:
        return image
    return cv2.resize(image, None, fx=1 / _COARSE, fy=1 / _COARSE, interpolation=cv2.INTER_AREA)


def _moved(points: Pixels, homography: Pixels) -> Pixels:
    return cv2.perspectiveTransform(points[None], homography).reshape(-1, 2)
