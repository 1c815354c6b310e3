"""The lines of demand, open orders and earmarks are netted as a planning system nets them."""

import json
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy.cli.main import main

PLAN = "plan prices.csv --month 2024-06 --policy no_forward --on-hand 0"
DEMAND = f"{PLAN} --series Resin --demand"
OPEN = f"{DEMAND} 1000 --open-orders"
LIST = f"{PLAN} --items items.csv"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    months = pd.period_range(end="2024-06", periods=36, freq="M", name="Month")
    pd.DataFrame(
        {"Resin": 50.0 + months.month % 2, "Wire": 20.0 + months.month % 2}, months
    ).to_csv("prices.csv")
    Path("items.csv").write_text("Item,Series,Unit\nR-1,Resin,kg\n420,Wire,pcs\n")


def run(command, rows):
    Path("given.csv").write_text(rows.replace("|", "\n"))
    return CliRunner().invoke(main, f"{command} given.csv --json")


def orders(result):
    return [item["order"] for item in json.loads(result.stdout)["items"]]


@pytest.mark.parametrize(
    ("rows", "order", "notice"),
    [
        ("Due date,Qty|2024-06-28,300|2024-06-28,300", 400, "Of 2 lines: 2 counted (0 late)"),
        ("Due date,Qty|2024-05-28,300|2024-06-28,200", 500, "300 is late, and counts in 2024-06"),
        ("Item,Overdue,2024-06,2024-07|Resin,250,100,|Wire,0,5,5", 650, "250 is late"),
        ("Due date,Qty,Outstanding|2024-06-28,800,300", 700, 'passed over "Qty"'),
        ("Due date,Qty,Received|2024-06-28,800,500|2024-06-28,10,12", 700, 'less "Received"'),
        ("Due date,Qty,Received|2024-06-28,800,75%", 800, ""),
        ("Due date,Qty,Status|2024-06-28,n/a,Draft|2024-06-28,5,To Bill", 1000, "2 left out"),
        ("Due date,Qty,Deleted|2024-06-28,800,L|2024-06-28,100,", 900, "1 left out"),
        ("Due date,Qty,Approval status|2024-06-28,300,Complete|2024-06-28,7,Rejected", 700, ""),
        ("Due date,Qty,Status|2024-06-28,30,Z4|2024-07-28,5,Z4", 970, "by a guess"),
        ("Due date,Qty|2024-06-28,300|Total,300", 700, "1 left out"),
        ("Item,Due date,Qty|Resin,2024-06-28,30|Resin.,2024-06-28,5", 970, '"Resin." were not'),
        (
            "Status,Expected Arrival,Order Lines/Product,Order Lines/Quantity|"
            "Cancelled,2024-06-28,Wire,1|,,Resin,20|Purchase Order,2024-06-28,Wire,3|,,Resin,400",
            600,
            "1 left out",
        ),
        ("Item,Due date,Qty", 1000, "Of 0 lines"),
        ("PO,Status,Item,Due,Qty|7,Cancelled,Tin,2024-06-28,1|,,Resin,2024-06-28,9", 1000, ""),
        ("Due date,Qty,Qty due|2024-06-28,800,300", 700, ""),
        ("Due date,Qty,Open qty|2024-06-28,20,60", 940, "by a guess"),
        ("Due date,Confirmed date,Qty|2024-06-28,2024-07-28,5", 995, "by a guess"),
        ("Month,Qty|2024-06,300|2024-07,-|2024-08,5", 700, ""),
        ("Due date,Qty,On hold,Received|2024-06-28,300,No,No", 700, ""),
        ("Due date,Qty,Shipping status|2024-06-28,300,At sea", 700, "by a guess"),
        ("Due date,Delivery date,Qty|2024-09-28,2024-06-28,300", 700, "by a guess"),
        ("Month,Resin,Wire|2024-06,,10|2024-07,,11", 1000, "2 for other items"),
        ("Due date,Stoff,Qty|2024-06-28,Resin,300|2024-06-28,Wire,5", 700, 'item "Stoff"'),
    ],
)
def test_what_is_open(rows, order, notice):
    result = run(OPEN, rows)
    assert json.loads(result.stdout)["order"] == order
    assert notice in result.stderr


