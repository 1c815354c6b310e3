"""A list of items, from the command line."""

import datetime
import json
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy import example_prices
from forwardbuy.buying.inputs import arguments, item_list
from forwardbuy.cli.main import main

OIL = example_prices()["2005-01":"2009-03"]


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"Oil": OIL, "Tar": OIL[::-1].to_numpy()}).to_csv("prices.csv")


def run(line, status=0):
    result = CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def planned(text, options="", status=0, encoding="utf-8"):
    Path("items.csv").write_bytes(text.encode(encoding))
    return json.loads(run(f"plan prices.csv --items items.csv --json {options}", status).stdout)[
        "items"
    ]


def alone(options):
    return json.loads(run(f"plan prices.csv --json {options}").stdout)["order"]


def test_each_order_equals_the_one_that_it_gets_alone_and_prices_are_read_once(monkeypatch):
    draw, reads = np.random.default_rng(0), []
    choices = {
        "series": ["Oil", "Tar"],
        "demand": [None, 70, "80,120,95"],
        "on-hand": [None, 0, 140],
        "policy": [None, "revised", "no_forward"],
        "quote": [None, 44],
        "price-change": [None, "2009-05=+9%"],
        "minimum-order": [None, 150],
        "order-multiple": [None, 25],
        "storage-limit": [None, 420],
        "holding-rate": [None, 0.3],
    }
    rows = [{key: own[draw.integers(len(own))] for key, own in choices.items()} for _ in range(25)]
    table = pd.DataFrame(rows).rename(columns=lambda name: name.replace("-", " ").upper())
    find = arguments.find_columns
    monkeypatch.setattr(arguments, "find_columns", lambda *given: reads.append(1) or find(*given))
    defaults = "--demand 100 --on-hand 10 --safety-stock 5"
    found = planned(table.rename_axis("Item").to_csv(), defaults)
    assert (len(reads), [item["item"] for item in found]) == (1, list(map(str, range(25))))
    for row, item in zip(rows, found, strict=True):
        cells = {key: value for key, value in row.items() if value is not None}
        given = {"demand": 100, "on-hand": 10, "safety-stock": 5} | cells
        options = " ".join(f"--{key}={value}" for key, value in given.items())
        assert item["order"] == alone(options), options


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('Item,Series,Demand,On hand,Holding rate\r\nÖl,Oil,"1,200",40.5,15%\r\n', "utf-8-sig"),
        (
            "sep=;\nPurchases\n\nITEM;series;Demand (t);on_hand;Holding rate (%)\n"
            "Öl;Oil;1.200;40,5;15\n;;;;\n",
            "cp1252",
        ),
        (
            "Item\tSupplier\tSeries\tDemand\tOn-hand\tHolding rate\n"
            "Öl\tX\tOil\t1 200\t40.5\t0.15\nTotal\t\t\t1200\n",
            "utf-16",
        ),
    ],
)
def test_lists_as_people_save_them(text, encoding):
    [item] = planned(text, encoding=encoding)
    assert item["order"] == alone("--series Oil --demand 1200 --on-hand 40.5 --holding-rate 0.15")
    assert (item["item"], item["schedule"][1]["holding_cost"]) == (
        "Öl",
        pytest.approx(47.94 * 0.15 / 12),
    )


def test_a_workbook_with_a_column_for_each_month_and_a_broken_cell():
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    page = book.create_sheet("List")
    months = [datetime.date(2009, month, 1) for month in (3, 5, 4)]
    for row in (
        ["Plan"],
        [],
        ["Item", "Series", "On hand", *months],
        [17, "Oil", 30, 80, 95, 120],
        ["b", "Oil", "#N/A", 1, 1, 1],
        ["c", "Oil", "=1+1", 1, 1, 1],
        ["d", "Oil", 0, 1, 1],
    ):
        page.append(row)
    book.save("items.xlsx")
    good, *bad = json.loads(run("plan prices.csv --items items.xlsx --json", 1).stdout)["items"]
    expected = alone("--series Oil --on-hand 30 --demand 80,120,95")
    assert (good["item"], good["order"]) == ("17", expected)
    assert [item["error"].split(":")[0] for item in bad] == [
        "Row 5, column C",
        "Row 6, column C",
        "Row 7, column 2009-04-01",
    ]
    assert (
        planned("Item,Series,On hand,Month 2,Month 1,Month 3\na,Oil,30,120,80,95")[0]["order"]
        == expected
    )


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("b,Oil,lots,,", 'column Demand: "lots" is not a number'),
        ("b,Oil,-5,,", "column Demand: The value is -5"),
        ('b,Oil,"80,120",,', 'column Demand: "80,120" could be two months'),
        ("b,Oil,,,", "column Demand: No demand"),
        ("b,Gold,5,,", "column Series: .*No series is called"),
        ("b,Oil,5,1.5,", "column Lead time: The lead time is 1.5"),
        ("b,Oil,5,,trap.py:a", "column Policy: There is no policy"),
        ("b,Oil,1,200,,x", "column without a heading"),
        (",Oil,5,,", "column Item"),
    ],
)
def test_a_bad_row_is_named_and_the_others_are_planned(row, message, tmp_path):
    (tmp_path / "trap.py").write_text("open('ran', 'w')")
    first, bad, last = planned(
        f"Item,Series,Demand,Lead time,Policy\na,Oil,5,,\n{row}\nc,Tar,5,,", status=1
    )
    assert first["order"] > 0 and last["order"] > 0 and bad["order"] is None
    assert pd.Series(bad["error"]).str.match(f"Row 3, {message}").item(), bad["error"]
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Item,Minimum ordr\na,1", "", "is unknown"),
        ("Item,Min qty\na,1", "", "is unknown"),
        ("Item,Jan,Feb\na,1,1", "", "the month and year"),
        ("Item,Demand,demand\na,1,1", "", "repeats"),
        ("Name,Demand\na,1", "", "No column is headed Item"),
        ("Item\n" + "a\n" * 4, "", "give 1 to 3"),
        ("Item,Demand\na,1", "--horizon 0", "Error: The horizon is 0"),
        ("Item,Demand\na,1", "--out items.csv", "in use"),
        ("Item,Demand\na,1", "--out prices.csv", "in use"),
    ],
)
def test_a_fault_of_the_whole_list(text, options, message, tmp_path, monkeypatch):
    monkeypatch.setattr(item_list, "MOST_ITEMS", 3)
    (tmp_path / "items.csv").write_text(text)
    assert message in run(f"plan prices.csv --items items.csv {options}", 1).stderr
    assert (tmp_path / "items.csv").read_text() == text


