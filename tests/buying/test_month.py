"""A buyer's month: the stock's date, a frozen series, too small a budget, and the outputs."""

import json
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

import forwardbuy
from forwardbuy.cli.main import main

NEEDED = "plan --example --month 2021-10 --policy no_forward"
WEEKS = "Item,Due date,Quantity|" + "|".join(f"Resin,2021-10-{day},25" for day in (3, 10, 24, 28))
FIRSTS = "Item,Due date,Quantity|Resin,2021-09-01,7|Resin,2021-10-01,100|Resin,2021-11-01,90"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("items.csv", "Item,On hand|Resin,0")


def write(name, rows):
    Path(name).write_text(rows.replace("|", "\n"), encoding="utf-8")


def run(command):
    return CliRunner().invoke(main, command, catch_exceptions=False)


def first_item(command):
    item = json.loads(run(f"{command} --json").stdout)["items"][0]
    return item["order"], item["exception"]


@pytest.mark.parametrize(
    ("rows", "flag", "expected"),
    [
        (WEEKS, "--stock-date 2021-10-24", (50, None)),
        (WEEKS, "--stock-date 25", (25, None)),
        (f"{WEEKS}|Resin,2021-11-04,9", "--stock-date 31", (0, None)),
        (WEEKS, "", (100, "Demand may be met already")),
        (f"{WEEKS}|Resin,2021-10-01,9", "--stock-date 2", (100, None)),
        (f"{WEEKS}|Resin,2021-10,9", "--stock-date 25", (34, None)),
        (f"{WEEKS}|Resin,2021-09-20,9", "--stock-date 1", (100, "Past demand taken as met")),
        (FIRSTS, "--stock-date 24", (100, None)),
        (f"{FIRSTS}|Wax,2021-10-15,5", "--stock-date 24", (100, None)),
        (FIRSTS, "", (100, None)),
        ("Item,2021-09,2021-10|Resin,5,100", "", (100, None)),
        ("Item,Due,Qty|Resin,2021-09-20,5|Resin,2021-10,9", "", (9, "Past demand taken as met")),
        ("Item,2021-10-04,2021-10-25|Resin,5,7", "--stock-date 24", (7, None)),
    ],
)
def test_demand_that_is_dated_before_the_stock_is_met(rows, flag, expected):
    write("demand.csv", rows)
    assert first_item(f"{NEEDED} --items items.csv --demand demand.csv {flag}") == expected


def test_the_stock_date_applies_to_a_lists_weeks_and_leaves_open_orders_due():
    write("items.csv", "Item,On hand,2021-10-04,2021-10-25,2021-11-01|Resin,0,5,70,9")
    write("open.csv", "Item,Due,Qty|Resin,2021-10-02,10")
    command = f"{NEEDED} --items items.csv --open-orders open.csv --stock-date 24"
    assert first_item(command) == (60, None)


@pytest.mark.parametrize("day", ["2021-11-02", "32", "soon"])
def test_a_stock_date_must_be_a_day_of_the_plans_month(day):
    result = run(f"{NEEDED} --demand 9 --stock-date {day}")
    assert result.exit_code == 1 and "is no day" in result.stderr


def seasonal_prices(equal_months):
    """Return prices that rise each spring, and then stand still until March 2021."""
    months = pd.period_range(end="2021-03", periods=96, freq="M")
    prices = pd.Series(100 + 30 * np.sin(2 * np.pi * (months.month - 4) / 12), months)
    prices.iloc[-equal_months:] = 70.0
    return prices


@pytest.mark.parametrize("policy", ["recommended", "revised", "original", "golabi"])
def test_a_series_that_has_stopped_is_marked_and_not_bought_ahead(policy):
    moving = forwardbuy.plan(seasonal_prices(5), 100, policy=policy, month="2021-03")
    stopped = forwardbuy.plan(seasonal_prices(6), 100, policy=policy, month="2021-03")
    assert moving.order > 100 and not any("not moved" in text for text in moving.notices)
    assert stopped.order == 100 and any("not moved" in text for text in stopped.notices)
    ledger = forwardbuy.backtest(seasonal_prices(12), 100).ledger
    assert ledger.query("policy == @policy")["order"].iloc[-7:].max() <= 100


@pytest.mark.parametrize("deal", [{"quote": 66.0}, {"price_changes": {"2021-04": 0.1}}])
def test_a_quote_or_an_announced_change_still_counts(deal):
    assert forwardbuy.plan(seasonal_prices(6), 100, month="2021-03", **deal).order == 700


