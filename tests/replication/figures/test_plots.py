"""Figures show whichever policies a table holds, and the paper's keep to the paper's four."""

import re
from itertools import pairwise, product

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.text import Text

from forwardbuy.buying.writing.backtest_page import CHARTS, backtest_chart
from forwardbuy.replication.analysis.summary import CHOICES
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.figures.cross_validation import (
    cross_validation_numbers,
    draw_cross_validation,
)
from forwardbuy.replication.figures.drawing import break_if_flattened, panels
from forwardbuy.replication.figures.extra_policies import (
    draw_extra_policies,
    extra_policies_numbers,
)
from forwardbuy.replication.figures.look_ahead import draw_look_ahead, look_ahead_numbers
from forwardbuy.replication.figures.month_ends import draw_month_ends, month_ends_numbers
from forwardbuy.replication.figures.panel import draw_panel, panel_numbers
from forwardbuy.replication.figures.timeline import draw_timeline, timeline_numbers
from forwardbuy.style import BLUE, policy_styles

PUBLISHED = {"no_forward": np.nan, "golabi": np.nan, "original": 1, "revised": 5, "my_rule": 7}
OIL = {"Oil": "Oil"}
STUDIED = ["golabi", "original", "revised", "recommended", "my_rule", "perfect_foresight"]
ESTIMATE = {"cost_ratio": 99.0, "low": 98.0, "high": 101.0, "first": "2001-01", "last": "2012-06"}


def tables(grid=(0, 1, 10)):
    """Return a summary and its weights, with two published k that are off the default grid."""
    rows = [
        (policy, weight)
        for policy, k in PUBLISHED.items()
        for weight in ([k] if np.isnan(k) else dict.fromkeys([*grid, k]))
    ]
    summary = pd.DataFrame(rows, columns=["policy", "risk_weight"])
    values = 100 - summary["risk_weight"].fillna(0) / 100
    columns = ["total_cost", "purchase_cost", "holding_cost", "cost_ratio", "purchase_share"]
    weights = [(choice, *pair) for choice in CHOICES for pair in PUBLISHED.items()]
    return (
        summary.assign(**dict.fromkeys([*columns, "variance", "variation"], values)),
        pd.DataFrame(weights, columns=["choice", "policy", "risk_weight"]),
    )


def both_fits(summary):
    return {"Oil": pd.concat(summary.assign(fit=fit) for fit in ("in_sample", "real_time"))}


def crossed(**columns):
    return pd.DataFrame(product(*columns.values()), columns=list(columns)).assign(**ESTIMATE)


def texts(figure):
    figure.draw_without_rendering()
    return {text.get_text() for text in figure.findobj(Text)}


def test_no_two_policies_share_a_colour():
    styles = policy_styles([*(f"rule_{n}" for n in range(30)), *POLICIES, "recommended"])
    assert len({to_hex(style["color"]) for style in styles.values()}) == 35
    assert styles["revised"] == {"label": "Revised", "color": BLUE, "marker": "o", "ls": "-"}


def test_the_panel_shows_an_unknown_policy():
    panel = crossed(group=["imf"], span=["design", "later"], policy=STUDIED, series=["tin", "mean"])
    assert {"Golabi", "My rule"} <= texts(draw_panel(panel_numbers(panel)))


def test_the_month_ends_show_an_unknown_policy():
    settings = ["averages", "averages_dealt_at_quote", "averages_and_todays_quote", "quotes"]
    table = crossed(setting=settings, policy=STUDIED)
    assert {"Golabi", "My rule"} <= texts(draw_month_ends(month_ends_numbers(table)))
    assert "Golabi" not in texts(draw_month_ends(month_ends_numbers(table[:0])))


def test_an_extra_policy_is_drawn_at_its_own_weights():
    summary, weights = tables()
    figure = draw_extra_policies(extra_policies_numbers(both_fits(summary), {"Oil": weights}), OIL)
    assert {"Revised", "My rule"} <= texts(figure)
    axes = figure.axes[1]
    ticks = [label.get_text() for label in axes.get_xticklabels()]
    drawn = {line.get_label(): [ticks[int(x)] for x in line.get_xdata()] for line in axes.lines}
    assert drawn["Revised"] == ["0", "1", "5", "10"]
    assert drawn["My rule"] == ["0", "1", "7", "10"]
    assert drawn["Default $k$"] == ["7"]


