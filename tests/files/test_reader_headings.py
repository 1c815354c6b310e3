"""Which column dates a table, and what names its series."""

import datetime
import io

import openpyxl
import pytest
import xlwt
from click.testing import CliRunner
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from forwardbuy.cli.main import main
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import find_columns, read_content, read_prices

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
GROUPS = [["Month", "East", None, "West", None], [None, "Rye", "Salt", "Rye", "Salt"]] + [
    [f"2021-0{month}", 1, 2, 3, 4] for month in range(1, 5)
]


def text(rows):
    lines = (",".join("" if cell is None else str(cell) for cell in row) for row in rows)
    return "\n".join(lines).encode()


def workbook(*sheets, merged=(), epoch=None):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(stream)
    return stream.getvalue()


def first(content, **options):
    prices = read_content(content, ReadOptions(**options)).prices
    return str(prices.index[0]), prices.iloc[0]


def orders(columns):
    rows = [
        {"Ordered": f"2021-0{m}-10", "Due": f"2021-0{m + 1}-20", "Qty": 7 * m, "Price": 50 + m}
        for m in range(1, 7)
    ]
    return text([columns, *([row[name] for name in columns] for row in rows)])


@pytest.mark.parametrize(
    "columns", ["Week Date Price", "Date Week Price", "Week Price Date", "Date Price Week"]
)
@pytest.mark.parametrize("style", ["%Y-%m-%d", "%Y%m%d"])
def test_a_full_date_beats_a_week(columns, style):
    rows = [columns.split()]
    for week in range(31, 40):
        day = datetime.date.fromisocalendar(2023, week, 5)
        cells = {"Week": f"2023w{week}", "Date": day.strftime(style), "Price": day.month}
        rows.append([cells[name] for name in rows[0]])
    assert first(text(rows)) == ("2023-08", 8)


@pytest.mark.parametrize("codes", [("2.1.05", "2.1.06"), ("2024-03-01", "2024-03-02")])
def test_year_and_month_beat_a_code_or_a_day_of_export(codes):
    rows = [["Year", "Month", "Class", "Description", "Index"]]
    for month in MONTHS:
        rows += [[2020, month, codes[0], "Rye", 90], [2020, month, codes[1], "Salt", 30]]
    assert first(text(rows), series="Salt") == ("2020-01", 30)


def test_codes_alone_are_not_dates():
    rows = [["Class", "Item", "Index"], *[["2.1.05", "Rye", 90], ["2.1.06", "Salt", 30]] * 9]
    with pytest.raises(ForwardbuyError, match="looks like codes"):
        first(text(rows), pool=True)


@pytest.mark.parametrize("columns", ["Ordered Due Qty Price", "Ordered Qty Price Due"])
def test_competing_dates_are_named_and_can_be_chosen(columns):
    content = orders(columns.split())
    notices = read_content(content, ReadOptions()).notices
    assert 'The dates are those headed "Ordered". --date-column chooses another: "Due".' in notices
    assert first(content, date_column="due") == ("2021-02", 51)
    with pytest.raises(ForwardbuyError, match='one of "Ordered", "Due"'):
        first(content, date_column="Paid")


