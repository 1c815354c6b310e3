"""A setup reads each export as told, and a mistake in it gets one message with the remedy."""

import csv
import io
import json
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from click.testing import CliRunner

from forwardbuy.cli.main import main

BASE = "example: true\nmonth: 2021-10\npolicy: no_forward\nitems: items.csv\n"
LINES = "columns: {item: Art, due: Am, quantity: Menge}"
ORDERS = f"demand: 100\nopen_orders:\n  file: x.csv\n  {LINES}\n"
DEMAND = f"demand:\n  file: x.csv\n  {LINES}\n"
STOCK = "demand: 100\nstock:\n  file: x.csv\n  columns: {item: Art, quantity: Menge}\n"
PRICES = "prices:\n  file: x.csv\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("items.csv").write_text("Item,On hand\nResin,0\n")


def run(command):
    result = CliRunner().invoke(main, shlex.split(command))
    assert result.exception is None or isinstance(result.exception, SystemExit), result.exception
    return result


def planned(setup, export=None, flags="", base=BASE):
    Path("s.yaml").write_text(base + setup, encoding="utf-8")
    if "stock:" in setup and "On hand" in Path("items.csv").read_text():
        Path("items.csv").write_text("Item\nResin\n")
    if export is not None:
        Path("x.csv").write_bytes(export if isinstance(export, bytes) else export.encode())
    return run(f"plan --setup s.yaml --json {flags}")


def orders(result):
    assert result.exit_code == 0, result.output
    return [item["order"] for item in json.loads(result.stdout)["items"]]


def refusal(result):
    assert result.exit_code != 0
    return result.stderr


@pytest.mark.parametrize(
    ("setup", "export", "order"),
    [
        (ORDERS, "Art,Am,Menge,Status,Deleted\nResin,2021-10-15,80,cancelled,X", 20),
        (ORDERS, "Art,Am,Menge\nResin,2021-08-15,30\nResin X,2021-10-15,50\nTotal,,80", 70),
        (ORDERS, "Art,Am,Menge\nResin,2021-10-15,30\nWax,never,lots\nTin,10/31/2021,1", 70),
        (ORDERS, "Art,Am,Menge\nResin,15/10/2021,30\nTin,10/31/2021,1", 70),
        (ORDERS, "Art,Am,Menge\n", 100),
        (ORDERS, "Art,Am,Menge\nWax,2021-10-15,30", 100),
        (ORDERS.replace("}", ", received: Da}"), "Art,Am,Menge,Da\nResin,2021-10-15,80,50", 70),
        (ORDERS + "  factor: 20", "Art,Am,Menge\nResin,2021-10-15,2", 60),
        (ORDERS + "  factor: Je", "Art,Am,Menge,Je\nResin,2021-10,2,20\nResin,2021-10,5,1", 55),
        (ORDERS + "  undated: now", "Art,Am,Menge\nResin,,30", 70),
        (ORDERS + "  fill_down: [Am]", "Art,Am,Menge\nWax,2021-10-15,5\nResin,,30", 70),
        (ORDERS + "  date_format: '%d/%m/%Y'", "Art,Am,Menge\nResin,01/10/2021 bis Mai,30", 70),
        (ORDERS + "  decimal: comma", 'Art,Am,Menge\nResin,2021-10-15,"1,500"', 98.5),
        (
            ORDERS + "  keep: {W: [0010]}",
            "Art,Am,Menge,W\nResin,2021-10,5,0010\nResin,2021-10,7,10",
            95,
        ),
        (ORDERS + "  keep: {L: NO}", "Art,Am,Menge,L\nResin,2021-10,5,NO\nResin,2021-10,7,SE", 95),
        (ORDERS + '  keep: {L: [""]}', "Art,Am,Menge,L\nResin,2021-10,5,\nResin,2021-10,7,L", 95),
        (
            ORDERS + "  keep: {S: [a]}\n  skip: {S: []}",
            "Art,Am,Menge,S\nResin,2021-10,5,a\nWax,,,new",
            95,
        ),
        (DEMAND + "  factor: -1", "Art;Am;Menge\nResin;05.10.2021;40-\nResin;25.10.2021;-2", 42),
        (DEMAND, "Art,Am,Menge\nResin,2021-09-30,40\nResin,2021-10-20,5", 5),
        (DEMAND + "  overdue: now", "Art,Am,Menge\nResin,2021-09-30,40\nResin,2021-10-20,5", 45),
        (STOCK, "Art,Fach,Menge\nResin,A1,60\nResin,A2,30\nWax,A1,?", 10),
        (STOCK, "Art,Menge\nResin,-20", 120),
        (STOCK.replace(", quantity: Menge}", "}\n  each: 25"), "Art,HU\nResin,7\nResin,8", 50),
        (STOCK, "Art,Menge\n[Resin] Pellets,20", 80),
        (
            STOCK.replace("Art, quantity: Menge}", "1, quantity: 2}\n  first_row: 4"),
            "Stand,Mai\n,Ende\n,Menge\nResin,60",
            40,
        ),
        (
            STOCK.replace("Menge", "Solde à recevoir"),
            "Art;Solde à recevoir;Réf\nResin;30;tube Ø 20 µ".encode("cp1252"),
            70,
        ),
    ],
)
def test_an_export_is_read_as_told(setup, export, order):
    assert orders(planned(setup, export)) == [order]


