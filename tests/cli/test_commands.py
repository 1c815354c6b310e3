"""`plan`, `backtest` and `replicate` from the command line."""

import json
import re
import subprocess
import sys

import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy import example_prices
from forwardbuy.cli.main import main


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example_prices()[:"2009-03"].rename("=oil <script>alert(1)</script>").to_csv("oil.csv")


def run(line, status=0):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def as_json(line):
    return json.loads(run(f"{line} --json").stdout, parse_constant=pytest.fail)


def test_plan_prints_the_order_first_and_notices_apart():
    line = "plan oil.csv --demand 100 --on-hand 40"
    result, whole = run(line), as_json(line)
    assert result.stdout.startswith(f"Order {whole['order']:.6g} in 2009-03")
    assert "stale" in result.stderr
    assert "stale" not in result.stdout
    assert whole["policy"] == "recommended"


def test_demand_as_a_list_a_column_or_a_dated_file(tmp_path):
    (tmp_path / "column.txt").write_text("tonnes\n80\n120\n95\n")
    (tmp_path / "dated.csv").write_text("month;t\nFeb-09;1\nMar-09;80\nApr-09;120\nMay-09;95\n")
    for demand in ("80,120,95", "column.txt", "dated.csv"):
        schedule = as_json(f"plan oil.csv --demand {demand}")["schedule"]
        assert [(row["month"], row["demand"]) for row in schedule] == [
            ("2009-03", 80),
            ("2009-04", 120),
            ("2009-05", 95),
        ]


def test_backtest_json_ledger_and_page(tmp_path):
    whole = as_json(
        "backtest oil.csv --from 2008-01 --to 2008-12 --demand 10 --ledger l.csv --report r.html"
    )
    assert whole["policies"]["no_forward"]["cost_ratio"] == 100
    assert whole["policies"]["revised"]["low"] is None
    ledger = pd.read_csv("l.csv").query("policy == 'revised'")
    assert ledger["order"].tolist() == pytest.approx(whole["policies"]["revised"]["orders"])
    page = (tmp_path / "r.html").read_text()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert re.findall(r'src(?:set)?="(\w+)', page) == ["data"] * 8


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("plan --demand 5", 2, "PRICES or --example"),
        ("plan oil.csv", 2, "--demand"),
        ("plan oil.csv --demand 1,000", 1, "without commas"),
        ("plan oil.csv --demand lots", 1, "not a number, a list"),
        ("plan oil.csv --demand nan", 1, "finite"),
        ("backtest oil.csv --ledger oil.csv", 1, "in use"),
        ("backtest oil.csv --from 2009-01 --ledger oil.csv/l.csv", 1, "oil.csv"),
    ],
)
def test_errors(line, status, message):
    result = run(line, status)
    assert (message in result.stderr, result.stdout) == (True, "")


def test_replicate_overwrites_nothing(tmp_path):
    (tmp_path / "results").mkdir()
    (mine := tmp_path / "results" / "claims.csv").write_text("mine")
    assert "Choose a new folder" in run("replicate .", 1).stderr
    assert mine.read_text() == "mine"


@pytest.mark.parametrize(
    "line",
    [
        "plan --quote 40 --quote=41",
        "plan --demand 1 --demand 2",
        "backtest --to 2009-01 --to 2009-02",
    ],
)
def test_an_option_that_takes_one_value_cannot_be_repeated(line):
    assert f"{line.split()[1]} is given more than once" in run(f"{line} oil.csv", 2).stderr


def test_a_part_of_a_month_of_lead_time_gets_advice():
    assert "Round it up to 2" in run("plan --example --lead-time 1.5", 1).stderr


def test_buying_as_needed_takes_a_short_history():
    example_prices()[-14:].to_csv("short.csv")
    assert as_json("plan short.csv --demand 100 --policy no_forward")["order"] == 100
    assert "too short" in run("plan short.csv --demand 100", 1).stderr


def write_rising_quotes():
    days = pd.bdate_range("2010-01-01", "2013-05-20", name="date")
    pd.Series([50 + 0.05 * n for n in range(len(days))], days, name="price").to_csv("daily.csv")


def test_spot_pricing_says_nothing_of_averages():
    write_rising_quotes()
    for command in ("plan", "backtest"):
        assert "averag" not in run(f"{command} daily.csv --demand 100 --pricing spot").stderr
    assert "were averaged" in run("plan daily.csv --demand 100").stderr


def test_a_quote_under_last_months_average_is_compared_with_next_months_price():
    write_rising_quotes()
    line = "plan daily.csv --demand 100 --pricing previous-month"
    plan = as_json(f"{line} --quote {as_json(line)['price'] + 0.05}")
    reasons = " ".join(plan["reasons"])
    assert "Without your quote, the price would be" in reasons and "below the" in reasons
    assert "The price is" not in reasons and "no more than you must" not in reasons


def test_help_imports_nothing_numerical():
    code = "import sys, forwardbuy.cli.main; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
