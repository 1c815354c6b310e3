"""The workbook, the page and the CSV of a purchase list."""

import os
import shutil
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

from forwardbuy import ForwardbuyError, Terms, plan
from forwardbuy.buying.notices import file_notices
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing.plan_files import write_plans
from forwardbuy.buying.writing.purchase_list import DETAILS, orders_table
from forwardbuy.buying.writing.wording import MONTHS_KEY, order_sentences, plan_text

NAMES = [
    "=1+1",
    "{=A1}",
    "@SUM(A1)",
    "007",
    "https://example.org",
    "<r><t>a & b</r>",
    '"><script>document.title = "run"</script><b>',
    "{{ 6 * 7 }}",
    "鋼板\u3000Größe",
    "long" * 40,
]
ADDED = "100 is needed now. Your terms add {} at an unchanging price, and the forecast {}"
FAILED = ItemResult("Tin", "tin", {"Demand": "lots"}, error="Row 4, Demand: not a number.")


def planned(name, level, months=60, on_hand=40, **options):
    steps = np.random.default_rng(1).normal(0, 0.02, months)
    index = pd.period_range(end="2024-06", periods=months, freq="M")
    prices = pd.Series(level * np.exp(steps.cumsum()), index)
    result = plan(prices, 100, on_hand, month="2024-06", **options)
    inputs = {"Demand": 100, "On hand": on_hand}
    return ItemResult(name, name.lower(), inputs, prices, result, notices=result.notices)


@pytest.fixture(scope="module")
def results():
    steel = planned("Steel", 700, quote=450, terms=Terms(lead_time=1), on_hand=140)
    return [steel, planned("Rivets", 0.004), FAILED]


@pytest.fixture(scope="module")
def named(results):
    return [
        replace(
            results[0], item=name, series=name, inputs={name: name}, notices=file_notices([name])
        )
        for name in [*NAMES, "\x00\t=a\x1b\u202eb\udcff"]
    ]


@pytest.fixture
def write(tmp_path):
    def written(results, name, source="prices.csv", notices=("Two rows were pooled.",)):
        write_plans(results, str(tmp_path / name), source, file_notices(notices))
        return tmp_path / name

    return written


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium")):
        pytest.skip("needs chromium on PATH")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program)


@pytest.fixture
def show(browser):
    page, requests = browser.new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))

    def shown(path, width=1100):
        requests.clear()
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri())
        assert requests == [path.as_uri()]
        return page

    yield shown
    page.close()


def test_the_workbook_has_the_orders_with_totals_then_reasons_and_inputs(results, write):
    path = write(results, "plan.XLSX")
    book, tables = openpyxl.load_workbook(path), pd.read_excel(path, None, engine="openpyxl")
    assert book.sheetnames == [
        "Orders",
        "Exceptions",
        "Reasons",
        "Months",
        "Inputs",
        "Notices",
        "Cash by month",
    ]
    orders, plans = tables["Orders"], [result.plan for result in results[:2]]
    assert orders["Order"][:2].tolist() == pytest.approx([each.order for each in plans])
    assert orders["Notice"][2] == "Failed"
    assert tables["Reasons"]["Reasons"][2] == f"Not planned: {FAILED.error}"
    notices = tables["Notices"]["Full notice"].tolist()
    assert notices[0] == f"Not planned: {FAILED.error}" and "Two rows were pooled." in notices
    assert orders.loc[3].dropna().to_dict() == {
        "Item": "Total, without 1 failed",
        "Cash": pytest.approx(sum(each.order * each.price for each in plans)),
        "Expected saving": pytest.approx(sum(each.costs["expected"]["saving"] for each in plans)),
    }
    notes = " ".join(orders["Item"][5:])
    assert all(words in notes for words in ("one currency", "Notices sheet", "prices.csv"))
    assert plans[0].reasons[0] in tables["Reasons"]["Reasons"][0]
    forecasts = np.concatenate([each.schedule["forecast"] for each in plans])
    assert tables["Months"]["Price"].dropna().tolist() == pytest.approx(forecasts)
    assert tables["Inputs"]["Demand"].tolist() == [100, 100, "lots"]
    assert [c.number_format for c in book["Orders"]["G"][1:3]] == ["#,##0.00", "#,##0.000000"]
    assert book["Reasons"].row_dimensions[2].height >= 45
    for sheet in book:
        assert (sheet.sheet_view.pane.ySplit, sheet.print_title_rows) == (1, "$1:$1")
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


@pytest.mark.parametrize(
    ("terms", "later_price", "parts"),
    [
        (Terms(), 1.0, "Nothing is bought ahead"),
        (Terms(), 2.0, "100 is needed now, and 600 is bought ahead"),
        (Terms(minimum_order=300), 1.0, ADDED.format(200, "adds nothing")),
        (Terms(minimum_order=300), 2.0, ADDED.format(200, "adds 400")),
        (Terms(order_cost=150, holding_cost=0.3), 0.1, ADDED.format(200, "trims 200")),
    ],
)
def test_the_order_is_split_by_its_causes(terms, later_price, parts):
    options = {"forecast": [5 * later_price] * 6, "price": 5, "accept_prices": True}
    result = planned("Salt", 5, on_hand=0, terms=terms, **options).plan
    assert order_sentences(result)[1] == f"{parts} (policy: recommended)."


