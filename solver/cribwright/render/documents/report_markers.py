"""The part of the examiner's report that compares the markers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean

from cribwright.english import counted
from cribwright.exam.store.decisions import Decision
from cribwright.marker.results import Results
from cribwright.marker.review.second_marking import Mean, Pair, means, pairs
from cribwright.render.document import Align, Block, Heading, Paragraph, plain
from cribwright.render.layout.blocks import table
from cribwright.render.layout.measure import Measure

_MOST_DIFFERENCES = 30


def marker_blocks(results: Results, log: Sequence[Decision], measure: Measure) -> Iterator[Block]:
    """Nothing, if one person marked everything."""
    by_box, twice = means(results, log), pairs(results, log)
    names = sorted({x.by for x in by_box} | {x.second_by for x in twice} | {x.first_by for x in twice})
    if len(names) < 2:
        return

    def listed(words: Sequence[str], numbers: Sequence[str], rows: Sequence[Sequence[str]]) -> Block:
        aligns: list[Align] = ["left" if heading in words else "right" for heading in (*words, *numbers)]
        cells = [[*map(plain, row)] for row in rows]
        return table([*map(plain, (*words, *numbers))], cells, measure, aligns=tuple(aligns))

    yield Heading(plain("The markers"))
    headings = "Answers", "Mean mark", "Marked twice", "Against the other"
    yield listed(["Marker"], headings, [_overall(name, by_box, twice) for name in names])
    note = "The last column is the mean of their mark less the other marker’s, on the answers marked twice."
    yield Paragraph(plain(note), small=True)
    sharing = Counter((x.label, x.problem_id) for x in by_box)
    if shared := [x for x in by_box if sharing[x.label, x.problem_id] > 1]:
        yield Heading(plain("Boxes that markers shared"), level=2)
        rows = [(x.label, x.by, f"{x.answers:,}", f"{x.marks:.2f} of {x.out_of:g}") for x in shared]
        yield listed(["Box", "Marker"], ["Answers", "Mean mark"], rows)
    if not twice:
        return
    yield Heading(plain("Second marking"), level=2)
    differing = sorted((x for x in twice if x.difference), key=lambda x: -abs(x.difference))
    gap = fmean(abs(x.difference) for x in twice)
    summary = (
        f"Of {counted(len(twice), 'answer')} marked twice, blind, the marks differ for {len(differing):,}. "
        f"The mean gap is {gap:.2f} marks."
    )
    cut = f" The {_MOST_DIFFERENCES} largest follow." if len(differing) > _MOST_DIFFERENCES else ""
    yield Paragraph(plain(summary + cut))
    if differing:
        yield listed(
            ["Candidate", "Box"], ["First", "Second", "Stands"], [*map(_row, differing[:_MOST_DIFFERENCES])]
        )


def _overall(name: str, by_box: Sequence[Mean], twice: Sequence[Pair]) -> list[str]:
    theirs = [x for x in by_box if x.by == name]
    given, possible = sum(x.answers * x.marks for x in theirs), sum(x.answers * x.out_of for x in theirs)
    leads = [x.difference for x in twice if x.second_by == name]
    leads += [-x.difference for x in twice if x.first_by == name]
    return [
        name,
        f"{sum(x.answers for x in theirs):,}",
        f"{given / possible:.0%}" if possible else "–",
        f"{len(leads):,}",
        f"{fmean(leads):+z.2f}".replace("-", "−") if leads else "–",
    ]


def _row(pair: Pair) -> list[str]:
    return [
        pair.candidate,
        pair.label,
        f"{pair.first_by}: {pair.first:g}",
        f"{pair.second_by}: {pair.second:g}",
        f"{pair.stands:g} of {pair.out_of:g}",
    ]
