import pytest
from tests.exchange.sample_sheets import said, saved, text_file, workbook_of

from cribwright.errors import InputError
from cribwright.exchange.inbound.rosters import read_roster
from cribwright.exchange.tabular.csv_writer import csv_bytes


def people(roster):
    return [(candidate.id, candidate.name) for candidate in roster.candidates]


@pytest.mark.parametrize(
    "text",
    [
        "id,name\n007,Sample One\n",
        " FULL_NAME ;Candidate No.\nSample One;007\n",
        "Student ID,Surname,First name\n007,One,Sample\n",
        "Student ID,Name,Surname\n007,Sample,One\n",
        "No.,Student,Student number\n1,Sample One,007\n",
        "Candidate,ID\nSample One,007\n",
        "candidate,name\n'007,Sample\xa0One\n",
        "id,name,role,resit,paid\n007,Sample One,Student,No,No\n",
        "List by student ID\nName,Mechanics\n\nid,name\n007,Sample One\nTotal,1\n",
        "First name,Last name,ID number,Email address,Groups\nSample,One,007,s1@example.org,A\n",
        "Identifier,Full name,ID number,Status,Grade,Maximum Grade\nParticipant 71,Sample One,007,,,100.00\n",
        "LastName,FirstName,ID,SIS Login ID,Section\n    Points Possible,,,,\nOne,Sample,71,007,A\n",
    ],
)
def test_usual_headers(text):
    assert people(read_roster(text_file(text))) == [("007", "Sample One")]


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("id\n1001\n1002.0\n", ["1001", "1002"]),
        ("List by student ID\nid\n1001\n", ["1001"]),
        ("1001\n1002\n", ["1001", "1002"]),
        ("alpha\nbeta\n", ["alpha", "beta"]),
        ("No.,Name,E-mail\n1,Sample One,s1@example.org\n", ["s1@example.org"]),
        ("Identifier,Status,Grade,Maximum grade\nParticipant 71,,,100.00\n", ["Participant 71"]),
        (csv_bytes(["id"], [["=odd"], ["-a"]]).decode(), ["=odd", "-a"]),
    ],
)
def test_ids(text, ids):
    assert [candidate.id for candidate in read_roster(text_file(text)).candidates] == ids


def test_numeric_ids_in_a_workbook():
    file = saved(workbook_of(Class=[["ID", "Name"], [202600012345, "Sample One"]]))
    assert people(read_roster(file)) == [("202600012345", "Sample One")]


def test_canvas_leaves_out_its_own_rows_and_fills_gaps_in_ids():
    roster = read_roster(
        text_file(
            "Student,ID,SIS User ID,SIS Login ID,Section,Exam (5)\n,,,,,Manual Posting\n"
            '    Points Possible,,,,,50.00\n"One, Sample",71,007,s1,A,\n"Two, Sample",72,,s2,A,\n'
            '"Student, Test",99,,9f3c,A,\n'
        )
    )
    assert people(roster) == [("007", "One, Sample"), ("s2", "Two, Sample")]
    assert "row 5: no 'SIS User ID' is given, so 'SIS Login ID' is the id" in said(roster)
    assert "row 6: 'Student, Test' is not a candidate" in said(roster)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\na1,A\n\nA1,B\n", r"row 4: the id 'A1' is already used.*row 2"),
        ("a1\na2\na1\n", r"row 3: the id 'a1' is already used.*row 1"),
        ("id,name,email\n,A,a@example.org\n", "row 2: the candidate has no id"),
        ("id\n2.026E+11\n", "row 2, column A: .* a rounded number"),
        ("id\n2026-03-01\n", "a date"),
        ("id\n#REF!\n", "a failed formula"),
        ("id,name\n", "has no candidates"),
        (",,\n", "has no rows"),
        ("id,id\n1,2\n", "columns A and B are both headed"),
        ("name\nSample One\n", "no column of ids"),
        ("Kennung\n1001\n", "no column of ids"),
        ("1001,Sample One\n1002,Sample Two\n", "no column of ids"),
        ("id,name\n1,One, Sample\n", "row 2: has 3 cells"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_roster(text_file(text))
