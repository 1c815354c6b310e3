"""A plan's stated chance of loss, against what followed on the panel's real prices."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.work import ROOT
from forwardbuy.buying.market import Market
from forwardbuy.buying.options import Options
from forwardbuy.buying.planning import Planning
from forwardbuy.buying.terms import Terms
from forwardbuy.model.catalogue import recommended
from forwardbuy.model.recommended import has_stopped

GROUPS, FIRST_MONTH, DEMAND, TERMS = ("imf", "fuels"), "2012-07", 100.0, Terms()
STRIDE = 2  # months between plans; neighbouring series start a month apart
BINS = (0.0, 0.2, 0.3, 0.4, 0.45, 1.0)


def saving_of(order: float, prices: pd.Series) -> float:
    """Return what an order saved against buying as needed. `prices` start in the order's month."""
    ahead = np.arange(len(prices))
    used = np.clip(order - DEMAND * ahead, 0, DEMAND)
    price = float(prices.iloc[0])
    return float(used @ (prices.to_numpy() - price - ahead * TERMS.holding_at(price)))


def forward_buys(
    prices: pd.Series, is_stopped: pd.Series, offset: int
) -> Iterator[tuple[int, float, bool]]:
    """Yield each forward buy's year, its stated chance of loss, and whether it lost."""
    months = prices[FIRST_MONTH:].index[: -TERMS.horizon]
    for month in months[offset::STRIDE]:
        if is_stopped[month]:  # Deflating hides that from the plan.
            continue
        options = Options(
            policy=recommended, demand=DEMAND, on_hand=0.0, terms=TERMS, accept_prices=True
        )
        market = Market.of(prices[:month], options)
        plan = Planning(market, options).plan()
        if plan.order > DEMAND * (1 + 1e-9) and plan.chance_of_loss is not None:
            saving = saving_of(plan.order, prices[month : month + TERMS.horizon])
            yield month.year, plan.chance_of_loss, saving < 0


def summary(cases: pd.DataFrame) -> dict[str, float]:
    """Return the number of cases, the mean stated chance and the share lost."""
    return {
        "cases": len(cases),
        "stated %": 100 * cases["stated"].mean(),
        "lost %": 100 * cases["lost"].mean(),
    }


def report() -> None:
    """Print the stated chance beside the share lost: in all, by stated chance, and by year."""
    panel = pd.read_csv(ROOT / "results" / "studies" / "series.csv")
    by_series = panel[panel["group"].isin(GROUPS)].groupby(["group", "series"])
    buys: list[tuple[int, float, bool]] = []
    for number, (_, rows) in enumerate(by_series):
        prices = rows.set_index(pd.PeriodIndex(rows["month"], freq="M"))
        buys += forward_buys(prices["real"], has_stopped(prices["nominal"]), number % STRIDE)
    cases = pd.DataFrame(buys, columns=["year", "stated", "lost"])
    table = {"all": summary(cases)}
    bins = pd.cut(cases["stated"], BINS, right=False)
    for span, within in cases.groupby(bins, observed=True):
        table[f"stated {span.left:.0%} to {span.right:.0%}"] = summary(within)
    for year, within in cases.groupby("year"):
        table[str(year)] = summary(within)
    print(f"{len(by_series)} series, one month in {STRIDE} from {FIRST_MONTH}")
    print(pd.DataFrame.from_dict(table, orient="index").round(1).to_string())
