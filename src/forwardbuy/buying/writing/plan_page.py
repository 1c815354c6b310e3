"""A purchase list as one self-contained HTML page."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import jinja2
import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from forwardbuy.arrays import Array
from forwardbuy.buying.explaining.purchase_list import ItemResult, order_rows, orders_table
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.writing import plan_words
from forwardbuy.buying.writing.wording import Rows, figure, quantity

_MONTHS_SHOWN = 48
_SIDE = 1000  # The drawing's own units; the browser stretches it, but not its labels.


def _chart(history: pd.Series, plan: Plan) -> dict[str, Any]:
    """Lay out the past prices and the forecast. A matplotlib figure each would take minutes."""
    ago = history.index.asi8 - plan.month.ordinal
    shown = (ago >= -_MONTHS_SHOWN) & (ago < 0) & history.notna().to_numpy()
    months = np.append(ago[shown], 0)
    past = np.append(history.to_numpy()[shown], plan.market_price)
    mean, low, high = (  # They start from the market's price, which a quote does not move.
        np.append(plan.market_price, plan.schedule[name].to_numpy()[1:])
        for name in ("forecast", "low", "high")
    )
    ahead = np.arange(len(mean))
    values = np.concatenate([past, mean, low, high, [0.99 * plan.price, 1.01 * plan.price]])
    ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(np.nanmin(values), np.nanmax(values))
    first, last = min(months[0], -1), max(ahead[-1], 1)

    def across(month: Any) -> Any:
        return (month - first) / (last - first)

    def down(price: Any) -> Any:
        return (ticks[-1] - price) / (ticks[-1] - ticks[0])

    def path(when: Any, prices: Array) -> str:
        """Lift the pen over missing months."""
        points = np.rint(_SIDE * np.array([across(when), down(prices)])).astype(int).T.tolist()
        jumps = np.abs(np.diff(when, prepend=np.inf)) > 1
        return "".join(
            f"{'M' if j else ' '}{x} {y}" for j, (x, y) in zip(jumps, points, strict=True)
        )

    has_band = len(ahead) > 1 and np.isfinite(low).all()
    step = next(step for step in (1, 3, 6, 12, 24, last - first) if last - first <= 5 * step)
    dated = [m for m in range(first, last + 1) if (plan.month.ordinal + m) % step == 0]
    return {
        "past": path(months, past),
        "forecast": path(ahead, mean) if len(ahead) > 1 else "",
        "band": path(np.r_[ahead, ahead[::-1]], np.r_[low, high[::-1]]) if has_band else "",
        "today": (f"{across(0):.1%}", f"{down(plan.price):.1%}"),
        "prices": [(f"{down(t):.1%}", figure(t, ticks[1] - ticks[0] + 1e-9 * t, 1)) for t in ticks],
        "dates": [
            (f"{across(m):.1%}", str(plan.month + m)[: 7 if step % 12 else 4]) for m in dated
        ],
    }


def _month_rows(plan: Plan) -> Rows:
    names = ["demand", "covered", "forecast", "low", "high", "holding_cost", "gain", "margin"]
    columns = [plan.schedule[name].tolist() for name in names]
    scale = max(*columns[0], plan.order)
    rows = [["Month", "Demand", "Covered", "Price", "90% interval", "Holding", "Gain", "Margin"]]
    for step, (demand, covered, *money) in enumerate(zip(*columns, strict=True)):
        price, low, high, *rest = (figure(value, plan.price, 4) for value in money)
        interval = (low and f"{low} to {high}") if step else "today"
        amounts = quantity(demand, scale), quantity(covered, scale)
        rows.append([str(plan.delivery_month + step), *amounts, price, interval, *rest])
    return rows


def _quote_rows(plan: Plan) -> Rows:
    return [["Change", "Price", "Only your quote", "The whole market"]] + [
        [
            f"{change:+.0%}" if change else "today",
            figure(price, plan.price, 4),
            *map(quantity, orders),
        ]
        for change, price, *orders in plan.sensitivity.itertuples()
    ]


def _section(result: ItemResult, cells: list[str]) -> dict[str, Any]:
    inputs = {
        name: f"{value:,.10g}" if isinstance(value, Real) and not isinstance(value, bool) else value
        for name, value in result.inputs.items()
    }
    section = vars(result) | {"cells": cells, "inputs": inputs}
    if result.plan is None:
        return section
    return section | {
        "sentences": plan_words.plan_sentences(result.plan),
        "chart": _chart(result.history, result.plan),
        "months": _month_rows(result.plan),
        "quotes": _quote_rows(result.plan) if len(result.plan.sensitivity) else None,
    }


def plan_page(results: Sequence[ItemResult], source: str, notices: Sequence[str]) -> str:
    """Return the page: the orders, and then each item's chart and reasons."""
    heading, *rows, total = order_rows(orders_table(results))
    loader = jinja2.PackageLoader("forwardbuy.buying", "writing")
    return (
        jinja2.Environment(loader=loader, autoescape=True)
        .get_template("plan_page.html")
        .render(
            heading=heading,
            total=total,
            sections=[_section(own, row[1:]) for own, row in zip(results, rows, strict=True)],
            source=source,
            notices=notices,
            words=plan_words,
            side=_SIDE,
        )
    )
