import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.exchange.sample_sheets import cells_of, said, table_of, text_file

from cribwright.errors import InputError
from cribwright.exchange.tabular import sources
from cribwright.exchange.tabular.sources import Upload

CLEAN = 'candidate,a,b\n007,12 µm,"27,4"\n008,-2.478,\n'
CELLS = [["007", "12 µm", "27,4"], ["008", "-2.478", ""]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_notice(encoding):
    file = text_file(CLEAN, encoding)
    assert (cells_of(file), said(table_of(file))) == (CELLS, "")


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.rstrip(),
        CLEAN.replace("\n008", "\n\n  \n,,\n008") + ",,\n\x1a",
        CLEAN.replace("\n008", "\ncandidate,a,b\n008"),
        f"```csv\n{CLEAN}```\n",
        "candidate;a;b\n007;12 µm;27,4\n008;-2.478;\n",
        "candidate\ta\tb\n007\t12 µm\t27,4\n008\t-2.478\t\n",
        "candidate|a|b\n007|12 µm|27,4\n008|-2.478|\n",
        "sep=~\ncandidate~a~b\n007~12 µm~27,4\n008~-2.478~\n",
        '"candidate", "a", "b"\n"007", "12 µm" , "27,4"\n"008", "-2.478", ""\n',
        'candidate,a,b\n="007",12 µm,"27,4"\n"=""008""",-2.478,\n',
    ],
)
def test_ways_of_saving_give_the_same_cells(text):
    assert (cells_of(text_file(text)), said(table_of(text_file(text)))) == (CELLS, "")


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(st.lists(st.text('a1 ,;"\n\t', max_size=6), min_size=2, max_size=2), max_size=4),
    st.sampled_from(",;\t"),
)
def test_whatever_the_csv_module_writes_is_read_back(rows, separator):
    rows = [["x", *row] for row in rows]
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows([["candidate", "a", "b"], *rows])
    assert cells_of(text_file(buffer.getvalue())) == [[cell.strip() for cell in row] for row in rows]


def test_western_code_page_is_read_and_reported():
    file = text_file(CLEAN, "cp1252")
    assert cells_of(file) == CELLS
    assert "(cp1252) was assumed. It gives 'µm'" in said(table_of(file))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Образец", "cp1251"),
        ("样本考生", "gbk"),
        ("見本", "cp932"),
        ("Przykład", "cp1250"),
        ("Zoë", "mac_roman"),
    ],
)
def test_other_code_pages_need_the_option(name, encoding):
    file = text_file(f"candidate\n{name}\n", encoding)
    if encoding != "mac_roman":
        with pytest.raises(InputError, match=r"line 2.*--encoding"):
            table_of(file)
    else:  # which is also sound Western text, so the notice shows what it gave
        assert "'Zo‘'" in said(table_of(file))
    assert cells_of(file, encoding=encoding) == [[name]]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("candidate\nµµ\n".encode() + b"\xb5\n", {}, "line 3: has a character in another encoding"),
        (b"candidate\n\xb5", {"encoding": "utf-8"}, "line 2: is not valid"),
        (b"candidate\n", {"encoding": "klingon"}, "not a text encoding"),
        (b"candidate\n", {"encoding": "base64"}, "not a text encoding"),
        (b" \n", {}, "is empty"),
        (b"%PDF-1.7", {}, "is a PDF"),
        (b"<html><table>", {}, "is a web page"),
        (b"candidate,a\n1," + b"9" * 10**6, {}, "row 2, column B: is longer than the limit"),
        (b"candidate" + b",a" * 2000, {}, "beyond the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_name_the_cause(content, options, message):
    with pytest.raises(InputError, match=message):
        table_of(Upload("sheet.csv", content), **options)


def test_missing_and_oversized_files(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"none\.csv: cannot be read"):
        table_of(tmp_path / "none.csv")
    monkeypatch.setattr(sources, "MAX_FILE_BYTES", 10)
    (tmp_path / "big.csv").write_text(CLEAN, encoding="utf-8")
    with pytest.raises(InputError, match="larger than the limit"):
        table_of(tmp_path / "big.csv")


@pytest.mark.parametrize(
    "text",
    [
        "candidate,a,b\nx,27,4,5\ny,1.5,2\n",
        "candidate,a,b\nx,27,4,\ny,1.5,2\n",  # the shift pushes only a blank off the end
        "candidate,a,b\nx,27,4,\ny,31,5,\n",
        "candidate,a,b\nx,high, as it is thin,\n",
        "candidate,a,b,\nx,27,4,5\ny,1.5,2,\n",  # as Excel saves it afterwards
    ],
)
def test_an_unquoted_comma_never_shifts_answers(text):
    with pytest.raises(InputError, match=r"row 2: has 4 cells under 3 headings.*double quotes"):
        table_of(text_file(text))


def test_a_separator_after_every_row_is_harmless():
    assert cells_of(text_file("candidate,a\nx,1.5,\ny,2,\n")) == [["x", "1.5", ""], ["y", "2", ""]]


def test_a_stray_quote_swallows_no_rows():
    assert cells_of(text_file('candidate,a\nx,"12\ny,"3,5"\n')) == [["x", '"12'], ["y", "3,5"]]


def test_titles_short_rows_and_unheaded_columns_are_reported():
    table = table_of(text_file("Mechanics, week 3\n\ncandidate;;a;b\nx;late;1\n"))
    assert table.rows == ((4, ("x", "late", "1", "")),)
    assert table.place(table.rows[0], table.column(" B")) == "sheet.csv, row 4, column D"
    for notice in ("row 3 was taken as the header", "row 4: fewer cells", "column B has no heading"):
        assert notice in said(table)


def test_no_header_is_no_table():
    assert table_of(text_file("a,b\n1,2\n")) is None