@pytest.mark.parametrize(
    ("setup", "export", "words"),
    [
        ("budgett: 5", None, "s.yaml: budgett: there is no such key. Did you mean budget?"),
        ("budget: lots", None, "s.yaml: budget: 'lots' is not a valid float"),
        ("budget:", None, "budget: it is empty"),
        ("budget: [1, 2]", None, "takes one value"),
        ("month: 2021-11", None, "Line 5 repeats the key month"),
        ("version: 2", None, "upgrade forwardbuy"),
        ("demand: [1,000]", None, "no thousands marks"),
        ("demand: {file: x.csv", None, "is not valid YAML"),
        ("demand: !!python/object/apply:os.getcwd []", None, "a setup takes none"),
        ("stock: x.csv", None, "takes a mapping"),
        ("demand: &a [*a]", None, "aliases are written out"),
        ("demand: " + "[" * 5000, None, "nested too deep"),
        ("# " + "x" * 10**6, None, "may have 1 MB"),
        (ORDERS + "  kep: {}", None, "open_orders.kep: there is no such key. Did you mean keep?"),
        (ORDERS.replace("due", "deu"), None, "open_orders.columns.deu: there is no such meaning"),
        (ORDERS.replace("Am", ""), None, "no column is chosen for due"),
        (ORDERS.replace("}", ", status: S}"), None, "Use `keep` or `skip`"),
        (ORDERS + "  keep: {S: []}", None, "open_orders.keep.S: it has no values"),
        (ORDERS + "  date_format: '%Y-%W'", None, "fixes the year and the month"),
        (ORDERS + "  factor: 0", None, "other than 0"),
        (ORDERS + "  undated: later", None, "Write now"),
        (ORDERS, None, "x.csv: No such file"),
        (
            ORDERS,
            "Art;Wann;Menge\n",
            'x.csv: No column is headed "Am". The headings are "Art", "Wann"',
        ),
        (ORDERS, "Art,Am,Menge,Am\n", "Columns 2 and 4"),
        (ORDERS.replace("Am", "Menge"), "Art,Menge\n", "due and quantity are one column"),
        (ORDERS.replace("Am", "9"), "Art,Am,Menge\n", "nothing in column 9"),
        (ORDERS.replace("item: Art, ", ""), "Art,Am,Menge\n", "must name a column for item"),
        (ORDERS, "Art,Am,Menge\nResin,,30", "In row 2, there is no due date"),
        (
            ORDERS + "  undated: now",
            "Art,Am,Menge\nResin,bald,30",
            '"bald" cannot be read as a date',
        ),
        (ORDERS + "  date_format: '%Y-%m'", "Art,Am,Menge\nResin,2021-10-05,3", "cannot be read"),
        (ORDERS, "Art,Am,Menge\nResin,01/10/2021,30", "give the mapping a `date_format`"),
        (ORDERS, "Art,Am,Menge\nResin,2021-10,viel", 'x.csv: In row 2, "Menge" has "viel"'),
        (ORDERS, "Art,Am,Menge\nResin,2021-10,1,200", "a comma may have split it"),
        (
            ORDERS + "  keep: {S: [a]}\n  skip: {S: [b]}",
            "Art,Am,Menge,S\nResin,2021-10,5,c",
            '"S" has "c", first in row 2',
        ),
        (
            ORDERS + "  keep: {S: [a]}",
            "Art,Am,Menge,S\nResin,2021-10,5,c",
            "leave none of its 1 rows",
        ),
        (STOCK, "Art,Menge\nHarz,5", "No line is for an item of the list"),
        (STOCK + "on_hand: 0", "Art,Menge\nResin,5", "Leave out one of the two"),
        (STOCK + "out: x.csv", "Art,Menge\nResin,5", "x.csv is in use here"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_mistake_is_named_with_its_remedy(setup, export, words):
    assert words in refusal(planned(setup, export))


def test_aliases_cannot_inflate_a_setup():
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 30)}]" for n in range(1, 7)]
    assert "over 50,000 values" in refusal(planned("\n".join(["a0: &a0 x", *levels])))


