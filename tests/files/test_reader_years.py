"""Months whose year stands apart: in another column, in another row, or as a marketing year."""

import calendar
import random

import pandas as pd
import pytest
from price_files import read, values, workbook

from forwardbuy.errors import ForwardbuyError


def text(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def sheet(rows):
    return workbook(Prices=rows)


def once(years):
    return [year if at % 12 == 0 else "" for at, year in enumerate(years)]


def in_sections(years, names, prices):
    rows = [["Period", "Oats"]]
    for year, name, price in zip(once(years), names, prices, strict=True):
        rows += [[year, 7.25]] * bool(year) + [[name, price]]
    return rows


def under_lone_years(years, names, prices):
    rows = [["Year", "Month", "Oats"]]
    for year, name, price in zip(once(years), names, prices, strict=True):
        rows += [[year]] * bool(year) + [["", name, price]]
    return rows


LAYOUTS = {
    "beside": lambda y, m, p: [["Year", "Month", "Oats"], *zip(y, m, p, strict=True)],
    "far": lambda y, m, p: [["Month", "Oats", "Year"], *zip(m, p, y, strict=True)],
    "last": lambda y, m, p: [["Oats", "Month", "Year"], *zip(p, m, y, strict=True)],
    "newest first": lambda y, m, p: [
        ["Year", "Month", "Oats"],
        *[*zip(y, m, p, strict=True)][::-1],
    ],
    "sections": in_sections,
    "lone years": under_lone_years,
    "row above": lambda y, m, p: [["Crop", *y], ["", *m], ["Oats", *p]],
    "row above, once": lambda y, m, p: [["Crop", *once(y)], ["", *m], ["Oats", *p]],
    "months across": lambda y, m, p: [
        ["Year", *m[:12]],
        *([y[at], *p[at : at + 12]] for at in (0, 12, 24)),
    ],
    "months last": lambda y, m, p: [
        [*y[::12], "Month"],
        ["USD/t"] * 3,
        *([*p[n::12], m[n]] for n in range(12)),
    ],
    "months down": lambda y, m, p: [["Month", *y[::12]], *([m[n], *p[n::12]] for n in range(12))],
}


@pytest.mark.parametrize("save", [text, sheet])
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("first", ["2021-01", "2022-09", "2009-06"])
def test_every_layout_gives_the_same_months(save, layout, first):
    months = pd.period_range(first, periods=36, freq="M")
    years = [months[0].year + at // 12 for at in range(36)]
    is_marketing_year = months[0].month > 1
    if is_marketing_year:
        years = [f"{year}/{(year + 1) % 100:02}" for year in years]
    prices = [20.5 + at for at in range(36)]
    found = read(save(LAYOUTS[layout](years, list(months.strftime("%b")), prices)))
    assert found.prices.to_dict() == dict(zip(months, prices, strict=True))
    assert ("Marketing years" in " ".join(found.notices)) == is_marketing_year


def test_a_price_near_2000_is_not_the_year():
    rows = [[calendar.month_abbr[m], 2000 + m, 3, 2024] for m in range(1, 7)]
    found = values(text([["Month", "Tin", "Change", "Year"], *rows]), series="Tin")
    assert found == {f"2024-0{m}": 2000 + m for m in range(1, 7)}


def test_a_year_in_the_title_yields_to_a_column_of_years():
    found = values("2024\nItem,Yr.,Month,Price\nTin,2009,Nov,4\nTin,2009,Dec,5\nTin,2010,Jan,6")
    assert found == {"2009-11": 4, "2009-12": 5, "2010-01": 6}


def test_shuffled_rows_keep_their_years():
    chance = random.Random(0)
    rows = [[year, month, year + month / 4] for year in (2021, 2022) for month in (1, 2, 11, 12)]
    for _ in range(30):
        chance.shuffle(rows)
        found = values(text([["Year", "Month", "Price"], *rows]))
        assert found == {f"{year}-{month:02}": price for year, month, price in rows}


def test_a_full_season_dates_a_partial_one():
    months = pd.period_range("2024-03", "2025-08", freq="M")
    rows = [["2023/24" if at < 6 else "2024/25", f"{m.month}", 5] for at, m in enumerate(months)]
    assert list(read(text([["Season", "Month", "Price"], *rows])).prices.index) == list(months)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Season,Price\n2024/25\nMar,1\nApr,2\nMay,3", "in which year"),
        ("Year,Month,Price\n2024,Nov,1\n,Dec,2\n,Jan,3", "in which year"),
        ("Period,Price\n2024\nJnauary,1\nFeb,2\nMar,3\nApr,4", "is not a date"),
        ("Item,2024\n,Nov,Dec,Jan\nTin,1,2,3", "in which year"),
        ("Period,Price\nJan,1\nFeb,2\nMar,3\n2024,2\nJan,4\nFeb,5\n2025,4.5", "has no year"),
    ],
)
def test_a_year_in_doubt_stops(content, cause):
    with pytest.raises(ForwardbuyError, match=cause):
        read(content)


def test_full_dates_settle_a_fiscal_year():
    rows = [
        [f"{m}-15", 2025, m.strftime("%b"), 5]
        for m in pd.period_range("2024-10", "2025-09", freq="M")
    ]
    found = values(text([["Date", "Year", "Month", "Price"], *rows]))
    assert (min(found), max(found)) == ("2024-10", "2025-09")


@pytest.mark.parametrize(
    "text",
    [
        "Year,Month,Price\n2023,Sep,8\n,Oct,9\n,Nov,10\n,Jan,12\n,Feb,13\n",
        "Year,Month,Price\n2024,Mar,15\n,Feb,14\n,Jan,13\n,Dec,12\n,Nov,11\n",
        "Year,Month,Day,Price\n2023,12,28,10\n,12,29,10\n,1,2,20\n,1,3,20\n",
    ],
)
def test_months_that_leave_the_year_above_them_stop_with_a_gap_backwards_or_by_day(text):
    with pytest.raises(ForwardbuyError, match="in which year"):
        read(text)
