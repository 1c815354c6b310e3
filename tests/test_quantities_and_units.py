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
        ("--demand 100 --open-orders", "Due date,Qty,Price", 40),
    ],
)
def test_a_price_beside_the_quantities_is_passed_over(options, headings, order):
    rows = f"{headings}\n2024-06-10,60,984\n2024-07-10,70,990\n2024-08-10,80,995\n"
    assert json.loads(plan(f"--series steel {options}", rows).stdout)["order"] == order


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Due date,Price\n2024-06-28,984\n", "holds prices"),
        ("Order date,Due date,Qty\n2024-06-02,2024-09-10,300\n", 'or by "Due date"'),
        ("Order date,Qty\n2024-06-02,300\n", "when orders were placed"),
        ("Due date,Qty\n2024-06-28,60\n2024-06-28,60\n", "several rows a month"),
        ("Due date,Qty\n2024-06-28,60\n2024-06-28,40\n", "several rows a month"),
        ("Due date,Ordered,Open\n2024-06-20,300,50\n", "several series of numbers: Ordered; Open"),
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
        ("Open PO,Demand", "Steel,50,100", "could change an order"),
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
