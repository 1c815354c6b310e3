"""The public programs: answers worked by hand, and their refusals."""

from math import inf, nan

import numpy as np
import pandas as pd
import pytest

from forwardbuy import Forecast, ForwardbuyError, solve_im, solve_om, solve_rm, solve_sm

# At a price of 10, waiting one month gains g = 2 a unit, and two months g = 4. With independent
# prices, g / (2·λ·variance) of a demand is left to each: 25 and 40 units.
FORECAST = Forecast([9, 8], [[4, 0], [0, 5]])
COSTS = {"holding_cost": 1, "risk_aversion": 0.01}
DEMANDS = [100, 100, 100]
FIRST = 11 * 75 + 9 * 25 + 0.01 * 4 * 25**2
SECOND = 12 * 35 + 10 * 25 + 8 * 40 + 0.01 * (4 * 25**2 + 5 * 40**2)


def test_im_buys_what_is_neither_earmarked_nor_left_for_later():
    best = solve_im(10, FORECAST, DEMANDS, [100, 20, 0], **COSTS)
    assert best.bought == pytest.approx([0, 55, 35])
    assert best.objective == pytest.approx(FIRST - 11 * 20 + SECOND)
    assert (best.status, best.allocated.any()) == ("optimal", False)


def test_im_for_one_month():
    best = solve_im(10, FORECAST, [0, 0, 100], **COSTS)
    assert (best.bought, best.objective) == (pytest.approx([0, 0, 35]), pytest.approx(SECOND))


@pytest.mark.parametrize(("lead", "held", "objective"), [(1, 75, FIRST), (2, 35, SECOND)])
def test_sm(lead, held, objective):
    best = solve_sm(10, FORECAST, 100, lead, **COSTS)
    assert best.bought + best.allocated == pytest.approx([held])
    assert best.objective == pytest.approx(objective)


@pytest.mark.parametrize(("stock", "order"), [(0, 210), (150, 60), (250, 0), (1000, 0)])
def test_om_and_rm_order_up_to_the_same_level(stock, order):
    assert solve_om(10, FORECAST, DEMANDS, stock, **COSTS).bought.sum() == pytest.approx(order)
    later = solve_rm(10, FORECAST, DEMANDS, stock, **COSTS)
    held = (later.bought + later.allocated).sum()
    assert max(0, 100 + held - stock) == pytest.approx(order, abs=1e-6)


def test_om_pays_nothing_for_stock_and_rm_nothing_for_this_month():
    whole, later = (solve(10, FORECAST, DEMANDS, 150, **COSTS) for solve in (solve_om, solve_rm))
    assert whole.allocated.sum() == pytest.approx(150)
    assert whole.objective == pytest.approx(10 * (100 - 150) + FIRST + SECOND)
    assert later.objective == pytest.approx(FIRST + SECOND)


def test_the_last_month_needs_no_forecast():
    assert solve_om(10, Forecast([], []), [100], 30, **COSTS).bought == pytest.approx([70])
    assert solve_im(10, Forecast([], []), [100], [30], **COSTS).bought == pytest.approx([70])


def test_arrays_and_series_are_read_by_position():
    forecast = Forecast(*map(np.array, FORECAST))
    best = solve_im(10, forecast, pd.Series([50, 100, 80], index=[2, 1, 0]), **COSTS)
    assert best.bought == pytest.approx([50, 75, 15])


OWN_ARGUMENTS = {
    solve_im: {"demands": DEMANDS},
    solve_om: {"demands": DEMANDS, "stock": 0},
    solve_rm: {"demands": DEMANDS, "stock": 0},
    solve_sm: {"demand": 100, "lead": 1},
}
SHARED_REFUSALS = [
    ({"price": nan}, "price is nan"),
    ({"holding_cost": -1}, "holding_cost is -1"),
    ({"risk_aversion": inf}, "risk_aversion is inf"),
    ({"forecast": [9, 8]}, "forecast is not a list of means"),
    ({"forecast": Forecast([9, nan], np.eye(2))}, "(?i)forecast"),
    ({"forecast": Forecast([9, 8], [4, 5])}, "covariance"),
    ({"forecast": Forecast([9, 8], [[1, 2], [2, 1]])}, "covariance"),
]
REFUSALS = [
    *((solve, *refusal) for solve in OWN_ARGUMENTS for refusal in SHARED_REFUSALS),
    (solve_im, {"earmarked": [0, 0]}, "earmarked has length 2 and demands has length 3"),
    (solve_im, {"earmarked": [0, 120, 0]}, r"earmarked\[1\] is 120, above .* 100"),
    (solve_im, {"earmarked": [0, 0, -1]}, r"earmarked\[2\] is -1"),
    (solve_im, {"demands": 100}, "demands is not a list"),
    (solve_om, {"demands": []}, "demands is not a list"),
    (solve_om, {"demands": [100, 100]}, "demands has length 2 .* 3 in all"),
    (solve_om, {"demands": [100, nan, 100]}, r"demands\[1\] is nan"),
    (solve_om, {"stock": [1, 2]}, "Give one number"),
    (solve_rm, {"stock": -5}, "stock is -5"),
    (solve_rm, {"demands": [100], "forecast": Forecast([], [])}, "Add a later month"),
    (solve_sm, {"demand": -1}, "demand is -1"),
    *((solve_sm, {"lead": lead}, f"lead is {lead}") for lead in (0, 1.5, 3)),
]


@pytest.mark.parametrize(("solve", "changes", "message"), REFUSALS)
def test_refusals(solve, changes, message):
    with pytest.raises(ForwardbuyError, match=message):
        solve(**{"price": 10, "forecast": FORECAST} | OWN_ARGUMENTS[solve] | COSTS | changes)
