"""Every column gets its meaning from the table or from --column, or is doubted or passed over."""

import json
from pathlib import Path

import pytest
import xlsxwriter
from click.testing import CliRunner

from forwardbuy.buying.inputs.guessing.column_options import parse_columns
from forwardbuy.buying.inputs.guessing.columns import read_table, stop_if_in_doubt
from forwardbuy.buying.inputs.guessing.list_columns import list_table
from forwardbuy.buying.inputs.guessing.suspects import doubt_suspects_in_lines
from forwardbuy.buying.inputs.meanings import FileKind
from forwardbuy.cli.main import main
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.options import ReadOptions

LIST, DEMAND, ORDERS = FileKind.LIST, FileKind.DEMAND, FileKind.OPEN_ORDERS


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("prices.csv").write_text("month,price\n2026-12,10\n")


def table_of(text, kind, *told):
    Path("given.csv").write_text(text, encoding="utf-8")
    if kind is LIST:
        return list_table("given.csv", parse_columns(told), ReadOptions())
    table = read_table("given.csv", kind, parse_columns(told), ReadOptions(), ["Resin"])
    if not table.doubts:
        doubt_suspects_in_lines(table)
    return table


def plan(*options):
    command = "plan prices.csv --month 2026-12 --policy no_forward --json"
    return CliRunner().invoke(main, [*command.split(), *options], catch_exceptions=False)


def plan_list(text, *options):
    Path("items.csv").write_text(text, encoding="utf-8")
    return plan("--items", "items.csv", *options)


def orders_of(result):
    assert result.exit_code == 0, result.stderr
    return [item["order"] for item in json.loads(result.stdout)["items"]]


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        pytest.param(
            "Purchasing Document,Item,Material,Document Date,Delivery Date,Order Quantity,"
            "Still to be delivered (qty),Still to be delivered (value),Deletion Indicator\n"
            "4500000001,10,R-1,2026-10-01,2026-12-05,800,300,3000,",
            "reference - item - due quantity open - flag",
            id="SAP",
        ),
        pytest.param(
            "Document No.,No.,Quantity,Unit of Measure Code,Expected Receipt Date,"
            "Outstanding Quantity,Outstanding Amount (LCY)\n106001,1000,8,KG,2026-12-05,3,30",
            "reference item quantity unit due open -",
            id="Business Central",
        ),
        pytest.param(
            "Order Deadline,Expected Arrival,Order Lines/Product,Order Lines/Quantity,"
            "Order Lines/Received Qty\n2026-10-01,2026-12-05,[R-1] Resin,8,3",
            "- due item quantity received",
            id="Odoo",
        ),
        pytest.param(
            "Date,Required By,Status,Item Code,Qty,Received Qty,Pending Qty,Qty to Bill\n"
            "2026-10-01,2026-12-05,To Receive,R-1,8,3,5,0",
            "- due status item quantity received open -",
            id="ERPNext",
        ),
        pytest.param(
            "Date,Name,Item,Quantity,Quantity Fulfilled/Received,Due Date/Receive By,Closed\n"
            "10/1/2026,Acme,R-1,8,3,12/15/2026,No",
            "- - item quantity received due flag",
            id="NetSuite",
        ),
        pytest.param(
            "item,location,quantity,ordering date,receipt date,status\n"
            "R-1,East,8,2026-10-01,2026-12-05,confirmed",
            "item site quantity - due status",
            id="frePPLe",
        ),
        pytest.param(
            "PurchaseOrderID,DueDate,OrderQty,ProductID,UnitPrice,ReceivedQty,ModifiedDate\n"
            "1,2026-12-05,8,316,50.26,3,2026-10-01",
            "reference due quantity item - received -",
            id="AdventureWorks",
        ),
        ("Due,Qty,Received\n2026-12-05,8,75%", "due quantity percent_received"),
        (
            "SKU,Product,Commodity,Due,Qty\nR-1,Film,Resin,2026-12-05,8",
            "item description - due quantity",
        ),
        ("Termin,Anzahl\n2026-12-05,8", "due quantity"),
        ("2026-12,8\n2027-01,9", "due quantity"),
        ("Year,Month,Qty\n2026,12,8\n2027,1,9\n2027,2,9", "due quantity"),
        ("Open orders\nPlant,1000\n\nItem,Overdue,2026-12\nA,1,2", "item past_due quantity"),
        ("Month,Resin,Wire\n2026-12,8,9", "due of_item of_item"),
        ("Item,Due date,Qty\n", "item due quantity"),
    ],
)
def test_the_meanings_in_open_orders(text, meanings):
    table = table_of(text, ORDERS)
    assert table.doubts == []
    assert [h.meaning.replace("passed_over", "-") for h in table.headings] == meanings.split()