@pytest.mark.parametrize(
    "draw",
    [
        lambda summary, weights: draw_cross_validation(
            cross_validation_numbers({"Oil": summary}, {"Oil": weights}), OIL
        ),
        lambda summary, _: draw_look_ahead(look_ahead_numbers(both_fits(summary)), OIL),
    ],
)
def test_the_papers_figures_keep_to_its_four(draw):
    summary, weights = tables()
    four = [table[table["policy"].isin(POLICIES)] for table in (summary, weights)]
    assert texts(draw(summary, weights)) == texts(draw(*four))


@pytest.mark.parametrize("size", [1, 9, 30])
def test_the_labels_of_k_do_not_collide(size):
    figure = draw_look_ahead(
        look_ahead_numbers(both_fits(tables(np.geomspace(1e-3, 1e3, size))[0])), OIL
    )
    figure.draw_without_rendering()
    boxes = [label.get_window_extent() for label in figure.axes[0].get_xticklabels()]
    assert all(left.x1 < right.x0 for left, right in pairwise(boxes))


@pytest.mark.parametrize("column", CHARTS)
def test_a_backtest_gives_its_policy_one_colour(column):
    months = pd.period_range("2020-01", periods=6, freq="M")
    ledger = crossed(policy=["no_forward", *STUDIED], month=months)
    ledger = ledger.assign(price=50.0, order=ledger.index, stock=1.0, saving=1.0)
    colours = set(
        re.findall("#[0-9a-f]{6}", backtest_chart(ledger, "my_rule", column, 6.5).decode())
    )
    assert to_hex(policy_styles(STUDIED)["my_rule"]["color"]) in colours
    assert (to_hex(BLUE) in colours) == (column == "saving")


def heights(values):
    """Return where each value is drawn, as a share of the panel's height, and the panel."""
    figure, [[axes]] = panels(1, 1, 3)
    axes.plot(values)
    break_if_flattened(axes, np.array(values, float))
    figure.draw_without_rendering()
    drawn = (axes.transData - axes.transAxes).transform(list(enumerate(values)))
    return drawn[:, 1], axes


@pytest.mark.parametrize("far", [[103.47], [90], [1000, 1000.2], [-50]])
def test_a_far_value_does_not_flatten_the_rest(far):
    values = [99.4, 99.5, 100, *far]
    drawn, axes = heights(values)
    assert drawn[2] - drawn[0] > 0.4 and 0 < drawn.min() < drawn.max() < 1
    assert drawn[2] - drawn[0] == pytest.approx(6 * (drawn[1] - drawn[0]))
    assert list(np.argsort(drawn)) == list(np.argsort(values))
    assert all(np.abs(axes.get_yticks() - value).min() < 0.11 for value in values)


@pytest.mark.parametrize("values", [[1, 2, 4, 7], [0, 0, 0], [1, 1 + 1e-12, 5], [np.nan] * 3])
def test_an_axis_stays_whole_unless_a_break_shows_more(values):
    assert heights(values)[1].get_yscale() == "linear"


def test_the_timeline_draws_each_fits_own_saving():
    table = crossed(fit=["in_sample", "real_time"], policy=POLICIES, month=["2001-12", "2002-01"])
    table = table.assign(price=5.0, months_of_stock=0.0, cumulative_saving=table.index)
    numbers = timeline_numbers(table.assign(risk_weight=table["policy"].map(PUBLISHED)))
    figure = draw_timeline(numbers, "$ or $/t")
    assert "Real price\n(\\$ or \\$/t)" in texts(figure)
    for axes, savings in zip(figure.axes[-2:], ([6, 7], [14, 15]), strict=True):
        [line] = [line for line in axes.lines if line.get_label() == "Revised, $k$ = 5"]
        assert pytest.approx(np.array([[2002 - 1 / 12, 2002], savings])) == line.get_xydata().T