@pytest.mark.parametrize(
    ("rows", "demands", "notice"),
    [
        ("Week,Demand|2024-06-03,20|2024-06-10,20|2024-07-01,5", [40, 5], ""),
        ("Site,Month,Qty|East,2024-06,3|West,2024-06,4", [7], "2 sites were added"),
        ("Month,Demand|2024-07,80|2024-09,5", [0, 80, 0, 5], "No line is for 2024-06, 2024-08"),
        ("Month,Demand|2024-05,n/a|2024-06,80|2024-07,9|2024-08,", [80, 9], "taken as met"),
        ("Item,Past due,2024-06,2024-07|Resin,250,100,9|Wire,0,5,5", [350, 9], "250 is late"),
        (",2024-06,2024-07|Resin,80,9|Wire,5,5|Total,85,14", [80, 9], ""),
        (",Wire,Resin|Month,kg,kg|2024-06,5,80|2024-07,5,9", [80, 9], ""),
        ("Item,Month,Qty|Resin,2024-06,80|,2024-07,9|Wire,2024-06,5", [80, 9], "the item above"),
        ("Month,Item,Qty|2024-06,Resin pellets,80|2024-06,Wire,5", [80], '"Resin pellets"'),
        ("Month,Qty,Unit|2024-06,80,kg|2024-07,9,KGS", [80, 9], ""),
        (
            "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec|2024,,,,,,80,9,3,,,,",
            [80, 9, 3],
            "",
        ),
        ("Item,Month,Qty", [0], "No line gives this item any demand"),
        ("From,2024-06,To,2024-07||Month,Demand|2024-06,80|2024-07,9", [80, 9], ""),
        ("Item,Tin|Unit,kg||Monat,Bedarf|2024-06,80|2024-07,9", [80, 9], ""),
        ("Printed,2024-05-20,Page,1|Month,Demand|2024-06,80|2024-07,9", [80, 9], ""),
        ("Printed,2024-05-20||Year,Month,Qty|2024,6,80|2024,7,9|2024,8,3", [80, 9, 3], ""),
        ("Month,Resin|2024-06,80|2024-07,9||Month,Wire|2024-06,5|2024-07,6", [80, 9], "Each table"),
        ("Month,Demand|2024-06,80|2024-07,9||Month,Price|2024-06,5|2024-07,6", [80, 9], ""),
        ("Date,Week,Demand|2024-06-03,23,80|2024-07-01,27,9", [80, 9], 'due "Date"'),
        ("Month,Issued|2024-06,80|2024-07,9", [80, 9], "by a guess"),
        ("Month,Code,Name,Qty|2024-06,R-9,Resin,80|2024-06,W-9,Wire,5", [80], ""),
        ("Item,Month,Qty|Resin,2024-06,80|Resin,2024-07,-|Wire,2024-07,5", [80], "1 left out"),
        ("Month,Qty|2024-06,80|2024-07,9|YTD,89", [80, 9], "Row 4 has no date"),
        ("Item,Figure,2024-06,2024-07|Resin,Demand,80,9|Resin,Price,50,51", [80, 9], "2 left"),
        (
            "Item,Row,2024-06,2024-07|Resin,Stock,1,2|,Demand,80,9|Wire,Stock,1,2|,Demand,5,5",
            [80, 9],
            "",
        ),
        ("Item,202406,202407|Resin,80,9", [80, 9], ""),
        ("Item,Plant,2024-06,2024-07|Resin,1,50,4|,2,30,5|Wire,1,7,7", [80, 9], "the item above"),
        ("Plant,Month,Qty|A,2024-06,50|B,2024-06,30|All plants,2024-06,80", [80], "1 left out"),
        ("Plant,Month,Qty|A,2024-06,50|B,2024-06,30|,2024-06,80", [80], "1 left out"),
        ("Plant,Month,Qty|A,2024-06,50|B,2024-06,30|,2024-06,7", [87], ""),
        ("Plant,Month,Qty|All,2024-06,50", [50], ""),
        ("Month,Figure,Qty|2024-06,Demand,80|2024-06,Stock,7", [80], "1 left out"),
        ("Item,Current,2024-07|Resin,80,9", [0, 9], "Check that the file has all its months"),
        ("Item,06.2024,07.2024|Resin,80,9", [80, 9], ""),
        ("Month,Resin,Bar stock|2024-06,80,5", [80], ""),
    ],
)
def test_what_is_needed(rows, demands, notice):
    result = run(DEMAND, rows)
    assert [month["demand"] for month in json.loads(result.stdout)["schedule"]] == demands
    assert notice in result.stderr


