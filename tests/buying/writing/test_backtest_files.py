"""The back-test's ledger and page, and the workbook writer."""

import base64
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

from forwardbuy import Policy
from forwardbuy.buying.writing.backtest_page import policy_words
from forwardbuy.buying.writing.workbook import write_workbook
from forwardbuy.cli.main import main
from forwardbuy.model.policies import Rule

OWN = '''
from forwardbuy import Policy
def dearer(price, forecast, holding_cost):
    """Expect <b>more</b>."""
    return forecast.mean * 1.01
mine = Policy("mine", rule=dearer)
'''


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return CliRunner().invoke(main, f"backtest --example --from 2008-01 --to 2008-06 {line}")


def test_a_workbook_keeps_text_as_text():
    texts = ["=1+1", "{=A1}", "007", "https://example.org"]
    table = pd.DataFrame({"=name": texts, "amount": [1.5, np.nan, np.inf, 2]})
    write_workbook({"One": table, "Empty": table[:0]}, "a.xlsx", {"amount": "0.0"}, {"=name": 30})
    sheet = openpyxl.load_workbook("a.xlsx")["One"]
    assert [(c.value, c.data_type) for c in sheet["A"]] == [(t, "s") for t in ["=name", *texts]]
    assert [cell.value for cell in sheet["B"]] == ["amount", 1.5, None, "inf", 2]
    assert (sheet.freeze_panes, sheet["B2"].number_format) == ("A2", "0.0")
    assert int(sheet.column_dimensions["A"].width) == 30


def test_the_ledger_is_the_same_in_both_formats():
    assert run("--ledger l.csv").exit_code == run("--ledger l.XLSX").exit_code == 0
    book = pd.read_excel("l.XLSX", engine="openpyxl")
    pd.testing.assert_frame_equal(book, pd.read_csv("l.csv"), check_dtype=False)


@pytest.mark.parametrize("line", ["--ledger a.xls", "--ledger a.csv.gz", "--report a.PDF"])
def test_a_name_that_promises_another_format_is_refused(line, tmp_path):
    result = run(line)
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert "End the name in" in result.stderr


def test_the_page_states_its_terms_and_gives_each_policy_one_colour(tmp_path):
    (tmp_path / "mine.py").write_text(OWN)
    result = run("--demand 80 --on-hand 35 --policy mine.py:mine --report r.html")
    assert result.exit_code == 0, result.output
    page = (tmp_path / "r.html").read_text()
    assert "Demand: 80 a month, 480 in all. Opening stock: 35." in page
    assert "dearer (Expect &lt;b&gt;more&lt;/b&gt;)" in page
    keys = {name: c for c, name in re.findall(r'background: (#\w+)"></span>([\w ]+)', page)}
    assert len(set(keys.values())) == len(keys) == 6
    charts = [base64.b64decode(c).decode() for c in re.findall(r'img src="[^,]+,([^"]+)', page)]
    shown = [{name for name, colour in keys.items() if colour in chart} for chart in charts]
    assert shown == [{"Mine"}, {"Mine", "No forward"}, {"Mine", "No forward"}, set(keys)]


def test_the_page_states_the_pricing_and_the_terms_of_lots(tmp_path):
    days = pd.bdate_range("2005-01-01", "2008-06-30", name="date")
    prices = 50 * np.exp(np.random.default_rng(1).normal(0, 0.01, len(days)).cumsum())
    pd.Series(prices, days, name="price").to_csv("quotes.csv")
    result = CliRunner().invoke(
        main,
        "backtest quotes.csv --from 2008-01 --pricing spot --order-day 10 --order-cost 50 "
        "--price-break 500=-2% --shelf-life 9 --report r.html",
    )
    assert result.exit_code == 0, result.output
    page = (tmp_path / "r.html").read_text()
    assert "Order cost: 50 an order. Price break: 2% off from 500. Shelf life: 9 months." in page
    assert "Pricing: spot, the last quote up to the order day. Order day: 10." in page
    assert "48 months at a time" in page


def test_an_unknown_decision_rule_explains_itself():
    def trusting(*_):
        """Take the forecast at its word."""

    words = policy_words(Policy("new", lambda *_: None, Rule("new", trusting)))
    assert "trusting (Take the forecast at its word)" in words
