"""A price file that has no mapping is read rightly, or refused with the way forward."""

import datetime

import pandas as pd
import pytest

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_file

MONTHS = "January February March April May June July August September October November December"
HOURS = [(14, 0, 0), (14, 1, -6), (14, 2, 30), (15, 0, 0), (15, 1, 12), (15, 2, 24)]


@pytest.fixture
def read(tmp_path):
    def read(rows, **options):
        (tmp_path / "p.csv").write_text(rows.replace("|", "\n"))
        return read_file(tmp_path / "p.csv", ReadOptions(**options)).prices

    return read


def test_a_whole_years_row_does_not_head_the_months_below_it(read):
    months = [f"2020,{name},{401 + at}" for at, name in enumerate(MONTHS.split())]
    prices = read("|".join(["Year,Months,Value", "2020,Annual value,406.5", *months]))
    assert prices.tolist() == list(range(401, 413))


@pytest.mark.parametrize("pool", [False, True])
def test_each_hour_counts_even_at_a_price_of_0(read, tmp_path, pool):
    rows = [(datetime.datetime(2022, 3, day, hour), price) for day, hour, price in HOURS]
    table = pd.DataFrame(rows, columns=["Hour", "Price"])
    table.to_excel(tmp_path / "p.xlsx", index=False)
    assert read(table.to_csv(index=False), pool=pool).tolist() == [10]
    assert read_file(tmp_path / "p.xlsx", ReadOptions(pool=pool)).prices.tolist() == [10]


def test_duplicates_still_takes_each_days_last_time(read):
    rows = "|".join(f"2022-03-{day} 0{hour}:00,{price}" for day, hour, price in HOURS)
    assert read(rows, duplicates="last").tolist() == [27]


def test_headings_in_angle_brackets_are_no_xml(read):
    assert read("<DATE>\t<CLOSE>|2022.03.14\t10|2022.03.15\t12").tolist() == [11]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Month,Value|2020-11,2020|2020-12,2020|2021-01,2021", "equals its year"),
        ("Year,Period code,Value|2020,7009,4|2020,7010,5|2020,7011,6", 'has "2020" under "Year"'),
        ("Week,Price|2021-01,4|2021-02,5|2021-03,6", "weeks that look like months"),
        ("Period,Price|from spring,4|from summer,5", "No dates"),
    ],
)
def test_a_refusal_names_its_cause_and_a_mapping(read, rows, cause):
    with pytest.raises(ForwardbuyError, match=f"{cause}.*mapping"):
        read(rows)


def test_a_fiscal_year_does_not_contradict_its_dates(read):
    assert read("Year,Month,Price|2021,2020-10,4|2021,2020-11,5").tolist() == [4, 5]
