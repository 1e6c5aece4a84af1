import csv
import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cribwright.exchange.tabular.csv_writer import csv_bytes, guard, unguard, write_csv
from cribwright.exchange.tabular.xlsx_writer import Column, Sheet, xlsx_bytes

HOSTILE = ["=1+1", "+A1", "-0.95/(alpha+0.05)", "@SUM(A1)", "\t=1+1", " =1+1", "a;=1+1", "a\n=1+1", 'a;"=1+1']


@pytest.mark.parametrize("text", HOSTILE)
@pytest.mark.parametrize("separator", ",;")
def test_no_csv_cell_is_a_formula_under_either_list_separator(text, separator):
    content = csv_bytes(["candidate", text], [["x", text]]).decode()
    cells = [
        cell for row in csv.reader(io.StringIO(content, newline=""), delimiter=separator) for cell in row
    ]
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("=+-@'\" ;\n1a", max_size=8))
def test_the_guard_can_always_be_undone(text):
    assert unguard(guard(text)) == text


def test_numbers_stay_as_they_are():
    rows = [["-2.478", -2.478, "-1.5e-7", 3.0, 0.1 + 0.2, None, "-63.8 MPa"]]
    assert csv_bytes(["a"], rows) == b"a\r\n-2.478,-2.478,-1.5e-7,3,0.3,,'-63.8 MPa\r\n"


def test_byte_order_mark_only_beside_other_than_ascii(tmp_path):
    write_csv(tmp_path / "key.csv", ["candidate"], [["12 µm"]])
    assert (tmp_path / "key.csv").read_bytes() == b"\xef\xbb\xbfcandidate\r\n12 \xc2\xb5m\r\n"
    assert csv_bytes(["candidate"], [["12 um"]]).startswith(b"candidate")


def test_xlsx_text_stays_text(tmp_path):
    texts = [*HOSTILE, "{=A1}", "007", "https://example.org", "<r><t>a & b</r>"]
    (tmp_path / "marks.xlsx").write_bytes(
        xlsx_bytes([Sheet("Marks", ["=typed", "marks"], ([text, 1.5] for text in texts))])
    )
    sheet = openpyxl.load_workbook(tmp_path / "marks.xlsx")["Marks"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [
        (text, "s") for text in ["=typed", *texts]
    ]
    assert sheet["B2"].value == 1.5


def test_xlsx_layout_and_reproducibility():
    columns = [
        Column("scheme", width=60, wrap=True),
        Column("marks", as_typed=True, highlighted=True),
        Column("key", hidden=True),
    ]
    sheets = [
        Sheet("Review", columns, [["x" * 40_000, None, "k"]], freeze_columns=1),
        Sheet("a/b", ["c"], []),
    ]
    assert xlsx_bytes(sheets) == xlsx_bytes(sheets)
    workbook = openpyxl.load_workbook(io.BytesIO(xlsx_bytes(sheets)))
    sheet = workbook["Review"]
    assert (workbook.sheetnames, workbook.properties.created.year) == (["Review", "a b"], 2000)
    assert (sheet.freeze_panes, int(sheet.column_dimensions["A"].width)) == ("B2", 60)
    assert sheet["A2"].alignment.wrap_text and sheet["A2"].value.endswith("x…")
    assert (sheet["B2"].number_format, sheet["B2"].fill.fill_type) == ("@", "solid")
    assert sheet.column_dimensions["C"].hidden


def test_a_report_shows_all_its_wrapped_text_and_prints_one_page_wide():
    rows = [["one line"], ["two\nlines"], ["word " * 11], ["word " * 2000]]
    content = xlsx_bytes([Sheet("Review", [Column("typed", width=20, wrap=True)], rows, is_report=True)])
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Review"]
    heights = [sheet.row_dimensions[number].height for number in range(2, 6)]
    assert heights == [None, 33, 48, 408]  # 15 points a line and 3 over, within Excel's limit of 409
    assert (sheet.auto_filter.ref, sheet.page_setup.orientation) == ("A1:A5", "landscape")
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.fitToHeight == 0
