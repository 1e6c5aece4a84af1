"""Writing a sitting's report, and whatever feedback is missing or out of date."""

import json
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from cribwright.exam.scans.images import answer_crops
from cribwright.exam.store.sitting import Sitting
from cribwright.files import remove_outdated, write_whole
from cribwright.marker.results import Results
from cribwright.marker.statistics.summary import present
from cribwright.parallel import Progress
from cribwright.render.documents.feedback import feedback_of
from cribwright.render.documents.report import report_of
from cribwright.render.documents.report_warnings import Findings
from cribwright.render.engines import engine_named
from cribwright.render.output.print_sitting import Order, gathered_warnings, print_orders, write_document

_RECORD = ".printed.json"  # for each feedback file, a digest of all that it was made from
_SUFFIXES = (".pdf", ".tex", ".html")


@dataclass(frozen=True, slots=True)
class PrintedFeedback:
    new: int
    unchanged: int
    notes: tuple[str, ...]  # the engine's warnings


def write_report(sitting: Sitting, results: Results, found: Findings, engine: str) -> list[str]:
    """Write report.pdf and report.html, and give the engines' warnings."""
    document, path = report_of(sitting, results, found=found), sitting.folder / "report.pdf"
    with gathered_warnings() as notes:
        for name, content in engine_named("html").sources(document, path.stem).items():
            write_whole(sitting.folder / name, content)
        remove_outdated(path)
        write_document(document, path, engine)
    return notes


def write_feedback(
    sitting: Sitting,
    results: Results,
    engine: str,
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> PrintedFeedback:
    folder = sitting.folder / "feedback"
    candidates = {candidate.id: candidate for candidate in sitting.roster.all()}
    common, printed = _common_digest(sitting, engine), _read_record(folder)
    digests, orders = {}, []
    for result in present(results):
        candidate = candidates[result.id]
        inputs = [question.inputs for question in sitting.papers.of(result.id)]
        crops = [
            (x.path.name, x.area, x.caption) for xs in answer_crops(sitting, result.id).values() for x in xs
        ]
        digest = digests[candidate.stem] = sha256(
            ascii((common, candidate, inputs, result, crops)).encode()
        ).hexdigest()
        path = folder / f"{candidate.stem}.pdf"
        if printed.get(candidate.stem) != digest or not path.exists():
            orders.append(Order(partial(feedback_of, result=result), candidate, path))
    # Old marks go first, so that an interruption leaves feedback missing, and never wrong.
    stale = {stem for stem, digest in printed.items() if digests.get(stem) != digest}
    for path in folder.glob("*"):
        if path.stem in stale and path.suffix in _SUFFIXES:
            remove_outdated(path)
    for order in orders:
        remove_outdated(order.path)
    write_whole(folder / _RECORD, json.dumps(digests))
    notes = print_orders(sitting.folder, orders, engine=engine, jobs=jobs, progress=progress)
    return PrintedFeedback(len(orders), len(digests) - len(orders), notes)


def _common_digest(sitting: Sitting, engine: str) -> str:
    sources = [(source.title, source.text) for source in sitting.papers.sources()]
    digest = sha256(ascii((version("cribwright"), engine, sitting.exam.model_dump_json(), sources)).encode())
    for path in sorted((sitting.folder / "style").rglob("*")):
        if path.is_file():
            digest.update(path.read_bytes())
    return digest.hexdigest()


def _read_record(folder: Path) -> dict[str, str]:
    """Without one that can be read, everything is printed again."""
    try:
        record = json.loads((folder / _RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}
