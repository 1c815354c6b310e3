"""A purchase list by supplier and currency, within a budget, and with its chances of a loss."""

import json
import re
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy import ForwardbuyError, Terms, plan
from forwardbuy.buying.budget import Budget
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing.attention import row_label
from forwardbuy.buying.writing.cash import budget_sentences
from forwardbuy.buying.writing.supplier_sheets import sheet_names
from forwardbuy.buying.writing.wording import chance_in_ten, chance_sentences, plan_text
from forwardbuy.cli.main import main

ITEMS = """Item,Supplier,Unit,Currency,Description,Notes,Demand,On hand,Quote,Order cost
Bolts,=A&B,box,USD,=M8,haggle,100,0,9,25
Nuts,=A&B,box,EUR,,,100,0,,
Pins,=A&B,box,EUR,,,100,5000,,
Wire,Idle,kg,USD,,,100,5000,,
Tape,Idle,roll,USD,,,100,5000,,
Glue,,,,,,100,0,,
"""
TWINS = "Item,Demand,On hand,Quote\nBolts,100,0,\nBolts,100,0,8\n"
PRICES = pd.Series(
    [10.0, 10.2, 9.8, 10.0] * 15, pd.period_range(end="2024-06", periods=60, freq="M")
)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PRICES.rename("Steel").rename_axis("month").to_csv("prices.csv")
    Path("items.csv").write_text(ITEMS)


def run(options="", command="plan --month 2024-06"):
    result = CliRunner().invoke(main, f"{command} prices.csv --items items.csv {options}")
    assert result.exit_code == 0, result.output
    return result.stdout


def test_new_columns_and_fields_follow_the_released_ones():
    content = json.loads(run("--json --out plan.csv"))
    added = ["supplier", "unit", "currency", "description", "notes", "chance_of_loss"]
    added += ["needed_now", "short_by", "exception"]
    table, bolts = pd.read_csv("plan.csv"), content["items"][0]
    assert list(table)[-11:] == ["notice", *added, "total_cash_by_month"]
    assert list(bolts)[-9:] == added
    assert [bolts[name] for name in added[:5]] == ["=A&B", "box", "USD", "=M8", "haggle"]
    assert table["supplier"][0] == "'=A&B"
    assert list(content) == ["items", "notices", "suppliers", "budget", "cash_by_month"]
    assert content["budget"] is None
    assert {
        (each["supplier"], each["currency"]): each["cash"] for each in content["suppliers"]
    } == {
        ("=A&B", "USD"): bolts["cash"],
        ("=A&B", "EUR"): pytest.approx(1000),
        ("Idle", "USD"): 0,
        (None, None): pytest.approx(1000),
    }


@pytest.mark.parametrize("command", ["plan --month 2024-06", "backtest --from 2024-01"])
def test_each_currency_has_its_total(command):
    Path("items.csv").write_text(ITEMS.replace("5000", "0"))
    totals = [line for line in run(command=command).splitlines() if line.startswith("Total")]
    assert [("USD" in line, "EUR" in line) for line in totals] == [
        (True, False),
        (False, True),
        (False, False),
    ]


def test_a_routine_notice_marks_no_row_and_is_given_once():
    Path("items.csv").write_text(ITEMS.replace("100,0,9,25", "100,0,,25"))
    text = run("--out plan.xlsx")
    whole = "Stock and open orders already cover all demand to 2024-12."
    assert ("Needs attention" in text, text.count("already cover")) == (False, 1)
    assert pd.read_excel("plan.xlsx", engine="openpyxl")["Notice"].isna().all()
    assert ("Pins, Wire, Tape", whole) in openpyxl.load_workbook("plan.xlsx")["Notices"].values


def test_a_row_labels_its_notices_by_their_kinds_and_not_their_words():
    def label(*notices):
        return row_label(ItemResult("Tin", "tin", notices=list(notices)))

    fast, cut = Notice(NoticeKind.FAST_RISE, "Fast."), Notice(NoticeKind.CUT_BY_BUDGET, "Less.")
    lookalike = Notice(NoticeKind.FILE, "The budget cuts this order, says a heading.")
    late = Notice(NoticeKind.LATE_LINES, "Overdue.")
    assert label(fast, cut, late) == "Late; Cut by the budget"
    assert label(lookalike, fast) == ""