@pytest.mark.parametrize(
    ("kind", "text", "option"),
    [
        (DEMAND, "Month,Plant,Offtake\n2026-12,1000,80", "quantity=Offtake"),
        (DEMAND, "Month,Plant\n2026-12,1000", None),
        (DEMAND, "Month,Demand,Forecast\n2026-12,70,80", "ignore=Forecast"),
        (DEMAND, "Month,Demand (USD)\n2026-12,70", None),
        (DEMAND, "Month,Raw material,Demand\n2026-12,Tin,70\n2026-12,Zinc,5", "item=Raw material"),
        (ORDERS, "POCreatedDate,Qty\n2026-12-01,8", None),
        (ORDERS, "Order date,Qty\n2026-12-01,8", None),
        (ORDERS, "Order date,Dock day,Qty\n2026-10-01,2026-12-01,8", "due=Dock day"),
        (ORDERS, "Date,Dock day,Qty\n2026-10-01,2026-12-01,8", "due=Dock day"),
        (ORDERS, "Due,Qty,Rcvd so far\n2026-12-01,8,3", "received=Rcvd so far"),
        (ORDERS, "Due,Qty,Cancelled\n2026-12-01,8,3", "ignore=Cancelled"),
        (ORDERS, "Due,Qty,LineCancelledFlag\n2026-12-01,8,Y", "flag=LineCancelledFlag"),
        (ORDERS, "Due,Qty,State\n2026-12-01,8,purchase\n2026-12-01,8,cancel", "status=State"),
        (ORDERS, "Due,Qty,Document Type\n2026-12-01,8,Quote", "status=Document Type"),
        (ORDERS, "Due,Qty,docstatus\n2026-12-01,8,2", "status=docstatus"),
        (ORDERS, "Due,Qty,Returns Item\n2026-12-01,8,X", "flag=Returns Item"),
        (DEMAND, "Item,2026-12,Dec 2026\na,1,2", None),
        (LIST, "Item,2026-12-07,2026-12-07\na,1,2", None),
        (LIST, "Item,Life cycle\na,Obsolete", "status=Life cycle"),
        (LIST, "Item,On hand,Reserved\na,9,2", "ignore=Reserved"),
        (LIST, "Item,Lead Time Calculation\na,6W", "lead-days=Lead Time Calculation"),
        (LIST, "Item,On hand,Inventory\na,1,2", "ignore=Inventory"),
        (LIST, "Item,2026-12,Plan 2027-01\na,1,2", "ignore=Plan 2027-01"),
        (DEMAND, "Item,Dec,2027-01\na,1,2", "ignore=Dec"),
        (LIST, "Item,Stock (blocked)\na,8", "ignore=Stock (blocked)"),
        (ORDERS, "Due,Qty,Qty to Receive\n2026-12-01,8,3", "open=Qty to Receive"),
        (DEMAND, "Item,Week,Demand\na,01.2027,8\na,02.2027,8", None),
        (LIST, "Name,Display Name\nA-1,Bolt", "item=Name"),
        (LIST, "Item,Stok\na,1", "On hand=Stok"),
        (LIST, "Item,Annual demand\na,1200", "ignore=Annual demand"),
        (LIST, "No.,Name,Demand\n1,a,5\n2,b,5", "item=Name"),
    ],
)
def test_a_doubt_and_the_option_that_settles_it(kind, text, option):
    doubts = " ".join(table_of(text, kind).doubts)
    assert doubts
    if option:
        assert f'"{option.partition("=")[2]}"' in doubts
        assert table_of(text, kind, option).doubts == []


@pytest.mark.parametrize("heading", ["OnOrderQty", "ON_ORDER", "Qty. on Purch. Order", "Incoming"])
def test_what_is_on_order_is_netted(heading):
    result = plan_list(f"No.,Demand,Inventory,{heading},MinOrderQty\nA,100,10,30,\nB,100,0,,500")
    assert orders_of(result) == [60, 500]
    assert f'"{heading}" as Open orders, due this month' in result.stderr


