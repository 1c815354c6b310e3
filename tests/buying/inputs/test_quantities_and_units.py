"""Quantities are never read as prices are, and a list mixes no currencies or units."""

import json
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy.cli.main import main


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    months = pd.period_range(end="2024-06", periods=36, freq="M", name="Month")
    pd.DataFrame({"Steel": 50.0, "Resin (USD/kg)": 50.0}, months).to_csv("prices.csv")


def plan(options, text):
    Path("given.csv").write_text(text)
    return CliRunner().invoke(main, f"plan prices.csv --month 2024-06 --json {options} given.csv")


@pytest.mark.parametrize(
    ("options", "headings", "order"),
    [
        ("--demand", "Month,Demand,Price", 60),
        ("--demand", "Month,Quantity,Unit price", 60),
        ("--demand", "Month,Steel,Resin", 60),
        ("--demand", "Month,Demand,Steel stock", 60),
        ("--demand 100 --open-orders", "Due date,Qty,Price", 40),
    ],
)
def test_a_price_beside_the_quantities_is_passed_over(options, headings, order):
    rows = f"{headings}\n2024-06-10,60,984\n2024-07-10,70,990\n2024-08-10,80,995\n"
    assert json.loads(plan(f"--series steel {options}", rows).stdout)["order"] == order


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Due date,Price\n2024-06-28,984\n", "known to be the quantity"),
        ("Due date,Amount (USD)\n2024-06-28,59000\n", "known to be the quantity"),
        ("Material,Due date,Qty\nResin,2024-06-28,60\n", "No line is for this item"),
        ("Month,Qty,UoM\n2024-06,100,t\n2024-07,9000,kg\n", 'Row 3 is in "kg"'),
        ("Order date,Qty\n2024-06-02,300\n", "when a line is due"),
        ("Due date,Qty,PO status\n2024-06-28,30,Partly received\n", 'marked "Partly received"'),
        ("Due date,Qty (000s)\n2024-06-28,30\n", "counts in thousands"),
        ("Due date,Item,Qty\n2024-06-28,Steel oil,3\n2024-06-28,Steel tin,4\n", "could be any of"),
        ("Due date,Qty\n2024-06-28,n/a\n", 'In row 2, "Qty" is empty'),
        ("Due date,Qty\n2024-06-28,\n2024-07-28,5\n", 'In row 2, "Qty" is empty'),
        ("Due date,Qty\n2024-06-28,$5\n", "which is no quantity"),
        ("Due date,Qty\nsoon,5\n2024-07-28,5\n2024-08-28,5\n", '"soon" is no date'),
        ("Due date,Qty\n2024-06-28,1,200\n", "a comma may have split it"),
        ("Item,Figure,2024-06,2024-07\nSteel,Due,1,2\nSteel,Used,3,4\n", 'differ in "Figure"'),
    ],
)
def test_open_orders_in_doubt_are_refused(text, cause):
    result = plan("--series steel --demand 100 --duplicates mean --open-orders", text)
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("Currency,Demand,Quote", "Steel,EUR,100,$50", '"$50" in the column "Quote"'),
        ("Currency,Demand,Quote (USD)", "Steel,€,100,50", '"USD" in the heading'),
        ("On hand (kg),Demand (t)", "Steel,5000,100", '"t" in the heading'),
        ("On hand,Demand (000s)", "Steel,5000,250", "counts in thousands"),
        ("Currency,Demand", "Resin,EUR,20", '"USD" in the prices\' file'),
        ("Unit,Demand", "Resin,tonne,20", '"kg" in the prices\' file'),
        ("2024-06 (t),2024-07 (t)", "Resin,20,20", '"kg" in the prices\' file'),
    ],
)
def test_a_row_that_contradicts_itself_is_refused(headings, cells, cause):
    result = plan("--items", f"Item,Series,{headings}\nA,{cells}\n")
    assert result.exit_code == 1
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Currency,Demand,Quote", "Steel,CAD,100,$50"),
        ("Currency,Unit,Demand (kilos),Quote ($/kg)", "Resin,usd,KG,100,50"),
        ("Unit,Demand", "Resin,bag,100"),
        ("On hand (000s),Demand (thousands)", "Steel,0,100"),
    ],
)
def test_labels_that_agree_or_are_unknown_pass(headings, cells):
    result = plan("--items", f"Item,Series,{headings}\nA,{cells}\n")
    assert json.loads(result.stdout)["items"][0]["order"] == 100


