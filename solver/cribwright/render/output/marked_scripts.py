"""Each candidate's scanned script, with the marks on it."""

import json
from collections.abc import Mapping

from cribwright.errors import InputError
from cribwright.exam.scans.images import own_pages
from cribwright.exam.scans.pages import ScannedPage
from cribwright.exam.scans.scripts import ScannedScript, scanned_scripts
from cribwright.exam.store.sitting import Sitting
from cribwright.files import bundled, remove_outdated, write_whole
from cribwright.marker.results import BoxResult, CandidateResult, Results
from cribwright.render.engines import engine_named

_REMARKS = {"carried": ", carried", "blank": ", blank"}


def can_be_returned(scanned: ScannedScript | None) -> bool:
    """A disputed script may hold somebody else's pages."""
    return scanned is not None and not scanned.disputed


def marked_script(sitting: Sitting, scanned: ScannedScript, result: CandidateResult) -> bytes:
    boxes = {box.label: box for box in result.boxes()}
    total = f"{result.id}: {result.total:g} out of {result.out_of:g}"
    if result.pending:
        total += f", with up to {result.pending:g} to come"
    if spare := [str(x.number) for x in result.questions if x.attempted and not x.counted]:
        total += f" (not counting question {', '.join(spare)})"
    pages = own_pages(sitting, scanned)
    sides = [_side(page, boxes) for page in pages]
    script = {"title": f"Marked script of {result.id}", "total": total, "sides": sides}
    sources = {"script.typ": (bundled("templates") / "typst" / "marked_script.typ").read_bytes()}
    sources["script.json"] = json.dumps(script).encode()
    for page in pages:
        try:
            sources[f"{page.id}.jpg"] = (sitting.folder / page.image).read_bytes()
        except OSError as error:
            raise InputError(
                f"{error.filename}: cannot be read. Restore it from a copy of the sitting."
            ) from error
    return engine_named("typst").pdf(sources)


def write_marked_scripts(sitting: Sitting, results: Results) -> list[str]:
    """Into the sitting's `scripts` folder. Gives a line for the examiner, if there are any."""
    folder, scanned = sitting.folder / "scripts", scanned_scripts(sitting)
    # Old marks go first, so that an interruption leaves a script missing, and never wrong.
    for path in folder.glob("*.pdf"):
        remove_outdated(path)
    returned = [one for one in results.candidates if can_be_returned(scanned.get(one.id))]
    for one in returned:
        path = folder / f"{sitting.roster.get(one.id).stem}.pdf"
        write_whole(path, marked_script(sitting, scanned[one.id], one))
    return [f"Marked scripts ({len(returned):,}): {folder}"] if returned else []


def _side(page: ScannedPage, boxes: Mapping[str, BoxResult]) -> dict[str, object]:
    marked = [(x, _mark(boxes[x.label])) for x in page.readings if x.label in boxes]
    return {
        "image": f"{page.id}.jpg",
        "width": page.size[0],
        "height": page.size[1],
        "marks": [
            {"right": x.corner[0], "top": x.corner[1], "text": text} for x, text in marked if page.aligned
        ],
        "listed": [f"{x.label} {text}" for x, text in marked if not page.aligned],
    }


def _mark(box: BoxResult) -> str:
    if box.verdict == "review":
        return "not yet marked"
    return f"{box.marks:g}/{box.out_of:g}{_REMARKS.get(box.verdict, '')}"