def test_a_rows_holding_rate_beats_the_commands_holding_cost():
    [item] = planned("Item,Series,Demand,Holding rate\na,Oil,5,0.12", "--holding-cost 9")
    assert item["schedule"][1]["holding_cost"] == pytest.approx(0.4794)


@pytest.mark.parametrize("name", ["items.xlsx", "items.csv"])
def test_the_example_runs_as_it_is(name):
    run(f"example-items {name}")
    assert "already exists" in run(f"example-items {name}", 1).stderr
    lines = run(f"plan --example --items {name} --out plan.csv").stdout.splitlines()
    orders = pd.read_csv("plan.csv").dropna(subset="order")
    [total] = [line for line in lines if line.startswith("Total")]
    assert len(orders) == 5 and total.split()[:2] == ["Total", f"{orders['cash'].sum():,.0f}"]


def test_backtest_takes_the_same_list(tmp_path):
    (tmp_path / "items.csv").write_text("Item,Series,Demand,Quote\n=a,Oil,60; 80,40\nb,Gold,1,")
    result = run("backtest prices.csv --items items.csv --json --ledger ledger.csv", 1)
    found = json.loads(result.stdout)["items"]
    single = json.loads(run("backtest prices.csv --series Oil --demand 70 --json").stdout)
    assert (found[0]["policies"], "Row 3" in found[1]["error"]) == (single["policies"], True)
    assert "does not use: Quote" in result.stderr
    assert set(pd.read_csv("ledger.csv")["item"]) == {"'=a"}


@pytest.mark.parametrize("heading", ["Lead time (weeks)", "Holding cost [per year]"])
def test_another_unit_of_time_is_refused(heading):
    Path("list.csv").write_text(f"Item,Demand (t/month),{heading}\nA,100,4\n")
    result = CliRunner().invoke(main, ["plan", "--example", "--items", "list.csv"])
    assert result.exit_code and "is read by the month" in result.output


def test_subtotals_are_not_ordered():
    Path("list.csv").write_text("Item,Demand\nA,1\nB,2\nSubtotal metals,3\nC,4\nGesamt,7\n")
    result = CliRunner().invoke(main, ["plan", "--example", "--items", "list.csv"])
    assert "Row 4 was left out" in result.output and "Row 6 was left out" in result.output


def test_a_charge_breaks_and_a_shelf_life_work_as_flags_and_as_columns():
    text = "Item,Demand,Order cost,Price break,Shelf life\na,100,500,500=-2%; 1000=-4%,8"
    [item] = planned(text, "--series Oil --out plan.xlsx")
    terms = "--order-cost 500 --price-break 500=-2% --price-break 1000=-4% --shelf-life 8"
    assert 500 <= item["order"] == alone(f"--series Oil --demand 100 {terms}") <= 800
    inputs = pd.read_excel("plan.xlsx", "Inputs", engine="openpyxl").iloc[0]
    shown = inputs[["Order cost", "Price break", "Shelf life"]].tolist()
    assert shown == [500, "500=-2%; 1000=-4%", 8]
    backtest = "backtest prices.csv --series Oil --from 2008-10 --json"
    [listed] = json.loads(run(f"{backtest} --items items.csv").stdout)["items"]
    assert listed["policies"] == json.loads(run(f"{backtest} {terms}").stdout)["policies"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Price break", "500"), ("Quote", "4000"), ("Order day", "40"), ("Maximum order", "1")],
)
def test_a_refusal_names_the_column_that_it_is_about(heading, cell):
    [item] = planned(f"Item,{heading},On hand\na,{cell},0", "--series Oil --demand 9", status=1)
    assert item["error"].startswith(f"Row 2, column {heading}: ")


def test_prices_that_end_last_month_plan_every_row_for_this_month():
    now = pd.Period.now("M")
    OIL.set_axis(pd.period_range(end=now - 1, periods=len(OIL))).to_csv("prices.csv")
    text = f"Item,Quote,{now - 1},{now}\na,,800,50\nb,47,800,50"
    for options in ("", f"--month {now}"):
        items = planned(text, options)
        assert [(item["month"], item["order"]) for item in items] == [(str(now), 50)] * 2
    pd.Series([30, 60], pd.period_range(now, periods=2), name="Oil").to_csv("forecast.csv")
    [item] = planned("Item,Demand\na,50", "--forecast forecast.csv")
    assert (item["month"], item["schedule"][1]["forecast"]) == (str(now), 60)
