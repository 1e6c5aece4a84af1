"""The examiner's report on a whole class. It names candidates, so it is for the examiner alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from cribwright.answers.kinds import kind_of
from cribwright.english import counted, joined
from cribwright.exam.store.sitting import Sitting
from cribwright.figures import Axis, Chart
from cribwright.marker.messages import odds
from cribwright.marker.results import CandidateResult, Results
from cribwright.marker.statistics.summary import (
    FEWEST_TO_CORRELATE,
    Item,
    Uptake,
    common_mistakes,
    histogram,
    items,
    present,
    spread,
    uptakes,
)
from cribwright.render.document import (
    Align,
    Block,
    Document,
    Heading,
    Items,
    Maths,
    Paragraph,
    PrintedTable,
    Text,
    plain,
)
from cribwright.render.documents.answers import marks_in_words
from cribwright.render.documents.covers import titled_document
from cribwright.render.documents.from_sitting import front_of, style_of
from cribwright.render.documents.report_markers import marker_blocks
from cribwright.render.documents.report_scans import scan_blocks
from cribwright.render.documents.report_warnings import Findings, findings, warning_blocks
from cribwright.render.layout.blocks import image, table
from cribwright.render.layout.measure import Measure
from cribwright.render.markdown import inline
from cribwright.working.units.number_format import number_text, round_step

_MOST_MISTAKES = 12
_MOST_NAMED = 20

Titles = Mapping[tuple[int, str], str]


def report_of(sitting: Sitting, results: Results, found: Findings | None = None) -> Document:
    """`found` saves looking for warnings again."""
    front, style = front_of(sitting), style_of(sitting)
    measure, questions = Measure.of(style), uptakes(results)
    titles = {(source.question, source.problem_id): source.title for source in sitting.papers.sources()}
    blocks = [*_attendance(results), *scan_blocks(sitting, results)]
    if questions:
        blocks += [
            *warning_blocks(found or findings(sitting, results)),
            *_distribution(present(results), measure),
            *_popularity(questions, titles, measure),
            *_parts(questions, titles, measure),
            *_mistakes(questions, measure),
            *marker_blocks(results, sitting.decisions.all(), measure),
            *_copying(results, sitting.exam.papers == "personal"),
        ]
    document = titled_document("report", "Examiner’s report", front, blocks, style)
    return replace(document, footer="For the examiner only")


def _attendance(results: Results) -> Iterator[Block]:
    sat, absent = present(results), [one.id for one in results.candidates if one.absent]
    if not sat:
        yield Paragraph(plain("No answers have been handed in, so there is nothing to report yet."))
        return
    sentences = [f"{len(sat):,} of {counted(len(results.candidates), 'candidate')} handed in answers."]
    if absent:
        others = [f"{len(absent) - _MOST_NAMED:,} more"] if len(absent) > _MOST_NAMED else []
        sentences.append(f"Absent, and left out of every figure: {joined(absent[:_MOST_NAMED] + others)}.")
    if waiting := sum(box.verdict == "review" for one in sat for box in one.boxes()):
        sentences.append(
            f"With {counted(waiting, 'answer')} still to review, the figures are provisional: the totals of "
            f"{counted(sum(bool(one.pending) for one in sat), 'candidate')} could rise."
        )
    yield Paragraph(plain(" ".join(sentences)))


def _distribution(sat: Sequence[CandidateResult], measure: Measure) -> Iterator[Block]:
    totals, out_of = [one.total for one in sat], max(one.out_of for one in sat)
    width, counts = histogram(totals, out_of)
    step = round(round_step(max(1, (max(counts) + 1) / 6)))
    chart = Chart(
        Axis(f"Total mark, out of {out_of:g}", 0, width * len(counts), step=width, minor=1),
        Axis("Candidates", 0, step * (max(counts) // step + 1), step=step, minor=1),
        width=120,
        height=42,
        grid=False,
    )
    bands = [(band * width, count) for band, count in enumerate(counts) if count]
    for low, count in bands:
        chart.rectangle((low, 0), (low + width, count), fill="light")
    described = "; ".join(f"{count} from {low} to {low + width}" for low, count in bands)
    yield Heading(plain("Distribution of marks"))
    yield image(chart.svg(), f"Histogram of the candidates’ totals: {described}.", measure)
    mean, deviation, five_numbers = spread(totals)
    figures = [_fixed(x, 1) for x in (*five_numbers, mean, deviation)]
    headings = ("Least", "Lower quartile", "Median", "Upper quartile", "Most", "Mean", "S.d.")
    yield table([*map(plain, headings)], [[*map(plain, figures)]], measure)
    notes = ["A total on the edge between two bars is in the higher one."]
    if most := fmean(one.pending for one in sat):
        notes.append(
            f"Pending marks count as nothing here: the mean could rise by up to {number_text(most, 2)}."
        )
    if len({one.out_of for one in sat}) > 1:
        notes.append("The papers do not all carry the same marks.")
    yield Paragraph(plain(" ".join(notes)), small=True)


def _popularity(questions: Sequence[Uptake], titles: Titles, measure: Measure) -> Iterator[Block]:
    rows = []
    for uptake in questions:
        tried = [effort.question for effort in uptake.efforts]
        mean = f"{fmean(x.marks for x in tried):.1f}/{tried[0].out_of:g}" if tried else "–"
        cells = (
            f"{uptake.number}. {titles[uptake.number, uptake.problem_id]}",
            _out_of(len(tried), uptake.offered),
            f"{len(tried) / uptake.offered:.0%}",
            f"{sum(x.counted for x in tried):,}",
            mean,
        )
        rows.append([*map(plain, cells)])
    yield Heading(plain("Popularity of the questions"))
    yield _figures(("Question", "Attempted", "Share", "Counted", "Mean"), rows, measure, words=1)
    note = (
        "A question is attempted if anything was typed in it, and counted if that attempt is part of the "
        "candidate’s total. The mean is of the attempts, with pending marks as nothing."
    )
    yield Paragraph(plain(note), small=True)


def _parts(questions: Sequence[Uptake], titles: Titles, measure: Measure) -> Iterator[Block]:
    yield Heading(plain("Facility and discrimination"))
    yield Paragraph(
        inline(
            "**Facility** is the mean share of a part’s marks earned by those who attempted its question, "
            "with a blank as nothing. **Discrimination** (Disc.) is the Pearson correlation between that "
            "share and the candidate’s share of all the other marks in the questions that they attempted. "
            "Pending and voided boxes are left out of both, and ‘24 of 26’ marked means that two are "
            "pending. Discrimination is not given for fewer than "
            f"{FEWEST_TO_CORRELATE} candidates, or where everybody scored alike; with $n$ marked, chance "
            r"alone can move it by about $2/\sqrt{n}$."
        ),
        small=True,
    )
    headings = ("Part", "", "Marks", "Marked", "Blank", "Facility", "Disc.")
    for uptake in questions:
        title = f"Question {uptake.number}: {titles[uptake.number, uptake.problem_id]}"
        yield Heading(plain(title), level=2, aside=marks_in_words(sum(box.out_of for box in uptake.boxes)))
        if uptake.efforts:
            yield _figures(headings, [*map(_item_row, items(uptake))], measure, words=2)
        else:
            yield Paragraph(plain("Nobody attempted it."))


def _item_row(item: Item) -> list[Text]:
    box = item.boxes[0].key.box
    named = (Maths(box.symbol),) if box.symbol else ()
    about = inline(box.caption) or named or plain("" if kind_of(box).is_automatic else "written", italic=True)
    if kind_of(box).is_formula:
        about += plain(" (formula)", italic=True)
    marked = _out_of(item.marked, item.marked + item.pending) if item.pending else f"{item.marked:,}"
    facility = "–" if item.facility is None else f"{item.facility:.0%}"
    figures = (marked, f"{item.blank:,}", facility, _fixed(item.discrimination, 2))
    cells = (
        f"{sum(x.out_of for x in item.boxes):g}",
        *(("–", "–", "voided", "–") if item.voided else figures),
    )
    return [
        plain(item.label if item.is_part else f"\N{EM SPACE}{item.label}", bold=item.is_part),
        about if len(item.boxes) == 1 else (),
        *(plain(cell, bold=item.is_part) for cell in cells),
    ]


def _mistakes(questions: Sequence[Uptake], measure: Measure) -> Iterator[Block]:
    yield Heading(plain("Commonest mistakes"))
    mistakes, numbers = common_mistakes(questions), [uptake.number for uptake in questions]
    wrong = [
        box
        for uptake in questions
        for effort in uptake.efforts
        for box in effort.question.boxes
        if box.verdict == "incorrect" and kind_of(box.key.box).is_automatic
    ]
    diagnosed = sum(box.diagnosis is not None for box in wrong)
    lead = (
        f"Of {counted(len(wrong), 'wrong answer')} that did not follow from an earlier one, "
        f"{diagnosed:,} matched a declared mistake or a common slip."
    )
    if mistakes:
        lead += " Each count is of candidates, out of those who attempted the question."
    yield Paragraph(
        plain(lead if wrong else "No number, formula or choice was wrong."), keep_with_next=bool(mistakes)
    )
    rows = [
        [
            plain(f"{label} in {uptake.problem_id}" if numbers.count(uptake.number) > 1 else label),
            inline(advice),
            plain(_out_of(count, len(uptake.efforts))),
        ]
        for uptake, label, advice, count in mistakes[:_MOST_MISTAKES]
    ]
    if rows:
        yield _figures(("Box", "What the candidates were told", "Count"), rows, measure, words=2)


def _copying(results: Results, is_personal: bool) -> Iterator[Block]:
    yield Heading(plain("Possible copying"))
    if not is_personal:
        yield Paragraph(plain("Everybody had the same numbers, so copying cannot be seen in the answers."))
    elif not results.resemblances:
        yield Paragraph(plain("Nobody’s wrong answers fit another paper’s keys beyond what chance explains."))
    else:
        lead = (
            "These are grounds for a conversation, and not proof. They say nothing against the owner of the "
            "other paper. No mark was changed, and no feedback mentions them."
        )
        yield Paragraph(plain(lead), keep_with_next=True)
        flags = (
            plain(flag.candidate, bold=True)
            + plain(
                f" has {counted(len(flag.labels), 'wrong answer')} that would be right on the paper of "
                f"{flag.other}: {joined(flag.labels)}. The chance of so close a match anywhere in this "
                f"class, with no copying, is {odds(flag.chance)}."
            )
            for flag in results.resemblances
        )
        yield Items(tuple((Paragraph(flag),) for flag in flags))


def _figures(
    headings: Sequence[str], rows: Sequence[Sequence[Text]], measure: Measure, words: int
) -> PrintedTable:
    """A table whose first columns hold words, and the others numbers."""
    aligns: list[Align] = ["left" if column < words else "right" for column in range(len(headings))]
    return table([*map(plain, headings)], rows, measure, aligns=aligns)


def _out_of(count: int, whole: int) -> str:
    return f"{count:,}\N{NO-BREAK SPACE}of\N{NO-BREAK SPACE}{whole:,}"


def _fixed(value: float | None, decimals: int) -> str:
    return "–" if value is None else f"{value:z.{decimals}f}".replace("-", "\N{MINUS SIGN}")