def test_a_stop_shows_the_values_and_offers_no_meaning_to_paste():
    stopped = plan_list("Item,Demand,Buyer's stock,Pack size\nA,100,45,20\nB,100,0,25")
    assert (stopped.exit_code, stopped.stdout) == (1, "")
    assert '"Pack size" ("20", "25")' in stopped.stderr and "forwardbuy setup" in stopped.stderr
    assert "=Pack size" not in stopped.stderr


def test_one_stop_names_the_doubts_of_every_file():
    tables = [
        table_of("Item,Free stock\na,1", LIST),
        table_of("Month,Plant,Offtake\n2026-12,1000,80", DEMAND),
    ]
    with pytest.raises(ForwardbuyError, match=r"(?s)Free stock.*Offtake"):
        stop_if_in_doubt(tables, [])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["On hand=Stock"], "fits no file"),
        (["due=Demand"], "fits no file"),
        (["colour=Demand"], "not a known meaning"),
        (["item"], "not a known meaning"),
        (["ignore=Demand", "Quote=demand"], "are about one column"),
    ],
)
def test_a_bad_column_option_is_refused(options, cause):
    result = plan_list("Item,Demand\na,5", *(f"--column={option}" for option in options))
    assert (result.exit_code, result.stdout) == (1, "")
    assert cause in result.stderr


@pytest.mark.parametrize(("days", "months"), [(14, 0), (15, 1), (60, 2), ("3W", 1), ("<2M>", 2)])
def test_a_lead_time_in_days_is_converted_only_when_told(days, months):
    text = f"Item,Demand,On hand,Lead time (days)\na,100,250,{days}"
    result = plan_list(text, "--column", "lead-days=Lead time (days)")
    assert plan_list(text).exit_code == 1
    assert orders_of(result) == orders_of(
        plan_list(f"Item,Demand,On hand,Lead time\na,100,250,{months}")
    )
    assert "to the nearest month" in result.stderr


def test_a_list_may_have_a_column_for_each_week():
    assert orders_of(plan_list("Item,2026-12-07,2026-12-14,2027-01-04\na,20,30,7")) == [50]


def test_the_stock_of_one_plant_is_added_over_its_storage_locations():
    text = "Material,Plant,Storage Location,Unrestricted\n7,10,01,300\n8,10,01,5\n7,10,02,100"
    result = plan_list(text, "--demand", "1000")
    assert orders_of(result) == [600, 995]
    assert 'The stock of "7" is the sum of rows 2, 4.' in result.stderr


@pytest.mark.parametrize(
    "rows",
    [
        "Material,Batch,Unrestricted|7,B1,300|7,B2,100|7,,400",
        "Material,Unrestricted,Blocked|7,400,1",
        "Item,On hand|7,400|Item,On hand|7 Total,400",
    ],
)
def test_a_subtotal_a_repeated_heading_and_blocked_stock_change_no_order(rows):
    assert orders_of(plan_list(rows.replace("|", "\n"), "--demand", "1000")) == [600]


def test_a_stock_systems_limit_of_zero_is_none():
    result = plan_list("No.,Demand,Maximum Order Quantity\nA,100,0")
    assert orders_of(result) == [100]
    assert "with 0 for none" in result.stderr


def test_blocked_and_obsolete_items_are_left_out():
    result = plan_list("Item,Demand,Blocked,Status\na,1,No,Active\nb,2,Yes,\nc,3,,Obsolete")
    assert orders_of(result) == [1]
    assert 'Row 3 was left out, since it has "Yes" under "Blocked"' in result.stderr


@pytest.mark.parametrize("heading", ["Maximum order", "Shelf life"])
def test_a_limit_of_zero_says_how_to_give_none(heading):
    result = plan_list(f"Item,Demand,{heading}\na,5,0")
    assert result.exit_code == 1
    assert "For no limit, leave the cell empty" in result.stderr


def test_a_hidden_row_gets_a_notice():
    with xlsxwriter.Workbook("items.xlsx") as book:
        other, sheet = book.add_worksheet(), book.add_worksheet()
        other.set_row(1, options={"hidden": True})
        sheet.set_row(2, options={"hidden": True})
        for row, cells in enumerate([["Item", "Demand"], ["a", 1], ["b", 2]]):
            sheet.write_row(row, 0, cells)
    result = plan("--items", "items.xlsx")
    assert orders_of(result) == [1, 2]
    assert "Hidden rows are taken like the others: 3." in result.stderr
    assert result.stderr.count("Hidden rows") == 1
