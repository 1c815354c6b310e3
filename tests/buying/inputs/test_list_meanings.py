"""A list is read as its writer meant it: details, per cent, back orders and strange columns."""

import json
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from forwardbuy.buying import questions
from forwardbuy.buying.inputs.guessing import columns, list_columns, list_rows
from forwardbuy.buying.notices import NoticeKind
from forwardbuy.cli.main import main
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Grid
from forwardbuy.files.options import ReadOptions


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text):
    Path("items.csv").write_text(text, encoding="utf-8")
    table = list_columns.list_table("items.csv", [], ReadOptions())
    columns.stop_if_in_doubt([table], [])
    items, notices = list_rows.read_items(table, ReadOptions())
    return items, [notice for notice in notices if notice.kind is not NoticeKind.GUESSED]


def planned(options):
    line = f"plan --example --month 2009-03 --json {options}"
    result = CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_details_under_their_usual_words():
    (first, second, third), notices = read(
        "Item,Vendor,UoM,Currency,Item description,Remarks,Comment,Quote\n"
        "a,Acme,kg,usd,Fine,call first,by road,\nb,,,Usd,,,late,\nc,,,,,,,$5\n"
    )
    assert first.details == {
        "supplier": "Acme",
        "unit": "kg",
        "currency": "USD",
        "description": "Fine",
        "notes": "call first; by road",
    }
    assert second.details == {"currency": "USD", "notes": "late"}
    assert (third.details, notices) == ({}, [])


def test_our_own_word_wins_among_two_columns_for_one_detail():
    [item], [notice] = read("Item,Vendor,Supplier\na,0017,Acme")
    assert item.details == {"supplier": "Acme"} and "Vendor" in notice


@pytest.mark.parametrize("command", ["plan", "backtest --from 2022-01"])
def test_every_result_has_its_details(command, monkeypatch):
    details, shared_notices = [], questions._shared_notices

    def recorded(results):
        details.extend((result.details, bool(result.error)) for result in results)
        return shared_notices(results)

    monkeypatch.setattr(questions, "_shared_notices", recorded)
    read("Item,Demand,On hand,Supplier\na,5,-2,Acme\nb,lots,0,Bolt")
    CliRunner().invoke(main, [*command.split(), "--example", "--items", "items.csv"])
    assert details == [({"supplier": "Acme"}, False), ({"supplier": "Bolt"}, True)]


def test_unknown_headings_get_one_notice():
    [item], [notice] = read("Item,Buyer,Demand,Stock code,ABC class,# Max\na,Jo,5,S1,A,9")
    assert item.options == {"demand": 5}
    assert notice == 'These columns were passed over: "Buyer", "Stock code", "ABC class".'


@pytest.mark.parametrize(
    "heading",
    ["Horizn", "Rsik", "Min qty", "Tank capacity", "Pack size", "Expiry", "Free stock", "Lead"],
)
def test_a_slip_or_a_possible_limit_stops_the_list(heading):
    with pytest.raises(ForwardbuyError, match="is unknown"):
        read(f"Item,{heading}\na,1")


@pytest.mark.parametrize(("cell", "rate"), [("0.9", 0.009), ("15", 0.15), ("0.9%", 0.009)])
def test_a_heading_in_per_cent(cell, rate):
    [item], _ = read(f"Item,Holding rate (%),Risk (%)\na,{cell},0.5")
    assert item.options == {"holding_rate": pytest.approx(rate), "risk": 0.5}


@pytest.mark.parametrize("heading", ["Holding cost (%)", "Safety stock %"])
def test_an_amount_in_per_cent_is_refused(heading):
    with pytest.raises(ForwardbuyError, match="is in per cent"):
        read(f"Item,{heading}\na,10")


@pytest.mark.parametrize(
    ("heading", "value", "count"),
    [("Risk", 0.02, 1), ("Risk", 2.0, 0), ("Holding rate (%)", 0.15, 1), ("Holding rate", 0.15, 0)],
)
def test_an_old_workbook_may_hide_a_per_cent_format(heading, value, count, monkeypatch):
    grid = Grid([["Item", heading], ["a", value]], [1, 2])
    monkeypatch.setattr(columns, "list_grid", lambda *_: grid)
    Path("items.xls").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1"))
    table = list_columns.list_table("items.xls", [], ReadOptions())
    assert len(list_rows.read_items(table, ReadOptions())[1]) == count


@pytest.mark.parametrize("lots", ["", "--order-multiple 30"])
@pytest.mark.parametrize(("lead", "first_months"), [(0, "120,100"), (1, "100,120")])
def test_back_orders_join_the_demand_of_the_delivery_month(lead, first_months, lots):
    terms = f"--lead-time {lead} --open-orders {100 * lead} {lots}"
    owing = planned(f"--demand 100 --on-hand -20 {terms}")
    expected = planned(f"--demand {first_months}{',100' * 60} --on-hand 0 {terms}")
    assert (owing["order"], owing["schedule"]) == (expected["order"], expected["schedule"])
    assert any("back orders" in notice for notice in owing["notices"])


def test_back_orders_in_a_list_with_dated_demand():
    read("Item,On hand,2009-03,2009-04\na,-20,100,50")
    [item] = planned("--items items.csv --policy no_forward")["items"]
    assert item["order"] == 120
