"""The further figures' tables hold the results' own numbers, and the figures fit a column."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from forwardbuy.replication.figures.cross_validation import (
    cross_validation_numbers,
    draw_cross_validation,
)
from forwardbuy.replication.figures.holding import holding_numbers
from forwardbuy.replication.figures.month_ends import draw_month_ends, month_ends_numbers
from forwardbuy.replication.figures.panel import panel_numbers
from forwardbuy.replication.figures.price_risk import price_risk_numbers
from forwardbuy.replication.figures.pricings import draw_pricings, pricings_numbers
from forwardbuy.replication.figures.readings import readings_numbers
from forwardbuy.replication.figures.seeds import seeds_numbers
from forwardbuy.replication.figures.skill import skill_numbers
from forwardbuy.replication.tables import other_figures as declared
from forwardbuy.replication.tables.catalogue import read_result
from forwardbuy.replication.tables.reader import in_key_order
from forwardbuy.replication.tables.studies import MONTH_ENDS, PRICINGS
from forwardbuy.style import FONT, house_style, page_settings

POLICIES = ["no_forward", "golabi", "original", "revised"]


def crossed(**columns):
    """Return every combination, each with a cost ratio and an interval of its own."""
    table = pd.DataFrame(product(*columns.values()), columns=list(columns))
    ratios = 95.0 + table.index / 8
    return table.assign(cost_ratio=ratios, low=ratios - 1, high=ratios + 2)


def checked(numbers, table):
    return in_key_order(numbers, table, table.path)


def assert_rows_of(numbers, results):
    """Every row of `numbers` is in `results`, in all the columns that the two share."""
    assert len(numbers.merge(results)) == len(numbers) > 0


def texts(figure):
    return " ".join(text.get_text() for text in figure.findobj(Text))


@pytest.mark.parametrize(
    ("stem", "source", "policies"),
    [
        ("timeline_wti", "timeline", POLICIES[1:]),
        ("cross_validation", "tuning/summary", POLICIES[2:]),
        ("look_ahead", "fits", POLICIES),
        ("holding", "holding", None),
        ("history", "history", None),
        ("placebo", "placebo", None),
    ],
)
def test_a_runs_figure_has_the_numbers_of_its_results(built, stem, source, policies):
    numbers = read_result(f"figures/{stem}.csv", built.folder)
    results = read_result(f"results/wti/{source}.csv", built.folder)
    assert_rows_of(numbers, results)
    assert len(numbers) == (results["policy"].isin(policies).sum() if policies else len(results))


@pytest.mark.parametrize(
    ("fixed", "label"), [(5, "The paper's $k$ for oil"), (0, "Configured $k$")]
)
def test_no_weight_is_called_published_on_aluminium(fixed, label):
    summary = crossed(policy=["original", "revised"], risk_weight=[0.0, 1.0, 5.0])
    weights = crossed(choice=["published", "cross_validated"], policy=["original", "revised"])
    weights["risk_weight"] = [1, fixed, 0, 1]
    numbers = cross_validation_numbers({"aluminium": summary}, {"aluminium": weights})
    assert numbers.loc[numbers["is_fixed"], "risk_weight"].tolist() == [1, fixed]
    assert numbers.loc[numbers["is_cross_validated"], "risk_weight"].tolist() == [0, 1]
    words = texts(draw_cross_validation(numbers, {"aluminium": "Aluminium"}))
    assert label in words and "published" not in words.lower()


def test_holding_marks_the_configured_base_alone():
    cases = {"fit": ["in_sample", "real_time"], "holding_base": ["study", "tuning"]}
    holding = crossed(**cases, holding_rate=[0.1, 0.2]).drop(columns=["low", "high"])
    rates = crossed(**cases).assign(break_even_rate=[0.11, 0.12, 0.13, 0.14])
    numbers = holding_numbers({"wti": holding}, {"wti": rates}, "tuning", 0.2)
    assert numbers["break_even_rate"].dropna().to_dict() == {6: 0.14, 7: 0.14}
    assert numbers.index[numbers["is_configured"]].tolist() == [3, 7]


def test_the_seeds_bars_count_every_seed():
    spread = np.linspace(0.9, 1, 41)
    seeds = pd.DataFrame({f"w_{policy}": spread for policy in POLICIES})
    seeds = seeds.assign(anova_f=50 * spread, least_variance_weight=[1.0] * 40 + [5.0])
    paper = {"anova_f": 63.0, "w_golabi": 0.996, "ratio_golabi": 99.48}
    numbers = checked(seeds_numbers({"wti": seeds}, {"wti": paper}, [0, 1]), declared.SEEDS_FIGURE)
    marks = dict(list(numbers.groupby(["measure", "mark"])))
    for bar in marks["anova_f", "bar"].itertuples():
        assert bar.seeds == seeds["anova_f"].between(bar.low, bar.high).sum()
    assert marks["anova_f", "bar"]["seeds"].sum() == 41
    weights = marks["least_variance_weight", "bar"]
    assert weights[["value", "seeds"]].to_numpy().tolist() == [[0, 0], [1, 40], [5, 1]]
    interval = marks["w_revised", "interval"].iloc[0]
    assert interval[["low", "value", "high"]].tolist() == pytest.approx([0.9025, 0.95, 0.9975])
    assert numbers.loc[numbers["mark"] == "paper", "value"].tolist() == [63, 0.996]


def test_the_readings_keep_each_value_with_its_choices():
    ranking = crossed(fit=["in_sample", "rolling"], constant=[True, False]).assign(
        method="direct",
        covariance="full",
        holding_base="study",
        golabi_nesting="forward",
        aluminium_unit="kg",
        aluminium_anova_f=[4.0, 3.0, 2.0, 1.0],
        aluminium_revised_then_original=["no", "yes", "no", "no"],
    )
    numbers = readings_numbers(ranking, {"aluminium": {"anova_f": 58.0}})
    numbers = checked(numbers, declared.READINGS_FIGURE)
    assert_rows_of(numbers, ranking.rename(columns={"aluminium_anova_f": "value"}))
    assert numbers.loc[numbers["revised_then_original"], "value"].tolist() == [3]
    assert numbers["paper"].tolist() == [58] * 4


def test_the_panel_has_intervals_for_its_means_alone():
    policies, series = ["golabi", "perfect_foresight"], ["tin", "mean"]
    panel = crossed(group=["imf", "commodities"], span=["later"], policy=policies, series=series)
    numbers = panel_numbers(panel.assign(first="2001-01", last="2002-01"))
    shown = checked(numbers, declared.PANEL_FIGURE)[["cost_ratio", "low", "high"]]
    np.testing.assert_equal(shown.to_numpy(), [[95, np.nan, np.nan], [95.125, 94.125, 97.125]])


def test_the_frontiers_keep_each_commoditys_numbers():
    risks = crossed(policy=["revised"], risk_weight=[0.0, 1.0])
    risks = risks.assign(budget_gap=1.0, path_cost=2.0, spread=3.0, tail=4.0)
    numbers = price_risk_numbers({"tin": risks.assign(tail=5.0), "wti": risks})
    assert_rows_of(checked(numbers, declared.PRICE_RISK_FIGURE)[:2], risks.assign(commodity="wti"))

    skill = crossed(forecaster=["calibrated"], policy=["golabi", "revised"], correlation=[0.0, 1.0])
    numbers = checked(skill_numbers({"wti": skill}), declared.SKILL_FIGURE)
    assert numbers["cost_ratio"].equals(skill["cost_ratio"])
    assert numbers["high"].dropna().equals(skill["high"][2:])


def pricings():
    cases = crossed(
        pricing=["spot", "previous-month"],
        span=["later", "whole"],
        policy=["revised", "recommended"],
        limit=["none", "storage_limit", "maximum_order"],
        order_day=[1, 20],
    )
    cases["multiple"] = cases["limit"].map({"storage_limit": 1.0, "maximum_order": 2.0})
    return cases[(cases["limit"] != "maximum_order") | (cases["order_day"] == 20)]


def test_the_pricings_show_the_recommended_policy_under_the_formula():
    numbers = checked(pricings_numbers(pricings()), declared.PRICINGS_FIGURE)
    assert len(numbers) == 5
    assert_rows_of(numbers, pricings()[-5:])
    by_cap = draw_pricings(numbers).axes[0]
    drawn = [bars.lines[0].get_ydata().item() for bars in by_cap.containers]
    on_day_20 = numbers[numbers["order_day"] == 20].set_index("limit")["cost_ratio"]
    assert drawn == [on_day_20["maximum_order"], on_day_20["none"]]


@pytest.mark.parametrize(
    ("source", "numbers_of", "table", "draw"),
    [
        (MONTH_ENDS, month_ends_numbers, declared.MONTH_ENDS_FIGURE, draw_month_ends),
        (PRICINGS, pricings_numbers, declared.PRICINGS_FIGURE, draw_pricings),
    ],
)
def test_a_figure_without_its_quotes_says_so(source, numbers_of, table, draw):
    numbers = checked(numbers_of(pd.DataFrame(columns=source.keys)), table)
    assert numbers.empty and list(numbers) == list(table.columns)
    assert "lacks WTI's daily quotes" in texts(draw(numbers))


def test_panels_stack_in_a_column_and_nothing_leaves_the_page():
    with house_style(page_settings(85, FONT, 9)):
        figure = draw_pricings(pricings_numbers(pricings()))
        figure.draw_without_rendering()
        drawn = figure.get_tightbbox()
    upper, lower = figure.axes
    assert upper.bbox.y0 > lower.bbox.y1
    assert drawn.x0 >= 0 and drawn.x1 <= 85 / 25.4 and drawn.y1 <= figure.get_figheight()
