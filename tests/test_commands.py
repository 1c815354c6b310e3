"""`plan`, `backtest` and `replicate` from the command line."""

import json
import re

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
