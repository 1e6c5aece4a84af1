import csv

import openpyxl
import pytest
from tests.exam.samples import CLASS, Office

from cribwright.answers.judge import judge_key
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.outbound.issued import write_answer_sheets, write_key_sheet
from cribwright.exchange.tabular.csv_writer import unguard

LATE = [*CLASS, Candidate("=late")]


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


def write_sheets(office, *candidates, **exam):
    office.issue(*candidates, **exam)
    with Sitting.open(office.folder) as sitting:
        write_key_sheet(sitting)
        return write_answer_sheets(sitting)


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_the_sheets_have_the_contracted_columns(office):
    assert write_sheets(office, top='papers = "reference"') == []
    assert rows(office.folder / "answers.csv")[:2] == [
        ["candidate", "Q1(a)", "Q1(b)", "Q2(a).1", "Q2(a).2", "Q2(b)"],
        ["a1", "", "", "", "", ""],
    ]
    header, moment, meaning, force, energy, sense, *others = rows(office.folder / "key.csv")
    assert ",".join(header) == "candidate,box,problem,name,kind,answer,unit,marks"
    assert moment[:5] + moment[6:] == ["a1", "Q1(a)", "lever", "moment", "numeric", "N m", "2"]
    assert [float(row[5]) for row in (moment, force, energy)] == [200 * 0.5, -400 * 0.025, 0.125]
    assert (meaning[4:6], sense[4:6], len(others)) == (["written", ""], ["choice", "pull"], 10)


@pytest.mark.parametrize(
    "rules",
    ["", "unit_required = true", "significant_figures = 3", "decimal_comma = true\nsignificant_figures = 4"],
)
def test_each_answer_of_the_key_sheet_earns_its_marks_under_the_exams_rules(office, rules):
    write_sheets(office, bottom=f"[marking]\n{rules}")
    with Sitting.open(office.folder) as sitting:
        in_force = sitting.exam.marking.rules
    keys = [key for paper in office.papers().values() for question in paper for key in question.keys]
    verdicts = {
        judge_key(unguard(row[5]), key, in_force).verdict
        for row, key in zip(rows(office.folder / "key.csv")[1:], keys, strict=True)
        if key.box.kind != "written"
    }
    assert verdicts == {"correct"}


def test_a_blank_sheet_gains_a_late_entrant(office):
    write_sheets(office)
    assert write_sheets(office, LATE) == write_sheets(office, LATE) == []
    assert [row[0] for row in rows(office.folder / "answers.csv")[1:]] == ["a1", "a2", "a3", "'=late"]


def test_the_workbook_keeps_text_as_typed_and_gains_a_late_entrant(office):
    write_sheets(office)
    assert write_sheets(office, [*LATE, Candidate("007")]) == []
    sheet = openpyxl.load_workbook(office.folder / "answers.xlsx").active
    assert [cell.value for cell in sheet[1]] == rows(office.folder / "answers.csv")[0]
    assert [(x.value, x.data_type) for x in sheet["A"][-2:]] == [("=late", "s"), ("007", "s")]
    columns = sheet.column_dimensions.values()
    assert ({x.number_format for x in columns}, max(x.max for x in columns)) == ({"@"}, 6)


@pytest.mark.parametrize("in_another_worksheet", [False, True])
def test_a_workbook_that_has_been_typed_in_is_never_replaced(office, in_another_worksheet):
    write_sheets(office)
    path = office.folder / "answers.xlsx"
    workbook = openpyxl.load_workbook(path)
    (workbook.create_sheet("Notes") if in_another_worksheet else workbook.active)["B2"] = "17"
    workbook.save(path)
    typed = path.read_bytes()
    assert "left as it is" in " ".join(write_sheets(office, LATE))
    assert path.read_bytes() == typed


@pytest.mark.parametrize(
    ("change", "note"),
    [
        (lambda text: text.replace("a2,", "a2,17"), "Add a row to it for: =late."),
        (lambda text: text.replace("a2,", "a2,17").replace(",", ";"), "Add a row to it for: =late."),
        (lambda text: text.replace("a2,", "walk-in,"), "left as it is"),
        (lambda text: text.replace("Q2(b)", "room"), "Add a column to it for: Q2(b)."),
        (lambda text: text.replace("candidate", "who"), "left as it is"),
    ],
)
def test_a_sheet_that_has_been_typed_in_is_never_replaced(office, change, note):
    write_sheets(office)
    sheet = office.folder / "answers.csv"
    sheet.write_text(change(sheet.read_text()))
    typed = sheet.read_bytes()
    assert note in " ".join(write_sheets(office, LATE))
    assert sheet.read_bytes() == typed
