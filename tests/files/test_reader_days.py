"""Days priced 0, times in UTC, and a series that goes on in a second table."""

import pandas as pd
import pytest
from price_files import read, values

from forwardbuy.errors import ForwardbuyError

ZEROS = "Date,Price,Qty\n2024-05-01,0,1\n2024-05-02,30,1\n2024-05-03,-6,1\n2024-06-03,0,1"


def test_days_priced_0_are_left_out():
    found = read(ZEROS)
    assert (list(found.prices), list(found.quotes)) == ([12], [30, -6])
    assert "days without trade: 2, the last on 2024-06-03" in " ".join(found.notices)
    assert "Missing months, with no value: 2024-06." in found.notices


def test_a_0_counts_in_weighted_prices_and_months():
    assert list(read(ZEROS, weights="Qty").prices) == [8, 0]
    assert list(read("d,p\n2024-01,4\n2024-02,0").prices) == [4, 0]


def in_utc(times):
    return "Date,Close\n" + "\n".join(f"{t},{n + 1}" for n, t in enumerate(times.tz_convert("UTC")))


@pytest.mark.parametrize(
    ("zone", "step"),
    [
        *((zone, "MS") for zone in ("Europe/Berlin", "Europe/London", "Australia/Sydney")),
        *((zone, "B") for zone in ("Europe/Berlin", "Asia/Seoul", "Asia/Kolkata")),
    ],
)
def test_local_midnights_in_utc_keep_their_month(zone, step):
    times = pd.date_range("2024-01-01", "2024-12-31", freq=step, tz=zone)
    expected = pd.Series(range(1, len(times) + 1)).groupby(times.strftime("%Y-%m")).mean()
    assert values(in_utc(times)) == expected.to_dict()
    assert "taken as local midnights" in " ".join(read(in_utc(times)).notices)


@pytest.mark.parametrize("step", ["B", "BME"])
def test_closing_times_in_utc_stay(step):
    times = pd.date_range("2024-01-01 17:00", "2024-12-31 17:00", freq=step, tz="America/New_York")
    found = read(in_utc(times))
    assert (str(found.prices.index[0]), len(found.prices)) == ("2024-01", 12)
    assert "midnight" not in " ".join(found.notices)


def test_times_in_doubt_are_read_as_written_with_a_notice():
    found = read(in_utc(pd.date_range("2024-01-01", periods=6, freq="MS", tz="Asia/Seoul")))
    assert str(found.prices.index[0]) == "2023-12"
    assert "that one is 2024-01-01" in found.notices[0]


def two_tables(first, second, year=2022):
    above = "".join(f"2021-0{month},{month}.5\n" for month in range(6, 10))
    return f"{first}\n{above}\n{second}\n{year}-06,11.5\n{year}-07,12.5\n"


@pytest.mark.parametrize("series", [None, "Price"])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Rye (final)\nMonth,Price", "Preliminary\nMonth,Price"),
        ("Month,Price", "Month,Average price"),
    ],
)
def test_a_table_that_names_nothing_new_continues_the_series(first, second, series):
    found = read(two_tables(first, second), series=series)
    assert list(found.prices) == [6.5, 7.5, 8.5, 9.5, 11.5, 12.5]
    assert "was taken to continue" in " ".join(found.notices)


@pytest.mark.parametrize("series", ["Provisional", "2"])
def test_one_part_can_be_chosen(series):
    content = two_tables("Actual\nMonth,Price", "Provisional\nMonth,Price")
    assert list(read(content, series=series).prices) == [11.5, 12.5]


@pytest.mark.parametrize(
    ("first", "second", "year"),
    [
        ("Month,Price $", "Month,Price €", 2022),
        ("Rye\nMonth,Close", "Oats\nMonth,Close", 2022),
        ("Actual\nMonth,Price", "Revised\nMonth,Price", 2021),
    ],
)
def test_another_item_or_currency_or_the_same_months_are_another_series(first, second, year):
    with pytest.raises(ForwardbuyError, match="has 2 series"):
        read(two_tables(first, second, year))


def test_pool_joins_tables_under_other_titles():
    content = two_tables("Old mill\nMonth,Price", "New mill\nMonth,Price")
    assert list(read(content, pool=True).prices) == [6.5, 7.5, 8.5, 9.5, 11.5, 12.5]


@pytest.mark.parametrize("options", [{"pool": True}, {"duplicates": "mean"}])
def test_a_0_is_left_out_though_its_day_has_another_price(options):
    prices = read("Date,Price\n2024-01-02,10\n2024-01-02,0\n2024-01-03,12\n", **options)
    assert list(prices.prices) == [11]
    assert "days without trade: 1" in " ".join(prices.notices)