def test_demand_that_is_all_in_the_past_stops():
    assert "Its last line is for 2024-05" in run(DEMAND, "Month,Demand|2024-05,80").stderr


def test_duplicates_settles_a_repeated_month_but_drops_no_order():
    result = run(
        f"{PLAN} --series Resin --duplicates last --demand", "Month,Qty|2024-06,7|2024-06,8"
    )
    assert json.loads(result.stdout)["order"] == 8
    command = f"{DEMAND} 100 --duplicates last --open-orders"
    assert json.loads(run(command, "Due,Qty|2024-06-28,7|2024-06-28,8").stdout)["order"] == 85


def test_the_date_order_settles_only_dates_in_doubt():
    days = pd.date_range(end="2024-06-01", periods=36, freq="MS").strftime("%m/15/%Y")
    pd.DataFrame({"Date": days, "Price": 5}).to_csv("prices.csv", index=False)
    result = run(f"{PLAN} --date-order dmy --demand", "Date,Qty|01.06.2024,80|01.07.2024,9")
    assert json.loads(result.stdout)["order"] == 80


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("[R-1] Pellets,30,kg|[R-10] Pellets,5,kg", [70, 100]),
        ("r-1,30,kg|000420,5,EA", [70, 95]),
        ("R-1,30,kg|Wire brush,5,pcs", [70, 100]),
        ("R-1,8,Pallet|420,5,pcs", [None, 95]),
        ("R-1,,kg|420,5,pcs|Tin,n/a,kg", [None, 95]),
    ],
)
def test_an_item_takes_only_its_own_lines(rows, expected):
    dated = "|".join(f"{row},2024-06-28" for row in rows.split("|"))
    assert (
        orders(run(f"{LIST} --demand 100 --open-orders", f"Item,Qty,UoM,Due|{dated}")) == expected
    )


def test_a_file_in_which_no_line_is_for_any_item_stops_the_list():
    result = run(f"{LIST} --demand 100 --open-orders", "Item,Due date,Qty|Tin,2024-06-28,5")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "No line is for an item of the list" in result.stderr


def test_one_stop_names_the_doubts_of_every_file():
    Path("items.csv").write_text("Item,Series,Min lot\nResin,Resin,5\n")
    result = run(f"{LIST} --demand 100 --open-orders", "Item,Due date,Foo,Bar|Resin,2024-06-28,5,6")
    assert '"Min lot"' in result.stderr
    assert '"Foo"' in result.stderr


@pytest.mark.parametrize(
    ("option", "rows", "doubt"),
    [
        ("open-orders", "Due,Qty,Confirmed qty|2024-06-28,30,20", 'meaning of "Confirmed qty"'),
        ("open-orders", "Due date,ETA,Qty|2024-06-28,2024-08-02,30", "read by a guess"),
        ("open-orders", "Due,Amount|2024-06-28,30", 'meaning of "Amount"'),
        ("open-orders", "Due,Qty|2024-06-28,30|2024-06-28,30", ""),
        ("demand", "Month,Qty|2024-06,7|2024-06,8", "Row 3 repeats row 2"),
        ("demand", "Month,Qty|2024-06,7|2024-07,7", ""),
    ],
)
def test_what_may_have_been_misread_needs_a_person(option, rows, doubt):
    Path("items.csv").write_text("Item,Series\nR-1,Resin\n")
    Path("given.csv").write_text(rows.replace("|", "\n"))
    demand = "" if option == "demand" else "--demand 100"
    result = CliRunner().invoke(main, f"{LIST} {demand} --{option} given.csv --out plan.xlsx")
    assert result.exit_code == 0, result.output
    workbook = openpyxl.load_workbook("plan.xlsx")
    assert ("Exceptions" in workbook) == bool(doubt)
    assert not doubt or doubt in str(list(workbook["Exceptions"].values))


