"""A file that is read by a guess says so once, and how it was saved changes no order."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy.cli.main import main

PLAN = "plan prices.csv --month 2024-06 --policy no_forward --json"
OPTIONS = {
    "items": "--demand 100 --items",
    "orders": "--items items.csv --demand 100 --open-orders",
    "demand": "--items items.csv --demand",
}
EMPTY = ["", "-", "—", "NULL", "null", "n/a", "N/A", "None", "NaN"]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("prices.csv").write_text("month,price\n2024-06,10\n")
    Path("items.csv").write_text("Item,On hand\nResin,0\nWax,0\n")


def planned(kind, rows, flags=""):
    """Return the orders, and the marks of a guess."""
    Path("given.csv").write_text(rows.replace("|", "\n"), encoding="utf-8")
    command = f"{PLAN} {flags} {OPTIONS[kind]} given.csv"
    result = CliRunner().invoke(main, command, catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    answer = json.loads(result.stdout)
    marks = [text for text in answer["notices"] if "read by a guess" in text]
    return [item["order"] for item in answer["items"]], marks


@pytest.mark.parametrize(
    ("kind", "rows", "flags"),
    [
        ("items", "Item,On hand (kg),Holding rate (%),# Buyer,Notes|Resin,5,9,Jo,Closed", ""),
        ("items", "Item,On hand,2024-06,2024-07|Resin,5,9,9", ""),
        ("items", "Material,Frei|Resin,5", "--column item=Material --column 'On hand=Frei'"),
        ("orders", "Item,Due date,Quantity,Received|Resin,2024-06-20,30,5", ""),
        ("demand", "Item,2024-06,2024-07|Resin,5,9", ""),
        ("demand", "Month,Resin,Wax|2024-06,5,9", ""),
        ("demand", "2024-06,5|2024-07,9", ""),
    ],
)
def test_a_plain_file_has_no_mark(kind, rows, flags):
    assert planned(kind, rows, flags)[1] == []


@pytest.mark.parametrize(
    ("kind", "rows", "order"),
    [
        ("items", "Material,Frei verwendbar|Resin,500", 100),
        ("items", "Item,On hand (drums)|Resin,40", 60),
        ("items", "Item,On hand,Fixed price,Premium,Ordered|Resin,40,No,Yes,No", 60),
        ("items", "Item,On hand,Status,Supplier status|Resin,40,Under contract,Preferred", 60),
        ("items", "Item,On hand,Closed,Contract status|Resin,40,Sundays,Draft", 60),
        ("orders", "Item,Due,Qty,Deleted|Resin,2024-06-20,60,NULL", 40),
        ("orders", "Item,Due,Qty,Closed|Resin,2024-06-20,60,Open|Resin,2024-06-20,5,Closed", 40),
        ("orders", "Item,Due,Qty,Status|Resin,2024-06-20,60,Shipped|Resin,2024-06-20,5,Draft", 40),
        ("orders", "Status,Item,Due,Qty|Cancelled,Resin,2024-06-20,60|,Resin,2024-06-21,30", 70),
        ("orders", "Item,Due,Qty,Qty to Receive|Resin,2024-06-20,60,60", 40),
        ("demand", "Month,Demand,Ordered,Description|2024-06,9,Yes,Peak|2024-07,5,No,Closed", 9),
        ("demand", "Item,Due,Qty,Status|Resin,2024-06-05,500,Shipped|Resin,2024-06-20,9,Draft", 9),
    ],
)
def test_any_other_file_is_marked_once(kind, rows, order):
    orders, [mark] = planned(kind, rows)
    assert orders[0] == order
    assert mark.startswith("given.csv") and "forwardbuy setup" in mark


def test_a_status_is_a_guess_even_in_a_column_that_is_named():
    rows = "Item,Due,Qty,Stand|Resin,2024-06-20,60,done"
    assert planned("orders", rows, "--column status=Stand")[1]


def random_lines(random, count=14):
    """Return order lines, in which a further line of an order has no number and no status."""
    lines = pd.DataFrame(
        {
            "PO": 4500 + np.arange(count),
            "Status": random.choice(["Open", "Cancelled", "Confirmed"], count),
            "Item": np.resize(["Resin", "Wax", "Tin"], count),
            "Due date": np.datetime64("2024-06-01") + random.integers(0, 30, count),
            "Quantity": random.integers(5, 15, count),
            "Received": random.choice(["", "2", "4"], count),
            "Deleted": random.choice(["", "", "", "X"], count),
            "Unit": random.choice(["", "kg"], count),
            "Notes": random.choice(["", "Closed", "call first"], count),
        }
    ).astype(str)
    is_further = (random.random(count) < 0.4) & (lines.index > 0)
    lines.loc[is_further, ["PO", "Status"]] = ""
    status = lines["Status"].mask(is_further).ffill()
    due = lines[(status != "Cancelled") & (lines["Deleted"] == "")]
    still_open = due["Quantity"].astype(int) - due["Received"].replace("", "0").astype(int)
    return lines, [100 - still_open[due["Item"] == item].sum() for item in ("Resin", "Wax")]


def random_list(random):
    items = pd.DataFrame({"Item": ["Resin", "Wax", "Tin", "Glue"]})
    for heading in ("On hand", "Incoming", "Safety stock"):
        items[heading] = random.choice(["", "10", "25"], 4)
    items["Supplier"], items["Blocked"] = random.choice(["", "Acme"], 4), ""
    figures = items[["On hand", "Incoming", "Safety stock"]].replace("", "0").astype(int)
    return items, list(100 + figures @ [-1, -1, 1])


def random_plan(random):
    """Return a planner's sheet, which names each item once above its sites."""
    plan = pd.DataFrame({"Item": ["Resin", "", "Wax", ""], "Plant": ["East", "West"] * 2})
    plan["2024-06"], plan["2024-07"] = random.choice(["", "10", "25"], 4), "5"
    return plan, list(plan["2024-06"].replace("", "0").astype(int).groupby([0, 0, 1, 1]).sum())


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    ("kind", "make"), [("orders", random_lines), ("items", random_list), ("demand", random_plan)]
)
def test_the_order_of_columns_and_the_spelling_of_empty_change_no_order(kind, make, seed):
    random = np.random.default_rng(seed)
    table, expected = make(random)
    table = table[random.permutation(table.columns)]
    table = table.map(lambda cell: cell or random.choice(EMPTY))
    assert planned(kind, table.to_csv(index=False))[0] == expected


@pytest.mark.parametrize("seed", range(12))
def test_an_odd_cell_in_another_items_line_stops_nothing(seed):
    random = np.random.default_rng(seed)
    lines, expected = random_lines(random)
    lines["On hold"], lines["Rcvd to date"], lines["Stage"] = "", "", ""
    for column in lines.columns.drop(["Item", "PO", "Status"]):
        lines.loc[2, column] = random.choice(
            ["ask the mill", "7", "Cancelled", "31/12/2024", "5%", "#REF!"]
        )
    assert planned("orders", lines.to_csv(index=False))[0] == expected
