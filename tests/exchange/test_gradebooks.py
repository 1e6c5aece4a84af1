import pytest
from tests.exchange.sample_sheets import CLASS, said, saved, text_file, workbook_of

from cribwright.errors import InputError
from cribwright.exchange.inbound.rosters import read_roster
from cribwright.exchange.outbound.gradebooks import fill_gradebook

# Each {} is a cell to fill.
WORKSHEET = (
    'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed",'
    '"Last modified (grade)","Feedback comments"\r\n'
    '"Participant 71","Sample Zoë",sz1@example.org,"No submission",{},100.00,Yes,-,"a, ""b""\r\nc"\n'
    '"Participant 72","Sample Two",st2@example.org,"No submission","{}",100.00,Yes,-,'
)
CANVAS = (
    "Student;ID;SIS User ID;SIS Login ID;Section;Quiz (4);Exam (5);Current Score (2026)\n"
    ";;;;;;Manual Posting;\n    Points Possible;;;;;10,00;50,00;(read only)\n"
    "Zoë, Sample;71;00123;sz1;A;7,00;{};70\nTwo, Sample;72;;st2;A;;{};0\nStudent, Test;99;;9f3c;A;;;\n"
)
EXPORT = (
    '"First name","Last name","ID number","Email address","Assignment: Exam (Real)","Course total (Real)",'
    '"Last downloaded from this course"\nSample,Zoë,00123,sz1@example.org,{},-,1772600000\n'
    "Sample,Two,,st2@example.org,{},-,1772600000\n"
)
PARTICIPANTS = (
    '"First name",Surname,"Email address"{}\nSample,Zoë,sz1@example.org{}\nSample,Two,st2@example.org{}\n'
)
TOTALS = {"00123": 20, "00124": 12.5}


def fill(text, totals=TOTALS, **options):
    return fill_gradebook(text_file(text), CLASS, totals, 30, **options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("template", "before", "after", "notice"),
    [
        (WORKSHEET, ("", ""), ("66.67", "41.67"), "scaled from a maximum of 30 to one of 100"),
        (CANVAS, ("", ""), ("33,33", "20,83"), "'Exam (5)' are scaled from a maximum of 30 to one of 50"),
        (EXPORT, ("-", "-"), ("20.00", "12.50"), "unscaled. The file states no maximum"),
        (PARTICIPANTS, ("", "", ""), (",Exam", ",20.00", ",12.50"), "'Exam' are out of 30"),
    ],
    ids=["worksheet", "canvas", "export", "participants"],
)
def test_only_the_marks_change(template, before, after, notice, encoding):
    file = text_file(template.format(*before), encoding)
    result = fill_gradebook(file, CLASS, TOTALS, 30)
    assert result.content == template.format(*after).encode(encoding)
    assert (result.filled, result.unfilled) == (("00123", "00124"), ())
    assert notice in said(result)

    own_roster = read_roster(file).candidates
    own_totals = {candidate.id: total for candidate, total in zip(own_roster, TOTALS.values(), strict=True)}
    assert fill_gradebook(file, own_roster, own_totals, 30).content == result.content


def test_a_row_with_no_total_is_as_long_as_the_others():
    result = fill(PARTICIPANTS.format("", "", "") + "\n", {"00124": 12.5})
    assert result.content.decode() == PARTICIPANTS.format(",Exam", ",", ",12.50") + "\n"


def test_the_column_to_map_is_one_that_every_student_has():
    told = said(fill(EXPORT.format("-", "-")))
    assert "Map from 'Email address' to 'Email address', and map 'Assignment: Exam (Real)'" in told
    assert "Do not map by 'ID number': it is empty or repeated in row 3" in told
    assert "No column tells" in said(fill(EXPORT.format("-", "-").replace("st2@example.org", "")))


def test_a_list_of_participants_warns_that_teachers_get_papers():
    assert "any teacher on it" in said(read_roster(text_file(PARTICIPANTS.format("", "", ""))))
    assert "teacher" not in said(read_roster(text_file(EXPORT.format("", ""))))


def test_a_decimal_comma_is_quoted_between_commas():
    text = 'Identifier,ID number,Grade,Maximum grade\nParticipant 7,00123,{},"60,00"\n'
    assert fill(text.format(""), {"00123": 20}).content.decode() == text.format('"40,00"')


def test_named_column_and_given_maximum():
    assert fill(EXPORT.format("-", "-"), column="exam", maximum=60).content.decode() == EXPORT.format(
        "40.00", "25.00"
    )
    result = fill(CANVAS.format("", ""), column="quiz")
    assert b";A;6,67;;70" in result.content
    assert "replaced for 00123 (was '7,00')" in said(result)


def test_who_was_not_filled_is_reported():
    result = fill(CANVAS.format("EX", ""), {"00123": 20, "ab125": 3}, column="Exam (5)")
    assert (result.content.decode(), result.unfilled) == (CANVAS.format("EX", ""), ("00123", "ab125"))
    for notice in ("00123 was not filled in: they are excused", "no row for them", "no total for 00124"):
        assert notice in said(result)
    assert fill(WORKSHEET.format("", "").replace("Yes", "No", 1)).unfilled == ("00123",)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (CANVAS.format("1,00", ""), {}, r"any of 'Quiz \(4\)', 'Exam \(5\)'"),
        (CANVAS.format("", ""), {"column": "Exams"}, r"Did you mean 'Exam \(5\)'"),
        (CANVAS.format("", ""), {"maximum": 60}, "is out of 50,00"),
        (CANVAS.format("", "").replace("50,00", "0,00"), {}, "Set its points"),
        (EXPORT.format("", ""), {"maximum": -1}, "above zero"),
        (WORKSHEET.format("", "").replace("Maximum Grade", "Scale"), {}, "graded on a scale"),
        (WORKSHEET.format("", "").replace("@", "x@"), {}, "none of its rows"),
        (PARTICIPANTS.format("", "", ""), {"column": "Surname"}, "does not hold marks"),
        ("id,name\n00123,A\n", {}, "is not a Canvas gradebook"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(InputError, match=message):
        fill(text, **options)


def test_a_workbook_is_refused():
    file = saved(workbook_of(A=[["Identifier", "Grade", "Maximum grade"], ["Participant 7", None, 100]]))
    with pytest.raises(InputError, match="Download it as CSV"):
        fill_gradebook(file, CLASS, TOTALS, 30)
