"""What a list stands on: its delimiter, its decimal mark, and its workbook's formats."""

import io
import zipfile

import pytest
import xlsxwriter

from forwardbuy.buying.inputs.guessing.list_columns import list_table
from forwardbuy.buying.inputs.guessing.list_rows import read_items
from forwardbuy.files.cells import Percentage
from forwardbuy.files.numbers import cell_amounts, guess_decimal_mark
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import headed_grids
from forwardbuy.files.workbooks import with_formats


def grid_of(content):
    [grid] = headed_grids(content, None, lambda cell: cell == "Item")
    return grid


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_the_headings_show_the_delimiter_and_rows_keep_a_spreadsheets_numbers(delimiter):
    text = 'Stock, May; all sites\n\nItem~Demand\n"two\nlines"~5\n~\nb~"1,5"\n'
    grid = grid_of(text.replace("~", delimiter).encode())
    assert grid.rows == [["Item", "Demand"], ["two\nlines", "5"], ["b", "1,5"]]
    assert (grid.delimiter, grid.numbers) == (delimiter, [3, 4, 6])


@pytest.mark.parametrize(
    ("cells", "delimiter", "of_list", "of_series"),
    [
        (["1,200", "3,5"], "\t", ",", ","),
        (["1,200", "3.5"], ";", ".", "."),
        (["1,200"], ",", ".", "."),
        (["1,200"], ";", ",", ","),
        (["1,200"], "\t", None, None),
        (["1.200"], "\t", None, "."),
        (["1.200"], ";", ",", None),
        (["987", "1,023"], ";", ",", "."),
        (["$1,200"], "\t", None, "."),
    ],
)
def test_the_evidence_for_a_decimal_mark(cells, delimiter, of_list, of_series):
    assert guess_decimal_mark(cells, delimiter) == of_list
    assert guess_decimal_mark(cells, delimiter, is_series=True) == of_series


@pytest.mark.parametrize(
    ("cell", "mark", "amounts"),
    [("80,120,95", ".", [80, 120, 95]), ("1,200", ".", [1200]), ("1,5; 2", ",", [1.5, 2])],
)
def test_a_comma_in_a_cell_of_amounts(cell, mark, amounts):
    assert cell_amounts(cell, mark) == amounts


def formulas():
    """Return a list that starts in column C, and has formulas with each kind of result."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        sheet.write_row("C1", ["Item", "Risk"])
        sheet.write_column("C2", ["saved", "error", "unsaved"])
        sheet.write_formula("D2", "=1/50", book.add_format({"num_format": "0%"}), 0.02)
        sheet.write_formula("D3", "=1/0", None, "#DIV/0!")
        sheet.write_formula("D4", "=1+1", None, "")
    return stream.getvalue()


def edited(content, member, old, new):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream, "w") as copy:
        assert old in source.read(member)
        for name in source.namelist():
            part = source.read(name)
            copy.writestr(name, part.replace(old, new) if name == member else part)
    return stream.getvalue()


def test_errors_and_unsaved_formulas_are_broken_whatever_size_the_sheet_states():
    content = edited(formulas(), "xl/worksheets/sheet1.xml", b'ref="C1:D4"', b'ref="A1"')
    grid = with_formats(grid_of(content), content)
    assert grid.broken == {3: "D", 4: "D"}
    assert isinstance(grid.rows[1][1], Percentage)


def test_a_formula_that_gave_an_empty_text_is_not_broken():
    content = edited(formulas(), "xl/worksheets/sheet1.xml", b'r="D4"', b'r="D4" t="str"')
    assert with_formats(grid_of(content), content).broken == {3: "D"}


def test_a_fill_that_openpyxl_refuses_hides_no_per_cent_and_no_error():
    content = edited(formulas(), "xl/styles.xml", b'"gray125"', b'"unknown"')
    grid = with_formats(grid_of(content), content)
    assert grid.broken == {3: "D", 4: "D"}
    assert isinstance(grid.rows[1][1], Percentage)


def test_formats_that_cannot_be_read_are_not_passed_over_in_silence(tmp_path):
    path = tmp_path / "items.xlsx"
    path.write_bytes(edited(formulas(), "xl/styles.xml", b'numFmtId="0"', b'numFmtId="none"'))
    items, notices = read_items(list_table(path, [], ReadOptions()), ReadOptions())
    assert len(items) == 3
    assert "formats and formulas could not be read" in notices[0]
