import datetime
import io
import re
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from tests.exchange.sample_sheets import cells_of, said, saved, table_of, workbook_of, zipped

from cribwright.errors import InputError
from cribwright.exchange.tabular.sources import Upload
from cribwright.exchange.tabular.workbooks import archive
from cribwright.exchange.tabular.workbooks.opening import open_workbook

XLS = Path(__file__).parents[1] / "data" / "changed-cells.xls"
ONE_ROW = [["candidate", "a"], ["x", 1]]


def ods_of(row):
    header = "<table:table-cell><text:p>candidate</text:p></table:table-cell>"
    to_the_edge = (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    rows = f"<table:table-row>{header}</table:table-row>{row}{to_the_edge}"
    return zipped(
        {"content.xml": f'<office:body><table:table table:name="A">{rows}</table:table></office:body>'}
    )


@pytest.mark.parametrize(
    ("value", "number_format", "typed"),
    [
        (47300, "General", "47300"),
        (0.1 + 0.2, "General", "0.3"),
        (1.25e-7, "0.00E+00", "1.25e-07"),
        (2.478, "0.0", "2.478"),
        (0.845, "0%", "84.5%"),
        (0.07, "0.000%", "7%"),
        (84.5, '0.0"%"', "84.5 %"),
        (47.3, '0.0 "kN"', "47.3 kN"),
        (123, "00000", "00123"),
        (0.375, "# ?/?", "0.375"),
        (datetime.date(2026, 3, 8), "d-mmm", "2026-03-08"),
        (datetime.datetime(2026, 3, 8, 10, 30), "m/d/yy h:mm", "2026-03-08 10:30:00"),
        (datetime.time(1, 20), "h:mm", "01:20:00"),
        (datetime.timedelta(hours=40, minutes=1), "[h]:mm:ss", "40:01:00"),
        (True, "General", "TRUE"),
        ("#DIV/0!", "General", "#DIV/0!"),
        ("=A1*2", "General", "=A1*2"),
        ("0.50", "0%", "0.50"),
    ],
)
def test_xlsx_cells_read_as_typed(value, number_format, typed):
    workbook = workbook_of(A=[[], [None, "candidate", "a"], [None, "x", value]])
    workbook["A"]["C3"].number_format = number_format
    assert table_of(saved(workbook)).rows == ((3, ("", "x", typed)),)


def test_a_formula_gives_its_saved_value_but_not_a_placeholder():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["candidate", "a"])
        sheet.write_formula(1, 0, "=2*21", None, 42)
        sheet.write_formula(1, 1, "=3*21")
    assert cells_of(Upload("named-wrongly.csv", buffer.getvalue())) == [["42", "=3*21"]]


def test_xlsx_with_prefixed_tags():
    workbook = workbook_of(A=[["candidate"], [0.5]])
    workbook["A"]["A2"].number_format = "0%"
    with zipfile.ZipFile(io.BytesIO(saved(workbook).content)) as original:
        parts = {name: original.read(name) for name in original.namelist()}
    name = "xl/worksheets/sheet1.xml"
    parts[name] = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", parts[name]).replace(b"xmlns=", b"xmlns:x=")
    assert cells_of(zipped(parts)) == [["50%"]]


def test_xls_cells_read_as_typed():
    assert table_of(XLS).rows == (
        (3, ("00123", "84.5%", "2026-03-08", "01:20:00", "#DIV/0!", "-2.478", "12 µm")),
    )


@pytest.mark.parametrize(
    ("attributes", "shown", "typed"),
    [
        ('office:value-type="float" office:value="2.478"', "2,5", "2.478"),
        ('office:value-type="float" office:value="47300"', "4.73E+04", "47300"),
        ('office:value-type="float" office:value="123"', "00123", "00123"),
        ('office:value-type="float" office:value="47.3"', "47.3 kN", "47.3 kN"),
        ('office:value-type="percentage" office:value="0.845"', "85%", "84.5%"),
        ('office:value-type="date" office:date-value="2026-03-08"', "8 Mar", "2026-03-08"),
        ('office:value-type="time" office:time-value="PT01H20M00S"', "1:20", "01:20:00"),
        ('office:value-type="boolean" office:boolean-value="true"', "WAHR", "TRUE"),
        ('table:formula="of:=1/0" office:value-type="float" office:value="0"', "#DIV/0!", "#DIV/0!"),
        ('table:formula="of:=2*21"', "", "=2*21"),
        ('office:value-type="string"', 'a<text:s text:c="2"/>b</text:p><text:p>c', "a  b\nc"),
    ],
)
def test_ods_cells_read_as_typed(attributes, shown, typed):
    comment = "<office:annotation><text:p>check</text:p></office:annotation>"
    cell = f"<table:table-cell {attributes}>{comment}<text:p>{shown}</text:p></table:table-cell>"
    row = f'<table:table-row table:number-rows-repeated="2">{cell}</table:table-row>'
    assert table_of(ods_of(row)).rows == ((2, (typed,)), (3, (typed,)))