@pytest.mark.parametrize(
    ("rows", "order"),
    [
        ("Resin,2024-06-28,60\nSteel,2024-07-15,70", 100),
        ("Steel,2024-06-28,60\nLead,2024-06-28,5", 40),
    ],
)
def test_only_this_materials_open_orders_count(rows, order):
    result = plan("--series steel --demand 100 --open-orders", f"Material,Due date,Qty\n{rows}\n")
    assert json.loads(result.stdout)["order"] == order


def test_items_on_one_series_take_the_demand_under_their_names():
    Path("items.csv").write_text("Item,Series\nWire,Steel\nTube,Steel\n")
    result = plan(
        "--items items.csv --demand", "Month,Steel wire,Tube\n2024-06,100,10\n2024-07,9,9"
    )
    assert [item["order"] for item in json.loads(result.stdout)["items"]] == [100, 10]


def test_a_file_of_demand_in_another_unit_than_the_prices_is_refused():
    result = plan("--series resin --demand", "Month,Demand (t)\n2024-06,100\n2024-07,100\n")
    assert result.exit_code == 1
    assert '"kg" in the prices\' file, but "t" in given.csv' in result.stderr


def test_currencies_that_only_the_prices_name_are_not_added():
    months = pd.period_range(end="2024-06", periods=36, freq="M", name="Month")
    prices = {"Steel (USD/t)": 50, "Resin": "€40", "Zinc (US cents/lb)": 30}
    pd.DataFrame(prices, months).to_csv("prices.csv")
    result = plan("--demand 1 --items", "Item,Series\nA,Steel\nB,Resin\nC,Zinc\n")
    totals = {each["currency"]: each["cash"] for each in json.loads(result.stdout)["suppliers"]}
    assert totals == {"USD": 50, "EUR": 40, "cents": 30}


@pytest.mark.parametrize(("heading", "cell"), [("Amount", 2985), ("Status", "Not yet received")])
def test_a_line_total_or_an_open_status_is_passed_over(heading, cell):
    rows = f"Due date,Qty,{heading}\n2024-06-28,30,{cell}\n"
    assert json.loads(plan("--series steel --demand 100 --open-orders", rows).stdout)["order"] == 70


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("Due date,Amount\n2024-06-28,30\n", 'the meaning of "Amount"'),
        ("Due date,Item,Qty\n2024-06-28,Steel cleaner,30\n", 'the lines of "Steel cleaner"'),
    ],
)
def test_the_only_quantities_of_a_file_are_named_if_in_doubt(text, notice):
    result = plan("--series steel --demand 100 --open-orders", text)
    assert json.loads(result.stdout)["order"] == 70
    assert notice in result.stderr


@pytest.mark.parametrize(
    ("items", "text", "orders"),
    [
        ("Steel,Steel\nResin,Resin", "Due date,Qty\n2024-06-28,30", [None, None]),
        ("Wire,Steel\nTube,Steel", "Due date,Item,Qty\n2024-06-28,Steel,30", [None, None]),
        (
            "Steel,Steel\nSteel wire,Steel",
            "Due date,Item,Qty\n2024-06-28,Steel wire,30",
            [100, 70],
        ),
    ],
)
def test_a_delivery_counts_for_one_item_only(items, text, orders):
    Path("items.csv").write_text(f"Item,Series\n{items}\n")
    result = plan("--items items.csv --demand 100 --open-orders", text)
    assert result.exit_code == (None in orders)
    assert [item["order"] for item in json.loads(result.stdout)["items"]] == orders
