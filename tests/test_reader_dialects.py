"""Series written in random dialects read back unchanged."""

import csv
import datetime
import io
import random

import openpyxl
import pandas as pd
import pytest
import xlwt

from forwardbuy.prices.files.options import ReadOptions
from forwardbuy.prices.files.reader import read_content

FORMS = """%Y-%m|%Y-%m-%d|%Y/%m/%d|%b-%y|%b %Y|%B %Y|%Y%m|%Y%m%d|%d.%m.%Y|%m/%d/%Y|%d/%m/%y|%m/%Y
%Y.%m|%Y-M%m|%d-%b-%y|%b %d, %Y|%Y %b|%Y-%m-%d 00:00:00|%Y. %m. %d."""
DATES = [
    *(lambda day, form=form: day.strftime(form) for form in FORMS.replace("\n", "|").split("|")),
    lambda day: f"{day.year}M{day.month}",
    lambda day: f"{day.year}년 {day.month}월",
    lambda day: str((day - datetime.date(1899, 12, 30)).days),
]
MARKS = [("", "."), (",", "."), ("", ","), (".", ","), ("\u00a0", ","), ("'", ".")]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp949"]


def random_table(chance, native):
    months = pd.period_range(
        f"{chance.randint(1975, 2015)}-{chance.randint(1, 12)}", periods=30, freq="M"
    )
    level = 10 ** chance.uniform(0, 6)
    prices = [round(level * chance.uniform(0.7, 1.4), 2) for _ in months]
    spell, day = chance.choice(DATES), chance.choice([1, 15, 28])
    thousands, decimal = chance.choice(MARKS)
    money = chance.choice(["{}", "{}", "${}", "{} €", "USD {}", " {} "])
    case = chance.choice([str, str.upper, str.lower])
    rows = []
    for month, price in zip(months, prices, strict=True):
        date = datetime.date(month.year, month.month, day)
        text = f"{price:,.2f}".translate({44: thousands, 46: decimal})
        rows.append([date, price] if native else [case(spell(date)), money.format(text)])
    rows = rows[:: chance.choice([1, -1])]
    rows.insert(chance.randrange(2, 30), [])
    head = chance.choice([[], [["Steel coil"], ["Exported on 2024-05-01"], []]])
    head += chance.choice([[[case("Date"), case("Price")]], [["Month", "Unit price (net)"]]])
    foot = chance.choice([[], [[], ["Source: our ledger, 2024"], ["* provisional"]]])
    return head + rows + foot, pd.Series(prices, months)


def as_text(chance, rows):
    stream = io.StringIO()
    quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    ending = chance.choice(["\n", "\r\n", "\r"])
    csv.writer(
        stream, delimiter=chance.choice(",;\t|"), quoting=quoting, lineterminator=ending
    ).writerows(rows)
    try:
        return stream.getvalue().encode(chance.choice(ENCODINGS))
    except UnicodeEncodeError:
        return stream.getvalue().encode()


def as_xlsx(chance, rows):
    book, stream, margin = openpyxl.Workbook(), io.BytesIO(), [None] * chance.randint(0, 2)
    for row in rows:
        book.active.append(margin + row)
    book.save(stream)
    return stream.getvalue()


def as_xls(_, rows):
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet, dated = book.add_sheet("Prices"), xlwt.easyxf(num_format_str="mmm-yy")
    for row_number, row in enumerate(rows):
        for position, cell in enumerate(row):
            sheet.write(row_number, position, cell, *[dated] * isinstance(cell, datetime.date))
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(("write", "count"), [(as_text, 500), (as_xlsx, 60), (as_xls, 60)])
def test_round_trip(write, count):
    for seed in range(count):
        chance = random.Random(seed)
        rows, expected = random_table(chance, native=write is not as_text and seed % 2)
        prices = read_content(write(chance, rows), ReadOptions()).prices
        assert prices.to_dict() == expected.to_dict(), (seed, rows[:6])