def test_a_deflator_does_not_hide_that_a_series_has_stopped():
    prices = seasonal_prices(6)
    index = pd.Series(1.002 ** np.arange(len(prices)), prices.index)
    assert forwardbuy.plan(prices, 100, month="2021-03", deflator=index).order == 100


def test_needs_over_the_budget_are_listed_everywhere_and_nothing_is_ordered():
    write("items.csv", "Item,Fixed price,Demand,On hand,Supplier,Order multiple|A,10,100,0,Mill,30")
    command = f"{NEEDED} --items items.csv --out p.xlsx --out p.csv --out p.html"
    assert run(command).exit_code == 0
    earlier = Path("p.xlsx").read_bytes()
    result = run(f"{command} --budget 900")
    assert result.exit_code == 1 and "300.00 more than the budget" in result.stderr
    assert ["A", "Mill", "2021-10", "100", "120", "1,200.00"] in map(
        str.split, result.stdout.split("\n")
    )
    run(f"{command} --budget 900")
    assert Path("p.old1.xlsx").read_bytes() == earlier and not list(Path().glob("p.old2.*"))
    book = openpyxl.load_workbook("p.xlsx")
    assert "Mill" not in book and "Orders" not in book
    assert list(book["Needs"].values)[1] == ("A", "Mill", "2021-10", 100, 120, 1200)
    row = pd.read_csv("p.csv").iloc[0]
    assert np.isnan(row["order"])
    assert row[["needed", "needed_cash", "budget_shortfall"]].tolist() == [120, 1200, 300]
    assert "300.00 more" in Path("p.html").read_text() and "1,200.00" in Path("p.html").read_text()
    answer = json.loads(run(f"{NEEDED} --items items.csv --budget 900 --json").stdout)
    assert (answer["items"][0]["order"], answer["budget"]["shortfall"]) == (None, 300)


def test_the_cash_of_each_month_is_totalled_in_its_currency():
    rows = "A,10,100; 50; 70,120,0,USD|B,2,10; 10; 10,0,3,USD|C,5,1; 2,0,0,EUR"
    write("items.csv", f"Item,Fixed price,Demand,On hand,Order cost,Currency|{rows}")
    totals = json.loads(run(f"{NEEDED} --items items.csv --json").stdout)["cash_by_month"]
    assert [(total["currency"], total["cash"]) for total in totals] == [
        ("EUR", 5),
        ("EUR", 10),
        ("USD", 2 * 30 + 3),
        ("USD", 10 * 30),
        ("USD", 10 * 70),
    ]


@pytest.mark.parametrize("command", [NEEDED, "backtest --example --from 2019-01"])
@pytest.mark.parametrize("length", [5, 40, 190])
def test_the_terminal_fits_120_columns_and_loses_no_name(command, length):
    name, supplier = "q" * length, "Z" * length
    rows = f"{name},{supplier},123456789,,cubic metres,USD|B,Mill,5,0,kg,USD"
    write("items.csv", f"Item,Supplier,Demand,On hand,Unit,Currency|{rows}")
    blocks = run(f"{command} --items items.csv").stdout.split("\n\n")
    assert max(len(line) for block in blocks for line in block.split("\n")) <= 120
    [table] = [block for block in blocks if "\nTotal" in block]
    assert table.count("q") == length


def test_the_orders_sheet_adds_up_and_a_suppliers_price_is_an_estimate():
    rows = "A,Mill,100,130,20; 30; 500,1,15,,0.3333|B,Mill,9,0,,,,80.1234,"
    headings = "Item,Supplier,Demand,On hand,Open orders,Lead time,Safety stock,Quote,Price factor"
    write("items.csv", f"{headings}|{rows}")
    run(f"{NEEDED} --items items.csv --out p.xlsx")
    orders = pd.read_excel("p.xlsx", "Orders").iloc[0]
    figures = ["On hand", "Open orders", "Demand", "Safety stock", "Needed now"]
    assert orders[figures].tolist() == [130, 50, 200, 15, 35]
    assert openpyxl.load_workbook("p.xlsx")["Orders"].auto_filter.ref.endswith("3")
    indexed, quoted = pd.read_excel("p.xlsx", "Mill", header=1).iloc[:2].itertuples()
    assert indexed.Price == round(orders["Price"], 2) != orders["Price"]
    assert indexed.Amount == round(35 * indexed.Price, 2)
    assert "estimate" in indexed.Note and "estimate" not in quoted.Note
    assert quoted.Price == 80.1234