def test_a_supplier_sheet_holds_the_order_and_nothing_else():
    order = json.loads(run("--json --out plan.xlsx"))["items"][0]["order"]
    book = openpyxl.load_workbook("plan.xlsx")
    assert book.sheetnames[-2:] == ["Cash by month", "=A&B"]
    sheet = book["=A&B"]
    assert [[cell for cell in row[:8] if cell is not None] for row in sheet.values] == [
        ["Order to =A&B"],
        ["Item", "Description", "Quantity", "Unit", "Price", "Amount", "Currency", "Delivery"],
        ["Bolts", "=M8", order, "box", 9, 9 * order, "USD", "2024-06"],
        ["Order charge", "For Bolts", 25, "USD"],
        ["Nuts", 100, "box", 10, 1000, "EUR", "2024-06"],
        ["Total", 9 * order + 25, "USD"],
        ["Total", 1000, "EUR"],
    ]
    assert not any(cell.data_type == "f" for page in book for row in page for cell in row)
    assert (sheet.print_title_rows, sheet.oddFooter.left.text) == ("$1:$2", "&A")
    assert book["Orders"].page_setup.fitToHeight == 2


def test_sheet_names_are_valid_and_distinct():
    expected = {
        "orders": "orders (2)",
        "HISTORY": "HISTORY (2)",
        "Acme": "Acme",
        "ACME": "ACME (2)",
        "'a[b]:c*?/\\'": "a b c",
        "///": "Supplier",
        "x" * 40: "x" * 31,
        "x" * 41: "x" * 27 + " (2)",
        "y" * 30 + "'s": "y" * 30,
        "🔩" * 20: "🔩" * 15,
    }
    assert sheet_names(expected, ["Orders"]) == expected


def test_every_format_shows_the_budget():
    Path("items.csv").write_text(TWINS)
    budget = json.loads(run("--budget 2600 --json --out plan.csv"))["budget"]
    [cut] = budget["cuts"]
    assert (budget["cash"], cut["order"]) == pytest.approx((2600, 200))
    table = pd.read_csv("plan.csv")
    assert table["saving_lost"].fillna(0).tolist() == pytest.approx([0, budget["saving_lost"]])
    assert table["budget"].tolist() == [2600, 2600]
    printed = run("--budget 2600 --out plan.html")
    run("--budget 2600 --out plan.xlsx")
    sheet = pd.read_excel("plan.xlsx", "Budget", engine="openpyxl")
    assert sheet["Cash freed"][0] == pytest.approx(cut["cash_freed"])
    for text in (printed, Path("plan.html").read_text(), " ".join(sheet["Item"].dropna())):
        words = " ".join(text.split())
        assert "take 2,600.00 of the budget of 2,600.00" in words
        assert f"save {budget['saving_lost']:,.2f} more" in words
        assert "ran out of time" not in words


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.html", "plan.csv"])
def test_an_ample_budget_cuts_nothing(name):
    Path("items.csv").write_text(TWINS)
    assert "No order was cut" in run(f"--budget 1e6 --out {name}")


def test_doubt_is_told():
    budget = Budget(10, 9, 5, 9, pd.DataFrame(), 1.5)
    assert "might save up to 1.50 more" in budget_sentences(budget, [ItemResult("Tin", "tin")])[-1]


def test_a_bet_is_never_certain_and_the_baseline_is_no_bet():
    bet = plan(PRICES, 100, month="2024-06", quote=9)
    words = [chance_in_ten(replace(bet, chance_of_loss=chance)) for chance in (0, 0.38, 1, None)]
    assert words == ["under 1 in 10", "about 4 in 10", "over 9 in 10", "unknown"]
    assert "that this order ends up dearer than buying as needed" in plan_text(bet)
    assert chance_sentences(plan(PRICES, 100, month="2024-06", quote=12)) == []


def test_a_suppliers_sheet_says_when_one_of_their_rows_failed(tmp_path):
    items, out = tmp_path / "items.csv", tmp_path / "plan.xlsx"
    items.write_text("Item,Supplier,Demand\ngood,Acme,100\nbad,Acme,many\nfine,Bolt,100\n")
    result = CliRunner().invoke(
        main, ["plan", "--example", "--items", str(items), "--out", str(out)]
    )
    book = openpyxl.load_workbook(out)
    assert result.exit_code == 1
    assert book["Acme"]["A1"].value == "INCOMPLETE, lacking bad. Order to Acme"
    assert book["Bolt"]["A1"].value == "Order to Bolt"


def test_a_supplier_in_two_spellings_gets_one_sheet():
    Path("items.csv").write_text("Item,Supplier,Demand\nA,Acme Ltd,1\nB,ACME  LTD,2\nC,Acme SA,4\n")
    suppliers = json.loads(run("--json --out plan.xlsx --policy no_forward"))["suppliers"]
    assert {each["supplier"]: each["cash"] for each in suppliers} == {"Acme Ltd": 30, "Acme SA": 40}
    sheets = openpyxl.load_workbook("plan.xlsx").sheetnames
    assert [name for name in sheets if "acme" in name.lower()] == ["Acme Ltd", "Acme SA"]