@pytest.mark.parametrize(
    ("sites", "lines", "expected", "said"),
    [
        ("East|West", "East,60|West,200|North,5", [60, 200], "1 for other items"),
        ("East|West", "East,60", [60, 0], ""),
        ("0001|0002", "1,60|2,5", [60, 5], ""),
        ("East|West", "East,60|,200", [None, None], "row 3 names none"),
        ("East|West", "Hall 1,60", [None, None], "row 2 names none"),
        ("East|East", "East,60", [None, None], "would count twice"),
        ("|", "East,60", [None, None], "would count twice"),
        ("East", "East,60|West,200", [260], "only, but these sites count"),
    ],
)
def test_an_item_that_is_listed_for_each_site(sites, lines, expected, said):
    rows = [f"R-1,Resin,{site}" for site in sites.split("|")]
    Path("items.csv").write_text("\n".join(["Item,Series,Plant", *rows]))
    dated = "|".join(f"R-1,2024-06,{line}" for line in lines.split("|"))
    result = run(f"{LIST} --demand", f"Item,Month,Plant,Qty|{dated}")
    assert orders(result) == expected
    assert said in result.output


def test_the_rows_of_one_item_are_told_apart_by_their_sites():
    Path("items.csv").write_text("Item,Series,Plant\nR-1,Resin,East\nR-1,Resin,West\n")
    result = run(f"{LIST} --demand 100 --open-orders", "Item,Due,Plant,Qty|R-1,2024-06-28,West,30")
    assert orders(result) == [100, 70]
    assert json.loads(result.stdout)["items"][1]["description"] == "Plant West"


@pytest.mark.parametrize(
    ("command", "rows", "cause"),
    [
        (
            OPEN,
            "Due date,Qty|2024-06-28,3||Month,Price|2024-06,50",
            "Another table starts in row 4",
        ),
        (OPEN, "Due date,Qty,Open|2024-06-28,300,1", "whether a line is open"),
        (OPEN, "Due date,Qty|2024-06-28,300|2024-06-29,", "is empty"),
        (OPEN, "Due date,PO number|2024-06-28,4500", "known to be the quantity"),
        (DEMAND, "Month,Open,Demand|2024-06,40,80", '"Open" ("40") is unknown'),
        (DEMAND, "Item,2024-06,Jlu-24,2024-08|Resin,8,9,3", "may be a month"),
        (DEMAND, "Item,2024-06|Resin,8||Item,2024-07,2024-08|Resin,9,3", "Another table starts"),
        (DEMAND, "Item,2024-06,2024-07|Resin,8,9||USD|Resin,400,450", "differ only in their"),
        (DEMAND, "Item,Month,Version,Qty|Resin,2024-06,A,8|Resin,2024-06,B,9", "only some count"),
        (DEMAND, "Kind,2024-06,2024-07|Forecast,1,2|Demand,3,4|Stock,5,6", "only those to add"),
        (OPEN, "Due date,Qty,Date received|2024-06-28,3,2024-06-02", '"Date received" ('),
        (DEMAND, "Month,Qty|2024-06,80|2024-13,9", "is no date"),
    ],
)
def test_what_cannot_be_known_stops(command, rows, cause):
    result = run(command, rows)
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr


def test_the_last_row_of_months_is_no_total_if_its_code_is_a_number():
    assert orders(run(f"{LIST} --demand", "Item,2024-06,2024-07|R-1,5,6|420,8,9")) == [5, 8]


def test_a_last_line_with_no_date_stops_its_item():
    rows = "Item,Due,Qty|R-1,2024-06-28,5|420,,5"
    assert orders(run(f"{LIST} --demand 9 --open-orders", rows)) == [4, None]


def test_an_unknown_total_on_order_gives_way_to_dated_lines():
    Path("items.csv").write_text("Item,Series,Ordered Qty\nR-1,Resin,30\n")
    result = run(f"{LIST} --demand 100 --open-orders", "Item,Due,Qty|R-1,2024-08-28,30")
    assert orders(result) == [100]


@pytest.mark.parametrize("items", ["Item,Series\n,Resin\nR-1,Resin", "Item,Series\nItem,Series"])
def test_a_list_that_starts_with_no_item_stops_cleanly(items):
    Path("items.csv").write_text(items)
    result = run(f"{LIST} --demand 9 --open-orders", "Item,Due,Qty|Tin,2024-06-28,5")
    assert isinstance(result.exception, SystemExit) and result.stderr.startswith("Error: ")


def test_a_code_that_lacks_its_hyphen_marks_the_item():
    result = run(
        f"{LIST} --demand 9 --open-orders", "Item,Due,Qty|R1,2024-06-28,5|420,2024-06-28,5"
    )
    assert [item["exception"] for item in json.loads(result.stdout)["items"]] == [
        "Check the input",
        None,
    ]


