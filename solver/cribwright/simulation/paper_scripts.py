"""Simulated scripts on paper: a printed paper filled in by hand, and what a copier or a phone makes of it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from io import BytesIO
from pathlib import Path
from random import Random

import numpy as np
import pypdfium2
from PIL import Image, ImageChops, ImageDraw, ImageFilter

from cribwright.answers.kinds import kind_of
from cribwright.exam.scans.confirmations import Confirmation, record_confirmations
from cribwright.exam.scans.pages import Area
from cribwright.exam.scans.scripts import scanned_script
from cribwright.exam.store.sitting import Sitting
from cribwright.files import write_whole
from cribwright.marker.results import Ruling
from cribwright.marker.sitting.mark_sitting import mark_candidate
from cribwright.scan.printed import PrintedPage, printed_pages
from cribwright.simulation.handwriting import SCALE, Hand

SPOILINGS = ("turned", "skewed", "shrunk", "streaked", "torn", "photographed", "black and white")


def write_scans(sitting: Sitting, scripts: Mapping[str, Mapping[str, str]], path: Path, seed: int) -> None:
    """One PDF of all the scripts, which are by candidate and then by label. Some pages are spoiled."""
    chance = Random(seed)
    pages = (x for who in scripts for _, x in filled_pages(sitting, who, scripts[who], Hand(chance)))
    write_pdf(
        path, (scanned(x, chance, [y for y in SPOILINGS if chance.random() < 0.08], 150) for x in pages), 150
    )


def confirm_as_written(sitting: Sitting, candidate_id: str, answers: Mapping[str, str], by: str) -> None:
    """Be a faultless person who confirms each box that waits, until none does."""
    while script := scanned_script(sitting, candidate_id):
        waiting = (
            x.label for x in mark_candidate(sitting, candidate_id).boxes() if x.code is Ruling.UNCONFIRMED
        )
        sides = {label: side for label in waiting if (side := script.box(label).side)}
        if script.disputed or not sides:
            return
        read = [
            Confirmation(candidate_id, label, side, answers.get(label, "")) for label, side in sides.items()
        ]
        record_confirmations(sitting, read, by)


def filled_pages(
    sitting: Sitting, candidate_id: str, answers: Mapping[str, str], hand: Hand
) -> Iterator[tuple[PrintedPage, Image.Image]]:
    """Every page of the candidate's script, with the answers, which are by label, written in."""
    boxes = {label: key.box for x in sitting.papers.of(candidate_id) for label, key in x.labelled().items()}
    tone = hand.chance.randint(15, 90)
    for printed in printed_pages(sitting.folder)[candidate_id].values():
        page = Image.fromarray(printed.blank())
        for label, option, area in printed.places:
            if not (text := answers.get(label)):
                continue
            if option:
                writing = hand.tick(0.8 * area.height) if option in text.split("; ") else None
            elif kind_of(boxes[label]).control == "text":
                writing = hand.words(text, area.width - 8)
            else:
                writing = hand.number(text)
            if writing:
                write_in(page, area, writing, hand.chance, tone)
        yield printed, page


def write_in(page: Image.Image, area: Area, writing: Image.Image, chance: Random, tone: int = 40) -> None:
    """Somewhere in the box, made smaller if it would not fit. `tone` is the ink's grey, from 0 for black."""
    x, y, width, height = (length * SCALE for length in area)
    shrink = min(1, 0.94 * width / writing.width, 0.94 * height / writing.height)
    writing = writing.resize((max(1, round(writing.width * shrink)), max(1, round(writing.height * shrink))))
    left = x + min(width - writing.width, 20 * SCALE) * chance.uniform(0.15, 0.7)
    top = y + min(height - writing.height, 6 * SCALE) * chance.uniform(0.2, 0.9)
    page.paste(tone, (round(left), round(top)), writing)


def scanned(page: Image.Image, chance: Random, spoilings: Iterable[str] = (), dpi: int = 200) -> Image.Image:
    """Always a little askew, soft and noisy, and spoiled in any of the `SPOILINGS` besides."""
    ways, page = set(spoilings), page.copy()
    if "torn" in ways:
        x, y, reach = chance.choice((0, page.width)), chance.choice((0, page.height)), 36 * SCALE
        corner = [(x, y), (abs(x - reach), y), (x, abs(y - reach))]
        ImageDraw.Draw(page).polygon(corner, chance.choice((30, 255)))
    image = _seen_at_an_angle(page, chance, ways, dpi / 25.4 / SCALE)
    if "turned" in ways:
        image = image.rotate(chance.choice((90, 180, 270)), expand=True)
    if "streaked" in ways:
        for _ in range(chance.randint(1, 3)):
            x, thickness = chance.randrange(image.width), max(1, round(chance.uniform(0.1, 0.5) * dpi / 25.4))
            ImageDraw.Draw(image).line((x, 0, x, image.height), chance.randint(0, 150), thickness)
    if "photographed" in ways:
        light = Image.frombytes("L", (3, 3), bytes(chance.randint(130, 245) for _ in range(9)))
        image = ImageChops.multiply(image, light.resize(image.size, Image.Resampling.BICUBIC))
    image = image.filter(ImageFilter.GaussianBlur(dpi / 200 * (0.9 if "photographed" in ways else 0.5)))
    grain = np.random.default_rng(chance.getrandbits(32)).integers(-7, 8, image.size[::-1], np.int16)
    levels = (np.asarray(image) + grain - 6).clip(0, 255).astype(np.uint8)
    if "black and white" in ways and "photographed" not in ways:
        return Image.fromarray(levels > chance.randint(150, 190))
    return Image.fromarray(levels)


def write_pdf(path: Path, images: Iterable[Image.Image], dpi: int = 200) -> None:
    """As a copier does, with one image to a page."""
    with closing(pypdfium2.PdfDocument.new()) as document:
        for image in images:
            single = BytesIO()
            image.save(single, "PDF", resolution=dpi, creationDate=None, modDate=None)
            with closing(pypdfium2.PdfDocument(single.getvalue())) as page:
                document.import_pages(page)
        whole = BytesIO()
        document.save(whole)
    write_whole(path, whole.getvalue())


def _seen_at_an_angle(page: Image.Image, chance: Random, ways: set[str], scale: float) -> Image.Image:
    is_photograph = "photographed" in ways
    size = (
        chance.uniform(0.8, 0.88) if is_photograph else chance.uniform(0.88, 0.96) if "shrunk" in ways else 1
    )
    angle = np.radians(chance.uniform(-1, 1) * (3 if "skewed" in ways or is_photograph else 0.4))
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * page.size
    turn = np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))])
    seen = ((corners - corners[2] / 2) @ turn * size + corners[2] / 2) * scale
    if is_photograph:
        seen += [[chance.uniform(-0.03, 0.03) * page.width * scale for _ in "xy"] for _ in corners]
    # Pillow wants the eight coefficients that take a point of the new image back to the page.
    rows = [
        row
        for (x, y), (u, v) in zip(seen, corners, strict=True)
        for row in ((x, y, 1, 0, 0, 0, -u * x, -u * y), (0, 0, 0, x, y, 1, -v * x, -v * y))
    ]
    coefficients = np.linalg.solve(np.array(rows), corners.ravel()).tolist()
    shape = round(page.width * scale), round(page.height * scale)
    ground = 70 if is_photograph else 255
    return page.transform(
        shape, Image.Transform.PERSPECTIVE, coefficients, Image.Resampling.BILINEAR, fillcolor=ground
    )
