"""The report's account of what the machine read unaided, and of the audit of it."""

from collections import Counter
from collections.abc import Iterator

from cribwright.english import counted
from cribwright.exam.scans.confirmations import audit_outcome
from cribwright.exam.scans.scripts import scanned_scripts
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import Results, Ruling
from cribwright.render.document import Block, Paragraph, plain


def scan_blocks(sitting: Sitting, results: Results) -> Iterator[Block]:
    if not (scripts := scanned_scripts(sitting)):
        return
    states = Counter(
        "waiting" if box.code is Ruling.UNCONFIRMED else scanned.state
        for one in results.candidates
        if one.id in scripts
        for box in one.boxes()
        if not box.key.scheme
        if (scanned := scripts[one.id].box(box.label)).text == box.typed or box.code is Ruling.UNCONFIRMED
    )
    sentences = [
        f"In {counted(len(scripts), 'scanned script')}, the machine alone accepted "
        f"{counted(states['read'], 'answer')} and found {states['empty']:,} empty. "
        f"A person confirmed {states['confirmed']:,}, and has yet to read {states['waiting']:,}."
    ]
    audited, changed = audit_outcome(sitting)
    if audited:
        sentences.append(
            f"An audit of {counted(audited, 'unaided reading')} disagreed with {changed:,} "
            f"({changed / audited:.1%})."
        )
    elif states["read"] or states["empty"]:
        sentences.append("The unaided readings have not been audited.")
    yield Paragraph(plain(" ".join(sentences)))