def test_the_worksheet_with_the_table_is_found():
    workbook = workbook_of(
        Notes=[["read me"]], Old=ONE_ROW, Blank=ONE_ROW[:1], Answers=[ONE_ROW[0], ["y", 2]]
    )
    workbook["Old"].sheet_state = "hidden"
    assert cells_of(saved(workbook)) == [["y", "2"]]
    assert "sheet 'Answers': was read, and not 'Notes', 'Old', 'Blank'" in said(table_of(saved(workbook)))


def test_two_such_worksheets_need_a_choice():
    file = saved(workbook_of(Monday=ONE_ROW, Friday=[ONE_ROW[0], ["y", 2]]))
    with pytest.raises(InputError, match=r"'Monday', 'Friday'.*--sheet"):
        table_of(file)
    with pytest.raises(InputError, match="Did you mean 'Friday'"):
        table_of(file, sheet="Fridy")
    assert cells_of(file, sheet="friday") == [["y", "2"]]


def test_far_cells_are_refused_before_memory_is_spent():
    workbook = workbook_of(A=ONE_ROW)
    workbook["A"]["ALL900000"] = 1
    with pytest.raises(InputError, match="row 900000, column ALL: the table reaches beyond"):
        table_of(saved(workbook))
    cell = '<table:table-cell table:number-columns-repeated="1000"><text:p>1</text:p></table:table-cell>'
    with pytest.raises(InputError, match="reaches beyond"):
        table_of(ods_of(f'<table:table-row table:number-rows-repeated="900000">{cell}</table:table-row>'))


def test_an_archive_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 10**6)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        table_of(zipped({"content.xml": " " * (10**6 + 1)}))


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (Upload("cut.xlsx", saved(workbook_of(A=ONE_ROW)).content[:900]), "damaged"),
        (Upload("cut.xls", XLS.read_bytes()[:900]), "damaged"),
        (zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "declares XML entities"),
        (zipped({"responses.csv": "candidate\nx\n"}), "unpack it"),
    ],
)
def test_unreadable_workbooks_name_the_cause(file, message):
    with pytest.raises(InputError, match=message):
        table_of(file)


def test_xlsx_cells_are_read_in_any_order_and_in_every_notation():
    row = (
        '<c r="F2" t="d"><v>2026-03-08T10:30:00Z</v></c><c r="A2" t="s"><v>0</v></c><c t="b"><v>0</v></c>'
        '<c t="inlineStr"><is><r><t>4</t></r><r><t>7_x0020_N</t></r></is></c><c s="1"><v>1</v></c>'
        '<c s="1"><v>-3</v></c>'
    )
    book = zipped(
        {
            "xl/workbook.xml": '<w><workbookPr date1904="1"/><sheet name="A" id="a"/></w>',
            "xl/_rels/workbook.xml.rels": '<r><Relationship Id="a" Type="/worksheet" Target="a.xml"/></r>',
            "xl/styles.xml": '<cellXfs><xf/><xf numFmtId="14"/></cellXfs>',
            "xl/sharedStrings.xml": "<sst><si><t>東</t><rPh><t>ヒガシ</t></rPh></si></sst>",
            "xl/a.xml": f'<w><row r="2">{row}</row><row r="1"><c t="str"><v>candidate</v></c></row></w>',
        }
    )
    (sheet,) = open_workbook(book)
    assert sheet.rows == [["candidate"], ["東", "FALSE", "47 N", "1904-01-02", "-3", "2026-03-08 10:30:00"]]