def test_every_format_has_the_later_orders_and_the_same_key(write, show):
    result = planned("Salt", 5, on_hand=100, terms=Terms(minimum_order=300, lead_time=1))
    sheets = pd.read_excel(write([result], "plan.xlsx"), None, engine="openpyxl")
    texts = [
        " ".join(plan_text(result.plan).split()),
        show(write([result], "plan.html")).text_content("body"),
        " ".join([*sheets["Reasons"]["Reasons"], *sheets["Months"]["Item"].dropna()]),
    ]
    orders = [f"{size:,.0f} in {month}" for month, size in result.plan.later_orders.items()]
    assert len(orders) > 2
    assert all(", ".join(orders) in text and MONTHS_KEY in text for text in texts)
    assert f"Cost to {result.plan.costed_until}:" in texts[0]
    amounts = result.plan.schedule["planned_order"].tolist()
    assert sheets["Months"]["Planned"].dropna().tolist() == pytest.approx(amounts)


def test_names_stay_text_in_the_workbook(named, write):
    book = openpyxl.load_workbook(write(named, "plan.xlsx", "\udcff", ["=1"]))
    for title in ("Orders", "Reasons", "Inputs"):
        assert [cell.value for cell in book[title]["A"][1:12]] == [*NAMES, "=a  b"]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


def test_the_csv_has_every_digit_and_no_formula(results, named, write):
    table = pd.read_csv(write(results, "plan.csv"))
    assert table["notice"][2] == FAILED.error
    texts = ["notice", "exception", *DETAILS]
    pd.testing.assert_frame_equal(
        table.drop(columns=[*texts, "total_cash_by_month"]),
        orders_table(results).drop(columns=texts),
        check_dtype=False,
        rtol=1e-12,
    )
    path = write(named, "plan.csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    safe = [f"'{name}" if name[0] in "=@" else name for name in [*NAMES, "=a  b"]]
    assert pd.read_csv(path)["item"].tolist() == safe


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.htm", "plan.csv"])
def test_a_failed_write_leaves_the_old_file(name, results, write, tmp_path, monkeypatch):
    def full(_):
        raise OSError("No space left on device")

    old = write([FAILED], name).read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        write(results[:1], name)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [old]


def test_an_unknown_format_is_refused(results, write):
    with pytest.raises(ForwardbuyError, match="End it in"):
        write(results, "plan.txt")


def test_a_page_takes_a_few_kilobytes_an_item(results, write):
    many = [replace(results[0], plan=replace(results[0].plan, sensitivity=pd.DataFrame()))] * 50
    assert write(many, "plan.html").stat().st_size < 50 * 5000


@pytest.mark.parametrize("width", [1100, 360])
def test_the_page_leads_from_an_order_to_its_chart(width, results, write, show):
    page = show(write(results, "plan.html"), width)
    assert FAILED.error in page.inner_text("#orders")
    assert "Total, without 1 failed" in page.inner_text("tfoot")
    assert "one currency" in page.inner_text("body")
    assert page.locator("figure").count() == 2
    page.get_by_role("link", name="Rivets").click()
    assert page.text_content(":target .verdict").startswith("Order 60 in 2024-06 at 0.00")
    for part in page.locator(":target :is(text, path)").all():
        box = part.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= width
        assert part.text_content() == "" or box["height"] >= 12


def test_the_chart_reads_true_against_its_axis(results, write, show):
    page, steel = show(write(results[:1], "plan.html")), results[0].plan
    page.locator("figure").scroll_into_view_if_needed()
    assert page.locator("tfoot").count() == 0

    def edges(selector):
        script = "all => all.map(e => e.getBoundingClientRect()).map(b => [b.top, b.bottom])"
        return np.array(page.eval_on_selector_all(selector, script))

    labels = [float(t.replace(",", "")) for t in page.locator(".prices text").all_text_contents()]
    price_at = np.poly1d(np.polyfit(edges(".prices line").mean(1), labels, 1))
    band, past = steel.schedule[1:], results[0].history[-49:]
    assert price_at(edges("circle").mean()) == pytest.approx(450, rel=0.005)
    assert price_at(edges(".past")[0]) == pytest.approx([past.max(), past.min()], rel=0.005)
    assert price_at(edges(".band")[0]) == pytest.approx(
        [band.high.max(), band.low.min()], rel=0.005
    )


def test_a_short_history_has_no_interval(write, show):
    short = planned("New", 5, months=3, forecast=[5.5, 6, 6, 6, 6, 6], terms=Terms(horizon=6))
    page = show(write([short], "plan.html"))
    assert (page.locator(".forecast").count(), page.locator(".band").count()) == (1, 0)
    assert "nan" not in page.content().lower()


def test_names_stay_text_on_the_page(named, write, show):
    page = show(write(named, "plan.html", NAMES[6], NAMES), 360)
    assert page.locator("section h2").all_text_contents() == [*NAMES, "=a  b"]
    assert page.locator("script, a:not([href^='#'])").count() == 0
    assert page.title() == f"Purchase plan: {NAMES[6]}"
    assert page.evaluate("document.documentElement.scrollWidth") == 360
