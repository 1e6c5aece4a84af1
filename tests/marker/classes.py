"""Marked classes made by hand, for testing statistics without a sitting."""

from cribwright.answers.codes import Code
from cribwright.marker.results import BoxResult, CandidateResult, QuestionResult, Results, Ruling
from cribwright.marker.sitting.mark_question import mark_question
from cribwright.working.model.keys import Box, Key

PENDING, VOID, BLANK = "pending", "void", "blank"


def scored(number, marks, out_of=4, parts="abcdefgh", problem="p"):
    """A question whose boxes earned these marks."""
    boxes = []
    for place, (mark, part) in enumerate(zip(marks, parts, strict=False), 1):
        key = Key(Box(f"x{place}", "numeric", out_of, f"({part})", f"({part}).{place}"), 1.0, "1")
        verdict, code, earned = {
            PENDING: ("review", Code.MALFORMED, 0),
            VOID: ("correct", Ruling.VOID, out_of),
            BLANK: ("blank", Code.BLANK, 0),
            out_of: ("correct", Code.CORRECT, out_of),
        }.get(mark, ("incorrect", Code.WRONG_VALUE, mark))
        typed = "" if mark in (BLANK, VOID) else "7"
        boxes.append(BoxResult(key.box.label(number), key, typed, "", None, verdict, code, earned, "", ""))
    return QuestionResult(number, problem, tuple(boxes))


def judged(number, key, typed):
    """A question of one box, marked by the marker."""
    return mark_question(None, {}, [key], {key.box.label(number): typed}, number=number)


def results(papers, absent=()):
    return Results(
        tuple(
            CandidateResult(str(n), "", tuple(paper), sum(x.marks for x in paper), 0, 0, n in absent)
            for n, paper in enumerate(papers)
        )
    )
