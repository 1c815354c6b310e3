"""Lead time, open orders, storage and risk, against a program that lists every unit's path."""

import numpy as np
import pandas as pd
import pytest
from cvxopt import matrix, solvers
from scipy.linalg import block_diag

from forwardbuy import ForwardbuyError, Terms
from forwardbuy.buying.cost_model import Position
from forwardbuy.buying.decision import decide
from forwardbuy.model.catalogue import revised
from forwardbuy.model.forecasts import Forecast
from forwardbuy.model.programs import Objective

MONTH = pd.Period("2020-01")


def literal_cost(objective, position, lead, order):
    """Least E + λ·Var once `order` is placed, or infinity if a month would run short."""
    demands, count, h = position.demands, len(position.demands), objective.holding_cost
    arrivals = position.deliveries.copy()
    arrivals[0] += position.on_hand
    arrivals[lead] += order
    if (np.cumsum(arrivals - demands)[: lead + 1] < -1e-9).any():
        return np.inf
    # A variable is (the month it serves, its arrival, whether it is still to be ordered).
    paths = [(j, a, False) for j in range(count + 1) for a in range(min(j, count - 1) + 1)]
    cost, blocks = [h * (j - a) for j, a, _ in paths], [np.zeros((len(paths),) * 2)]
    for j in range(lead + 1, count):
        paths += [(j, a, True) for a in range(lead + 1, j + 1)]
        cost += [
            objective.forecast.mean[a - lead - 1] + h * (j - a) for a in range(lead + 1, j + 1)
        ]
        blocks.append(
            2 * objective.risk_aversion * objective.forecast.covariance[: j - lead, : j - lead]
        )
    rows = [[j == month for j, _, _ in paths] for month in range(count)]
    rows += [[a == month and not later for _, a, later in paths] for month in range(count)]
    size = len(paths)
    answer = solvers.qp(
        *map(matrix, (block_diag(*blocks), np.array(cost), -np.eye(size), np.full(size, 1e-9))),
        *map(matrix, (np.array(rows, float), np.concatenate([demands, arrivals]))),
        options={"show_progress": False, "abstol": 1e-7, "reltol": 1e-8},
    )
    return objective.price * order + answer["primal objective"]


def random_case(seed):
    draw = np.random.default_rng(seed)
    lead, shocks = int(draw.integers(3)), np.tril(draw.uniform(0.02, 0.08, (3, 3)))
    forecast = Forecast(1 + draw.normal(0.02, 0.03, 3).cumsum(), shocks @ shocks.T)
    objective = Objective(1.0, forecast, 0.01, draw.choice([0, 0.02, 0.1]))
    demands = draw.integers(0, 16, lead + 4) * 10.0
    deliveries = draw.integers(0, 12, lead + 4) * 10.0 * (draw.random(lead + 4) < 0.4)
    position = Position(MONTH, float(draw.integers(0, 15 + 10 * lead) * 10), demands, deliveries)
    terms = Terms(
        horizon=3,
        lead_time=lead,
        storage_limit=draw.choice([None, 60, 150, 250]),
    )
    return objective, position, terms


def test_the_order_is_the_best_of_all_that_are_allowed():
    refusals = 0
    for seed in range(40):
        objective, position, terms = random_case(seed)
        lead, step = terms.lead_time, 20
        stocks = position.on_hand + np.cumsum(position.deliveries - position.demands)

        def is_allowed(order, terms=terms, stocks=stocks, lead=lead):
            return order == 0 or stocks[lead:].max() + order <= terms.room + 1e-6

        candidates = list(filter(is_allowed, np.arange(0, 700, step, dtype=float)))
        best = min(literal_cost(objective, position, lead, order) for order in candidates)
        try:
            order = decide(revised.full_rule, objective, position, terms).order
        except ForwardbuyError:
            refusals += 1
            needs, room = np.maximum.accumulate(-stocks[lead:]), terms.room - stocks[lead:]
            assert best == np.inf or (needs > np.maximum(room, 0)).any(), seed
            continue
        assert is_allowed(order), seed
        assert literal_cost(objective, position, lead, order) <= best + 1e-3, seed
    assert 0 < refusals < 30


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        (Terms(lead_time=2), "short by 50 in 2020-02.*lead time of 2.*2020-03"),
        (Terms(lead_time=1, minimum_order=400, storage_limit=100), "2020-02.*400.*limit of 100"),
    ],
)
def test_an_impossible_request_names_the_month_and_the_limit(terms, message):
    objective = Objective(1.0, Forecast(np.ones(6), np.eye(6)), 0.01, 0.0)
    with pytest.raises(ForwardbuyError, match=message):
        decide(
            revised.full_rule,
            objective,
            Position(MONTH, 150, np.full(9, 100.0), np.zeros(9)),
            terms,
        )
