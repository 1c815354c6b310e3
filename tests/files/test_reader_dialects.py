"""Series written in random dialects read back unchanged."""

import csv
import datetime
import io
import random

import openpyxl
import pandas as pd
import pytest
import xlwt

from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import find_columns, read_content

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
FOOTNOTES = [
    ["Footnotes:"],
    *(
        [n, f"Weights for {n + 10} items changed in March {2010 + n} and in 2022."]
        for n in range(9)
    ),
]
HEADINGS = {
    "gbk": ["日期", "月份", "螺纹钢", "热轧卷板", "价格", "铜价", "柴油"],
    "shift_jis": ["日付", "年月", "軽油", "ガソリン", "価格", "鋼材単価", "灯油"],
    "big5": ["日期", "月份", "鋼筋", "熱軋鋼捲", "價格", "銅價", "柴油"],
    "cp949": ["날짜", "일자", "철근", "열연강판", "가격", "구리", "경유"],
    "cp1251": ["Дата", "Месяц", "Сталь", "Медь", "Цена", "Бензин", "Уголь"],
    "cp1252": ["Date", "Période", "Coût", "Größe", "Preço €", "Año", "Blé £/t"],
}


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
    foot = chance.choice([[], [[], ["Source: our ledger, 2024"], ["* provisional"]], FOOTNOTES])
    if chance.random() < 0.2:
        chance.choice([row for row in rows if row]).extend(["", chance.choice([61.25, "check"])])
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


@pytest.mark.parametrize("encoding", HEADINGS)
def test_code_pages_keep_names_readable(encoding):
    for seed in range(30):
        chance, words = random.Random(seed), HEADINGS[encoding]
        names = chance.sample(words[2:], chance.randint(1, 3))
        form = chance.choice(["2023/{}/15", "2023年{}月" if "日" in words[0] else "2023-{:02}"])
        rows = [[chance.choice(words[:2]), *names]]
        rows += [[form.format(month), *["7.5"] * len(names)] for month in range(1, 13)]
        columns = find_columns("\r\n".join(map(",".join, rows)).encode(encoding))
        assert [column.names[0] for column in columns] == names, seed


def test_wide_tables_with_footnotes():
    for seed in range(40):
        chance = random.Random(seed)
        months = pd.period_range("2021-03", periods=chance.randint(3, 14), freq="M")
        prices = [round(chance.uniform(90, 110), 2) for _ in months]
        form = chance.choice(["%B %Y", "%Y-%m", "%b %Y"])
        rows = [["Price index, monthly"], ["Product", *months.strftime(form)], ["Diesel", *prices]]
        content = as_text(chance, rows + FOOTNOTES[: chance.randint(2, 10)])
        assert read_content(content, ReadOptions("Diesel")).prices.tolist() == prices, seed


def purchases(chance, levels):
    """Return orders on days of their own, under headings that the reader does not know."""
    rows, day, market = [], datetime.date(2020, 1, 1), 1.0
    for order in range(chance.randint(40, 120)):
        day += datetime.timedelta(chance.randint(1, 12))
        market *= chance.uniform(0.97, 1.035)
        kind = chance.choice(list(levels))
        price = round(levels[kind] * market * chance.uniform(0.97, 1.03), 2)
        rows.append([str(day), f"PO-{order}", chance.choice(["Ann", "Bo"]), kind, price])
    chance.shuffle(rows)
    return as_text(chance, [["When", "Ref", "Buyer", "What", "Paid"], *rows]), rows


@pytest.mark.parametrize("are_alike", [False, True])
def test_items_are_told_apart_by_their_prices(are_alike):
    for seed in range(30):
        chance = random.Random(seed)
        step = 1 if are_alike else chance.choice([1.3, 2, 12])
        kinds = ["rod", "sheet", "wire"][: chance.randint(2, 3)]
        content, rows = purchases(chance, {kind: 50 * step**n for n, kind in enumerate(kinds)})
        assert len(find_columns(content)) == (1 if are_alike else len(kinds)), seed
        table = pd.DataFrame(rows).assign(month=lambda table: table[0].str[:7])
        for options, part in [
            (ReadOptions("rod"), table[table[3] == "rod"]),
            (ReadOptions(pool=True), table),
        ]:
            found = read_content(content, options)
            assert found.prices.tolist() == pytest.approx(part.groupby("month")[4].mean().tolist())
            assert any('"What"' in notice for notice in found.notices) == options.pool
