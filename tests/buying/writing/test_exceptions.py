"""What needs a person comes first, and every output tells the same."""

import json
import re
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy.cli.main import main

NOW = pd.Period.now("M")
SHORT = "Item,Supplier,On hand,Demand,Lead time\nWire,Acme,0,100,0\nResin,Acme,90,100,1\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(items, options="", month=NOW, policy="no_forward"):
    Path("prices.csv").write_text(f"month,price\n{month - 1},100\n{month},100\n")
    Path("items.csv").write_text(items)
    command = f"plan prices.csv --items items.csv --policy {policy} {options}"
    return CliRunner().invoke(main, command, catch_exceptions=False)


def sheet(name, **options):
    return pd.read_excel("plan.xlsx", name, engine="openpyxl", **options)


@pytest.mark.parametrize("budget", ["", "--budget 21000"])
def test_a_short_item_is_ordered_with_its_shortfall_and_the_run_fails(budget):
    result = run(SHORT, f"--json {budget}")
    items = json.loads(result.stdout)["items"]
    assert [(each["order"], each["short_by"], each["exception"]) for each in items] == [
        (100, 0, None),
        (110, 10, "Short by 10"),
    ]
    assert result.exit_code == 1
    assert "Resin: short by 10." in result.stderr


@pytest.mark.parametrize(
    ("cells", "order", "short_by"),
    [
        ("50,2,,", 250, 150),
        ("50,2,0; 120,", 130, 50),  # The open order makes up some of it,
        ("50,2,0; 200,", 50, 50),  # or all of it.
        ("500,2,,1", 200, 100),  # The stock spoils.
        ("200,2,,", 100, 0),
    ],
)
def test_only_what_is_still_owed_at_delivery_is_added(cells, order, short_by):
    items = f"Item,Demand,On hand,Lead time,Open orders,Shelf life\nResin,100,{cells}\n"
    result = run(items, "--json")
    [item] = json.loads(result.stdout)["items"]
    assert (item["order"], item["short_by"]) == pytest.approx((order, short_by))
    assert result.exit_code == int(short_by > 0)


def test_a_limit_that_refuses_the_shortfall_names_both():
    result = run("Item,On hand,Demand,Lead time,Maximum order\nResin,90,100,1,100\n")
    assert re.search("short by 10 .* 110 more .* maximum order of 100", result.stderr)


def test_items_that_are_all_short_alike_are_each_marked():
    result = run("Item,On hand,Demand,Lead time\nA,90,100,1\nB,90,100,1\n", "--json")
    for item in json.loads(result.stdout)["items"]:
        assert item["exception"] == "Short by 10"
        assert sum("short by 10" in notice for notice in item["notices"]) == 1


def test_the_terminal_the_page_and_the_workbook_lead_with_what_needs_a_person():
    items = (
        "Item,On hand,Demand,Lead time,Quote\nFine,900,100,0,\nCheap,0,100,0,80\nResin,90,100,1,\n"
    )
    for name in ("plan.html", "plan.xlsx"):
        result = run(items, f"--quote 100 --budget 25000 --out {name}", NOW - 3, "recommended")
    expected = [("Short", "Resin"), ("Stale prices", "The whole list")]
    expected += [("Cut by the budget", "Cheap"), ("Quote far from the series", "Cheap")]
    lead = result.stdout.split("\n\n")[0]
    assert re.findall(r"^  (\w[\w ]+): ([\w ]+)\.", lead, re.MULTILINE) == expected
    top = Path("plan.html").read_text().split('<table id="orders">')[0]
    assert re.findall(r">([\w ]+):</b> <b>([\w ]+)\.", top) == expected
    book = openpyxl.load_workbook("plan.xlsx")
    assert [row[:2] for row in book.active.values][1:] == expected
    assert book.sheetnames[0] == "Orders"
    assert "already cover" not in f"{lead}{top}{list(book.active.values)}"
    assert sheet("Notices")["Full notice"].str.contains("already cover").any()


def test_only_a_row_that_needs_a_person_says_see_notice():
    run(SHORT + "Tape,Acme,900,100,0\n", "--out plan.html")
    rows = Path("plan.html").read_text().splitlines()
    assert ["Resin" in row for row in rows if "see&nbsp;notice" in row] == [True]


def test_the_budget_is_given_as_the_reason_for_a_cut():
    items = "Item,Demand,On hand,Order cost,Price break\nCarton,100,0,500,300=-3%\n"
    uncut = json.loads(run(items, "--json").stdout)["items"][0]["order"]
    result = run(items, "--budget 10500 --out plan.xlsx --json")
    [item] = json.loads(result.stdout)["items"]
    assert (item["order"], item["order_without_budget"]) == pytest.approx((100, uncut))
    reason = sheet("Reasons")["Reasons"][0]
    assert f"the forecast adds nothing. The budget trims {uncut - 100:.0f} " in reason
    assert not any("the order would be" in notice for notice in item["notices"])


@pytest.mark.parametrize("budget", ["", "--budget 30000"])
def test_needed_now_is_one_number_in_every_output(budget):
    # 70 is lacking, the smallest order is 250, and the break makes 400 the best.
    items = "Item,Demand,On hand,Minimum order,Price break\nCarton,100,30,250,400=-10%\n"
    [item] = json.loads(run(items, f"--json --out plan.csv {budget}").stdout)["items"]
    run(items, f"--out plan.html {budget}")
    lines = run(items, f"--out plan.xlsx {budget}").stdout.splitlines()
    heading, row = (
        re.split(r"\s{2,}", next(line for line in lines if line.startswith(start)))
        for start in ("Item", "Carton")
    )
    page = Path("plan.html").read_text()
    numbers = [
        row[heading.index("Needed now")],
        item["needed_now"],
        pd.read_csv("plan.csv")["needed_now"][0],
        re.search(r'data-label="Needed now">(\d+)', page)[1],
        re.search(r"(\d+) is needed now", page)[1],
        sheet("Orders")["Needed now"][0],
        re.search(r"(\d+) is needed now", sheet("Reasons")["Reasons"][0])[1],
    ]
    assert list(map(float, numbers)) == [70] * 7
    assert item["needed"] == 250


@pytest.mark.parametrize(
    ("ahead", "past"), [(-1, [True, False]), (0, [False] * 2), (2, [False] * 2)]
)
def test_a_suppliers_sheet_is_dated_and_says_which_deliveries_are_past(ahead, past):
    items = (
        "Item,Supplier,Description,On hand,Demand,Lead time\n"
        "Wire,Acme,2 mm,0,100,0\nResin,Acme,Clear,100,100,1\n"
    )
    run(items, f"--month {NOW + ahead} --out plan.xlsx", NOW + ahead)
    lines, orders = sheet("Acme", header=1)[:2], sheet("Orders")
    date = f"{NOW + ahead}-01" if ahead > 0 else f"{pd.Timestamp.now():%Y-%m-%d}"
    assert lines["Order date"].tolist() == [date, date]
    assert ["is past" in str(list(line)) for line in lines.to_numpy()] == past
    assert orders["Item"].str.contains(f"Delivery in {NOW + ahead} is past").any() == any(past)
    assert orders["Description"][:2].tolist() == ["2 mm", "Clear"]