def test_the_named_column_dates_prices_beyond_another(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_bytes(orders(["Ordered", "Qty", "Due", "Price"]))
    assert str(read_prices(path, "Price", date_column="Ordered").index[0]) == "2021-01"


def test_date_column_is_for_the_price_file_only(tmp_path):
    months = [f"{year}-{month:02}" for year in range(2010, 2021) for month in range(1, 13)]
    prices, index = tmp_path / "prices.csv", tmp_path / "index.csv"
    rows = [[month, 50 + n * n % 17] for n, month in enumerate(months)]
    prices.write_bytes(text([["Ordered", "Price"], *rows]))
    index.write_bytes(text([["Month", "Index"], *([month, 100] for month in months)]))
    options = ["--date-column", "Ordered", "--deflator", str(index), "--demand", "10"]
    result = CliRunner().invoke(main, ["plan", str(prices), *options])
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize("content", [text(GROUPS), workbook(GROUPS, merged=["B1:C1", "D1:E1"])])
def test_a_group_heading_names_all_its_columns(content):
    assert first(content, series="West Salt") == ("2021-01", 4)
    assert [column.names for column in find_columns(content)][1] == ["Salt", "East"]


def test_a_merged_heading_ends_where_its_merge_does():
    rows = [["Month", "East"], [None, "Rye", "Salt", "Oil"], *(row[:4] for row in GROUPS[2:])]
    names = [column.names for column in find_columns(workbook(rows, merged=["B1:C1"]))]
    assert names == [["Rye", "East"], ["Salt", "East"], ["Oil"]]


def test_the_title_names_a_table_of_values():
    sheets = [
        [[title], ["Year", *MONTHS], [2020, *[value] * 12]]
        for title, value in [("Rye: area sown", 700), ("Rye: price paid", 4)]
    ]
    assert first(workbook(*sheets), series="rye price") == ("2020-01", 4)


@pytest.mark.parametrize(("epoch", "month"), [(None, "2019-01"), (CALENDAR_MAC_1904, "2023-01")])
def test_day_numbers_follow_the_workbook(epoch, month):
    rows = [["Date", "Price"], *([43479 + 30 * n, 20000 + n] for n in range(5))]
    assert first(workbook(rows, epoch=epoch)) == (month, 20000)


@pytest.mark.parametrize(("is_1904", "month"), [(False, "2019-01"), (True, "2023-01")])
def test_day_numbers_follow_an_xls_workbook(is_1904, month):
    book, stream = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = is_1904
    sheet = book.add_sheet("Prices")
    rows = [["Date", "Price"], *([43479 + 30 * n, 20000 + n] for n in range(5))]
    for place, (date, price) in enumerate(rows):
        sheet.write(place, 0, date)
        sheet.write(place, 1, price)
    book.save(stream)
    assert first(stream.getvalue()) == (month, 20000)


def test_an_order_that_lacks_the_chosen_date_is_not_called_a_total():
    rows = [[f"2021-0{month}-05", f"2021-0{month + 1}-20", 50 + month] for month in range(1, 6)]
    content = text([["Ordered", "Delivered", "Price"], *rows, ["2021-06-05", None, 56]])
    notices = read_content(content, ReadOptions(date_column="Delivered")).notices
    assert [notice for notice in notices if "Left out" in notice] == [
        "Left out for want of a date: row 7."
    ]


def stacked(first, second, year):
    return [
        *first,
        *([f"2021-0{month}", 10 + month] for month in range(1, 5)),
        [],
        *second,
        *([f"{year}-0{month}", 30 + month] for month in range(1, 5)),
    ]


@pytest.mark.parametrize("save", [text, workbook])
@pytest.mark.parametrize("year", [2021, 2022])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([["Rye"], ["Month", "Value"]], [["Source: mill"], ["Oats"], ["Month", "Value"]]),
        ([["Month", "Rye"]], [["Month", "Oats"]]),
    ],
)
def test_a_table_below_another_is_its_own_series(save, year, first, second):
    columns = find_columns(save(stacked(first, second, year)))
    found = [(c.names[0], [float(value) for value in c.values if value]) for c in columns]
    assert found == [("Rye", [11, 12, 13, 14]), ("Oats", [31, 32, 33, 34])]


@pytest.mark.parametrize("title", [[], ["Page 2 of 2"], ["Rye 2022"], ["Rye (continued)"]])
def test_a_heading_repeated_for_a_page_or_a_year_continues_the_series(title):
    rows = stacked([["Rye 2021"], ["Month", "Value"]], [title, ["Month", "Value"]], 2022)
    assert len(find_columns(text(rows))) == 1