def test_a_setup_loads_no_code():
    Path("mine.py").write_text("open('ran', 'w')")
    result = planned("demand: 1", base=BASE.replace("no_forward", "mine.py:x"))
    assert "loads no code" in refusal(result) and not Path("ran").exists()


def test_stock_marks_an_item_with_no_row_and_refuses_a_second_figure():
    Path("items.csv").write_text("Item\n10\n0010\nWax\n")
    result = planned(STOCK, "Art,Menge\n10,30\n0010,5\n010,50")
    assert orders(result) == [70, 95, 100]
    text = run("plan --setup s.yaml").stdout
    assert "Stock taken as 0: Wax." in text and "Stock taken as 0: 10" not in text
    Path("items.csv").write_text("Item,On hand\n10,\nWax,5\n")
    assert 'Row 3 gives the On hand of "Wax"' in refusal(run("plan --setup s.yaml"))


def test_a_kept_value_that_no_row_has_needs_attention():
    planned(ORDERS + "  keep: {S: [Open, Partyl]}", "Art,Am,Menge,S\nResin,2021-10,5,Open")
    assert 'No row has "Partyl"' in run("plan --setup s.yaml").stdout


@pytest.mark.parametrize(
    ("setup", "export", "words"),
    [
        (STOCK + "  first_row: 3", "Art,Menge\nResin,5\nResin,7", "first_row leaves out row 2"),
        (STOCK, "Art,Menge\nResin,5\n[Resin] Pellets,7", "that is another spelling"),
        (ORDERS, "Art,Am,Menge\nResin,2021-10,9\nResin,2021-10,-4", "Row 3 is negative"),
    ],
)
def test_a_line_that_may_be_lost_needs_attention(setup, export, words):
    planned(setup, export)
    attention = run("plan --setup s.yaml").stdout.partition("\n\n")[0]
    assert attention.startswith("Needs attention") and words in " ".join(attention.split())


@pytest.mark.parametrize(
    ("setup", "export", "words"),
    [
        (STOCK + "  decimal: comma", "Art;Menge\nResin;9000.125", "another decimal mark"),
        (DEMAND, "Art,Am,Menge\nResin,2021-10,-4", "`factor: -1`"),
    ],
)
def test_a_number_that_the_mapping_does_not_fit_stops_its_item(setup, export, words):
    assert words in refusal(planned(setup, export))


def test_no_output_replaces_a_file_of_the_setup_that_the_command_passes_over():
    planned(STOCK, "Art,Menge\nResin,5")
    assert "x.csv is in use here" in refusal(run("backtest --setup s.yaml --ledger x.csv"))
    assert Path("x.csv").read_text() == "Art,Menge\nResin,5"


def test_a_mapped_list_has_only_the_named_columns():
    Path("x.csv").write_text("Nom,Lead Time,Stock,État,Demand\nResin,1,30,actif,9\nWax,1,0,fini,9")
    setup = "demand: 100\nitems:\n  file: x.csv\n  keep: {État: actif}\n"
    setup += "  columns: {item: Nom, lead-days: Lead Time, On hand: Stock}"
    assert orders(planned(setup, base=BASE.replace("items: items.csv\n", ""))) == [70]


def test_paths_are_the_setups_a_flag_wins_and_one_run_writes_both_files():
    Path("work").mkdir()
    Path("work/list.csv").write_text("Item,On hand\nResin,10\n")
    keys = "demand: [80, 90]\nholding_cost: 9\nout: [p.xlsx, p.html]\nfrom: 2015-01\nlist: true\n"
    Path("work/s.yaml").write_text(BASE.replace("items.csv", "list.csv") + keys)
    assert orders(run("plan --setup work/s.yaml --json")) == [70]
    assert Path("work/p.xlsx").exists() and Path("work/p.html").exists()
    flags = "--demand 50 --holding-rate 0.2 --json --out q.csv"
    by_flags = f"plan --example --month 2021-10 --policy no_forward --items work/list.csv {flags}"
    assert run(f"plan --setup work/s.yaml {flags}").stdout == run(by_flags).stdout