def test_long_names_that_differ_at_the_end_stay_apart():
    bolt, supplier = "Hexagon bolt ISO 4017 stainless steel A2-70 M8x", "Fasteners and Fixings " * 2
    Path("items.csv").write_text(
        f"Item,Supplier,Demand,Quote\n{bolt}20,{supplier}East,100,8\n{bolt}25,{supplier}West,100,8\n"
    )
    orders, _, cuts, *_ = run("--budget 1600").split("\n\n")[1:]
    for size, branch in [("20", "East"), ("25", "West")]:
        assert branch in orders.partition(f"{bolt}{size}")[2]
        assert f"{bolt}{size}" in cuts


@pytest.mark.parametrize(("first", "count"), [("2024-05", 1), ("2024-06", 0)])
def test_demand_of_a_past_month_gets_a_notice(first, count):
    months = pd.period_range(first, periods=3, freq="M")
    Path("items.csv").write_text(f"Item,{','.join(map(str, months))}\nBolts,800,50,60\n")
    notices = json.loads(run("--json"))["items"][0]["notices"]
    assert sum("Demand before 2024-06 is taken as met" in text for text in notices) == count


@pytest.mark.parametrize(
    ("command", "name"),
    [("plan --month 2024-06 --out", name) for name in ("a.csv", "a.xlsx", "a.html")]
    + [("backtest --from 2024-01 --ledger", name) for name in ("a.csv", "a.xlsx")]
    + [("backtest --from 2024-01 --report", "a.html")],
)
def test_a_file_of_the_users_is_kept_and_an_earlier_output_is_replaced(command, name):
    stem, suffix = name.split(".")
    Path(f"{stem}.old1.{suffix}").write_text("older")
    Path(name).write_text("mine")
    first, second = (
        CliRunner().invoke(main, f"{command} {name} prices.csv --demand 100") for _ in range(2)
    )
    assert f"kept as a.old2.{suffix}" in first.stderr
    assert (second.exit_code, "kept as" in second.stderr) == (0, False)
    assert [path.read_text() for path in sorted(Path().glob("a.old*"))] == ["older", "mine"]


@pytest.mark.parametrize(
    "command", ["plan --month 2024-06 --out", "backtest --from 2024-01 --ledger"]
)
def test_an_earlier_table_with_a_column_added_is_kept(command):
    arguments = f"{command} a.csv prices.csv --demand 100"
    CliRunner().invoke(main, arguments)
    pd.read_csv("a.csv").assign(PO=4501).to_csv("a.csv", index=False)
    CliRunner().invoke(main, arguments)
    assert set(pd.read_csv("a.old1.csv")["PO"]) == {4501}


@pytest.mark.parametrize(
    "second",
    ["backtest --from 2024-01 --demand 100 --ledger", "plan --month 2024-06 --items bad.csv --out"],
)
def test_a_plan_is_kept_from_a_ledger_and_from_a_list_that_failed(second):
    run("--out a.xlsx")
    good = Path("a.xlsx").read_bytes()
    Path("bad.csv").write_text("Item,Demand\nBolts,many\n")
    CliRunner().invoke(main, f"{second} a.xlsx prices.csv")
    assert Path("a.old1.xlsx").read_bytes() == good


def test_an_earlier_workbook_that_was_saved_again_is_kept():
    arguments = "plan --month 2024-06 --out a.xlsx prices.csv --demand 100"
    CliRunner().invoke(main, arguments)
    # Excel keeps our words when it saves, and changes the time of the last change.
    with zipfile.ZipFile("a.xlsx") as written:
        parts = {name: written.read(name) for name in written.namelist()}
    parts["docProps/core.xml"] = re.sub(
        rb"(<dcterms:modified[^>]*>)\d{4}", rb"\g<1>2099", parts["docProps/core.xml"]
    )
    with zipfile.ZipFile("a.xlsx", "w") as saved:
        for name, content in parts.items():
            saved.writestr(name, content)
    edited = Path("a.xlsx").read_bytes()
    CliRunner().invoke(main, arguments)
    assert Path("a.old1.xlsx").read_bytes() == edited


def test_the_chance_names_the_baseline_where_that_is_not_the_need():
    terms = Terms(order_cost=500, holding_cost=0.1)
    batched = plan(PRICES, 100, 0, month="2024-06", quote=11, terms=terms)
    assert batched.shortfall < batched.baseline
    assert f"the baseline's order of {batched.baseline:,.0f}." in chance_sentences(batched)[0]


def test_open_orders_that_overfill_the_store_are_named():
    with pytest.raises(ForwardbuyError, match="The open orders due by 2024-08 do not fit"):
        plan(PRICES, 100, 0, open_orders=[0, 0, 500], terms=Terms(storage_limit=200))
