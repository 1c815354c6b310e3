"""Flat and extreme prices, and a grid of k that lacks the published ones."""

import numpy as np
import pandas as pd
import pytest

from forwardbuy import example_prices
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.forecasts import Autoregression
from forwardbuy.model.policies import PAPER_RULES
from forwardbuy.replication.config.paper import POLICIES
from forwardbuy.replication.experiment.fits import fit_window
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.figures.seeds import draw_seeds, seeds_numbers
from forwardbuy.replication.studies.price_risk import Frontier, run_price_risk


def margins(grid):
    weights = RiskWeights(grid, {"original": 1, "revised": 5}, 100.0)
    frontier = Frontier(Autoregression(), 3, 0.4, weights)
    months = pd.period_range("2005-01", "2005-12", freq="M")
    table = run_price_risk(example_prices()["1995-01":"2005-12"], months, frontier, 3, seed=1)
    return table[table["policy"] == "revised"].set_index("risk_weight")["difference_margin"]


@pytest.mark.parametrize("grid", [[0, 1, 50], [0, 50], [0, 5, 50]])
def test_price_risk_pairs_the_policies_at_the_same_k(grid):
    whole, partial = margins([0, 1, 5, 50]), margins(grid)
    assert partial[grid].tolist() == pytest.approx(whole[grid].tolist())
    assert np.isnan(partial[5]) == (5 not in grid)


@pytest.mark.parametrize(("values", "zeros"), [([0, 1e-29, 0], 3), ([0, 2, 3], 1)])
def test_seeds_on_which_all_policies_cost_the_same_are_counted(values, zeros):
    columns = {f"w_{policy}": 0.99 for policy in POLICIES}
    seeds = pd.DataFrame({"anova_f": values, "least_variance_weight": 0.0, **columns})
    numbers = seeds_numbers({"flat": seeds}, {"flat": {"anova_f": 40.0}}, [0.0, 1.0])
    axes = draw_seeds(numbers, {"flat": "Flat"}).axes[0]
    assert [text.get_text() for text in axes.texts] == [f"$F$ = 0 on {zeros} of 3 seeds"]
    assert sum(bars.get_data().values.sum() for bars in axes.patches) == 3 - zeros


def test_a_price_that_makes_the_forecast_explode_is_refused_with_a_remedy(settings):
    prices = example_prices()["1992-01":"2012-06"].copy()
    prices["2012-06"] *= 100
    outlook, *_ = fit_window(
        prices, "evaluation", settings.windows, "in_sample", settings.forecast, 6
    )
    with pytest.raises(ForwardbuyError, match="Correct any such price"):
        PAPER_RULES["revised"].solve(outlook, 0.4)


@pytest.mark.parametrize("method", ["iterated", "direct"])
@pytest.mark.parametrize(("level", "slope"), [(50.0, 0), (1885.51, 0), (50.0, 0.25)])
def test_flat_prices_and_straight_lines_are_forecast_exactly(method, level, slope):
    line, model = level + slope * np.arange(400), Autoregression(method=method)
    for months in range(24, 390, 7):
        forecast = model(pd.Series(line[:months]), 3)
        assert forecast.mean == pytest.approx(line[months : months + 3], rel=1e-9)
        assert np.abs(forecast.covariance).max() < 1e-12