def test_a_backtest_passes_over_stock_and_the_demand_to_come():
    planned(
        STOCK.replace("demand: 100\n", DEMAND) + "to: 2012-06\nbudget: 5",
        "Art,Am,Menge\nResin,2021-10,7",
    )
    ours = run("backtest --setup s.yaml --json")
    plain = run("backtest --example --policy no_forward --items items.csv --to 2012-06 --json")
    assert ours.exit_code == 0 and "passed over" in ours.stdout
    first, second = (json.loads(each.stdout)["items"][0] for each in (ours, plain))
    assert first | {"notices": []} == second | {"notices": []}


@pytest.mark.parametrize(
    ("keys", "export", "expected"),
    [
        (
            "columns: {year: J, month: M, price: P}\n  skip: {M: Jahr}",
            "J,M,P\n2020,Jahr,9\n2020,März,4",
            {"2020-03": 4},
        ),
        (
            "columns: {date: <D>, price: <P>}",
            "<D>\t<P>\n2022.03.14\t10\n2022.03.15\t12",
            {"2022-03": 11},
        ),
        (
            "columns: {date: D, price: P}\n  factor: 0.5",
            "D,P\n2022-03-14 00:00,0\n2022-03-14 01:00,12\n2022-03-15 00:00,0\n2022-03-16,3",
            {"2022-03": 2.5},
        ),
        (
            "columns: {date: D, price: P}\n  date_format: '%d.%m.%Y'",
            "D,P\n01.03.2022 00:00 - 02.03.2022 00:00,7\nSource: us,",
            {"2022-03": 7},
        ),
        (
            "columns: {date: D, price: P, weight: W, series: S}\nseries: tin",
            "D,S,P,W\n2022-03,Tin,10,3\n2022-03,Tin,20,1\nx,Zinc,y,z",
            {"2022-03": 12.5},
        ),
    ],
)
def test_prices_are_the_means_of_their_rows(keys, export, expected):
    Path("s.yaml").write_text(f"{PRICES}  {keys}\nbudget: 5\nstock: {{file: }}", encoding="utf-8")
    Path("x.csv").write_text(export, encoding="utf-8")
    rows = json.loads(run("prices --setup s.yaml --json").stdout)["prices"]
    assert {row["month"]: row["price"] for row in rows} == expected


def test_an_item_never_takes_another_series_than_it_names():
    Path("items.csv").write_text("Item,Series,Demand\nResin,Tin,1\n")
    result = planned(
        PRICES + "  columns: {date: D, price: P}", "D,P\n2021-10,5", base="items: items.csv\n"
    )
    assert 'No series is called "Tin"' in refusal(result)


def saved(name, table, random):
    """Write a table with other columns, a title, and any order, delimiter and encoding."""
    table = table.assign(Status="Storniert", Quantity=999, Total="é; 1,5")
    table = table.iloc[random.permutation(len(table)), random.permutation(table.shape[1])]
    rows = [["Bericht, Stand: 2021-10-01", 7, *[""] * (table.shape[1] - 2)]] * random.integers(
        3
    ) + [
        list(table),
        *table.to_numpy().tolist(),
    ]
    if random.random() < 0.25:
        pd.DataFrame(rows).to_excel(
            f"{name}.xlsx", index=False, header=False, startcol=random.integers(3)
        )
        return Path(f"{name}.xlsx").replace(name)
    text = io.StringIO()
    csv.writer(text, delimiter=random.choice([",", ";", "\t", "|"])).writerows(rows)
    return Path(name).write_bytes(
        text.getvalue().encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    )