@pytest.mark.parametrize(("heading", "order"), [("Incoming", 100), ("Open orders", 70)])
def test_dated_lines_replace_a_stock_systems_total_but_not_our_own_column(heading, order):
    Path("items.csv").write_text(f"Item,Series,{heading}\nR-1,Resin,30\n")
    assert orders(run(f"{LIST} --demand 100 --open-orders", "Item,Due,Qty|R-1,2024-08-28,30")) == [
        order
    ]


def test_a_sheet_for_each_item():
    with pd.ExcelWriter("demand.xlsx") as book:
        for item, quantity in (("420", 5), ("R-1", 80)):
            table = pd.DataFrame({"Month": ["2024-06"], "Demand": [quantity]})
            table.to_excel(book, sheet_name=item, index=False)
    assert orders(CliRunner().invoke(main, f"{LIST} --demand demand.xlsx --json")) == [80, 5]


def test_an_error_in_a_month_is_not_taken_for_no_demand():
    book = openpyxl.Workbook()
    for row in (["Item", "2024-06", "2024-07"], ["R-1", "#REF!", 9], ["420", None, 9]):
        book.active.append(row)
    book.save("demand.xlsx")
    assert orders(CliRunner().invoke(main, f"{LIST} --demand demand.xlsx --json")) == [None, 0]


def test_a_unit_in_the_heading_is_held_against_the_items():
    result = run(f"{LIST} --demand 100 --open-orders", "Item,Due,Qty (pallets)|R-1,2024-06-28,8")
    assert orders(result) == [None, 100]


def test_a_past_due_column_beside_dated_orders_is_in_doubt():
    assert "twice" in run(OPEN, "Due date,Qty,Overdue|2024-05-28,30,30").stderr


def test_a_backtest_counts_closed_lines_and_fills_only_the_gaps():
    rows = "Date,Qty,Delivered qty,Status|2024-01-09,5,5,Closed|2024-01-20,2,2,Closed"
    rows += "|2024-02-09,9,0,Cancelled|2024-04-09,3,3,Closed"
    answer = json.loads(run("backtest prices.csv --series Resin --demand", rows).stdout)
    assert answer["months"][0] == "2024-01"
    assert answer["policies"]["no_forward"]["orders"] == [7, 0, 0, 3]


@pytest.mark.parametrize("seed", range(4))
def test_random_lines_agree_with_a_plain_sum_and_are_all_accounted_for(seed):
    random, count = np.random.default_rng(seed), 300
    lines = pd.DataFrame(
        {
            "Item": random.choice(["R-1", "420", "R-11"], count),
            "Site": random.choice(["East", "West"], count),
            "Due date": np.datetime64("2024-04-20") + random.integers(0, 130, count),
            "Quantity": random.integers(1, 50, count),
            "Received": random.integers(0, 30, count),
            "Status": random.choice(["Open", "Confirmed", "Closed", "Cancelled", "Draft"], count),
        }
    )
    lines = lines[random.permutation(lines.columns)]
    result = run(f"{LIST} --demand 5000 --out plan.xlsx --open-orders", lines.to_csv(index=False))
    lines["Open"] = lines["Quantity"] - lines["Received"]
    ours = lines[lines["Item"] != "R-11"]
    due = ours[ours["Status"].isin(["Open", "Confirmed"]) & (ours["Open"] > 0)]
    months = due["Due date"].dt.strftime("%Y-%m").clip(lower="2024-06")
    sums = due.groupby(["Item", months])["Open"].sum()
    assert orders(result) == [5000 - sums[item, "2024-06"] for item in ("R-1", "420")]
    late = (due["Due date"] < "2024-06-01").sum()
    assert (
        f"Of {count} lines: {len(due)} counted ({late} late), {len(ours) - len(due)} left out, "
        f"{count - len(ours)} for other items."
    ) in result.stderr
    headings, *rows = openpyxl.load_workbook("plan.xlsx")["Lines"].values
    listed = pd.DataFrame(rows, columns=headings).dropna(subset="Row")
    assert sorted(listed["Row"]) == list(ours.index + 2)
    assert listed.groupby(["Item", "Counts in"])["Quantity"].sum().to_dict() == sums.to_dict()