@pytest.mark.parametrize("seed", range(25))
def test_no_way_of_saving_a_table_changes_its_orders(seed):
    random, names = np.random.default_rng(seed), ["Résine", "Öl", "Wax"]

    def lines(count):
        return pd.DataFrame(
            {
                "Stück": random.choice([*names, "Ander"], count),
                "Fällig": random.choice(["28.09.2021", "15.10.2021", "20.11.2021"], count),
                "Größe": random.integers(1, 90, count),
                "Zustand": random.choice(["geöffnet", "zu"], count),
            }
        )

    stock, on_order = lines(30), lines(30)
    prices = pd.DataFrame(
        {
            "Tag": pd.period_range("2019-01", "2021-10", freq="M").astype(str),
            "Börse": 50 + random.integers(0, 9, 34),
        }
    )
    for name, table in {
        "l": pd.DataFrame({"Stück": names}),
        "s": stock,
        "o": on_order,
        "p": prices,
    }.items():
        saved(name, table, random)
    columns, kept = {"item": "Stück", "quantity": "Größe"}, {"keep": {"Zustand": "geöffnet"}}
    setup = {
        "prices": {"file": "p", "columns": {"date": "Tag", "price": "Börse"}},
        "items": {"file": "l", "columns": {"item": "Stück"}},
        "stock": {"file": "s", "columns": dict(columns)},
        "open_orders": {"file": "o", "columns": columns | {"due": "Fällig"}} | kept,
    }
    Path("s.yaml").write_text(yaml.safe_dump(setup))
    result = run("plan --setup s.yaml --json --month 2021-10 --policy no_forward --demand 5000")
    arriving = on_order[(on_order["Zustand"] == "geöffnet") & (on_order["Fällig"] != "20.11.2021")]
    covered = pd.concat([stock, arriving]).groupby("Stück")["Größe"].sum()
    items = json.loads(result.stdout)["items"]
    assert {item["item"]: item["order"] for item in items} == {
        name: 5000 - covered.get(name, 0) for name in names
    }
    assert {item["price"] for item in items} == {prices["Börse"].iloc[-1]}


def test_the_mapped_reader_imports_none_of_the_guessing():
    modules = "forwardbuy.buying.inputs.mapped_files, forwardbuy.files.mapped_prices"
    code = f"import sys, {modules}; print([name for name in sys.modules if '.guessing' in name])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


# The draft


def drafted(flags):
    result = run(f"setup s.yaml {flags}")
    assert result.exit_code == 0, result.output
    text = Path("s.yaml").read_text(encoding="utf-8")
    return text, yaml.safe_load(text)


def test_a_draft_fills_in_only_what_is_known_and_is_refused_until_it_is_filled():
    lines = ["15.10.2021;80,5;0,5;done", "16.10.2021;9;0;done", "17.10.2021;4;0;weg"]
    rows = "".join(f"Resin;{line}\n" for line in lines)
    Path("x.csv").write_text(f"Open orders\nMaterial;Dock;Ordered;Received;Status\n{rows}")
    text, keys = drafted("--items items.csv --open-orders x.csv")
    assert keys["items"] == "items.csv"
    assert keys["open_orders"] == {
        "file": "x.csv",
        "columns": {"item": "Material", "due": None, "quantity": "Ordered", "received": "Received"},
        "keep": {"Status": []},
        "skip": {"Status": []},
        **{"encoding": "utf-8", "delimiter": ";", "decimal": "comma"},
    }
    assert '"done": 2 lines' in text and '"Dock": "15.10.2021", "16.10.2021"' in text
    command = (
        "plan --setup s.yaml --example --month 2021-10 --policy no_forward --demand 100 --json"
    )
    message = refusal(run(command))
    assert "no column is chosen for due" in message and "keep.Status: it has no values" in message
    text = text.replace("due:", "due: Dock").replace("[]", "[done]", 1).replace("[]", "[weg]")
    Path("s.yaml").write_text(text)
    assert orders(run(command)) == [11]
    assert "already exists" in refusal(run("setup s.yaml --items items.csv"))
    assert Path("s.yaml").read_text() == text


def test_a_draft_keeps_any_heading_or_value_as_text():
    odd = ["a\npolicy: x", "*b #c", "!!d", "e\u2028budget: 1\x85\x1b", '"f": [g', "😀\\"]
    table = pd.DataFrame(
        {"Material": "Resin", "Stock": 5, "Status": odd, **dict.fromkeys(odd, odd)}
    )
    table.to_csv("x.csv", index=False)
    text, keys = drafted("--stock x.csv")
    assert keys.keys() == {"version", "stock"} and "\x1b" not in text
    assert keys["stock"]["columns"] == {"item": "Material", "quantity": "Stock"}


def test_a_draft_in_another_folder_finds_its_files():
    Path("work").mkdir()
    Path("x.csv").write_text("Item,2021-10,2021-11\nResin,70,80\n")
    assert run("setup work/s.yaml --items items.csv --demand x.csv").exit_code == 0
    flags = "--example --month 2021-10 --policy no_forward --json"
    assert orders(run(f"plan --setup work/s.yaml {flags}")) == [70]
