"""A purchase list as one self-contained HTML page."""

from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

import jinja2
import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from forwardbuy.buying.notices import NEEDS_A_PERSON, Notice
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing import wording
from forwardbuy.buying.writing.attention import exceptions, row_label
from forwardbuy.buying.writing.cash import (
    budget_sentences,
    cash_key,
    cash_rows,
    cut_rows,
    need_rows,
)
from forwardbuy.buying.writing.purchase_list import WORD_HEADINGS, order_rows
from forwardbuy.buying.writing.wording import figure
from forwardbuy.model.arrays import Array
from forwardbuy.style import house_style

if TYPE_CHECKING:
    from forwardbuy.buying.budget import Budget

_MONTHS_SHOWN = 48
_SIDE = 1000  # The side of the SVG's view box. The browser stretches it, but not its labels.


def _chart(history: pd.Series, plan: Plan) -> dict[str, Any]:
    """Lay out the past prices and the forecast as SVG. Matplotlib is too slow for a long list."""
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
        """Return an SVG path through the prices, with a gap where months are missing."""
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


def _section(result: ItemResult, cells: list[str]) -> dict[str, Any]:
    inputs = {
        name: f"{value:,.10g}" if isinstance(value, Real) and not isinstance(value, bool) else value
        for name, value in result.inputs.items()
    }
    section = vars(result) | {"cells": cells, "inputs": inputs, "label": row_label(result)}
    if result.plan is None:
        return section
    return section | {
        "sentences": wording.plan_sentences(result.plan),
        "chart": _chart(result.history, result.plan),
        "months": wording.schedule_rows(result.plan),
        "later_orders": wording.later_orders_sentence(result.plan),
        "quotes": wording.sensitivity_rows(result.plan) if len(result.plan.sensitivity) else None,
    }


@house_style()
def plan_page(
    results: Sequence[ItemResult],
    source: str,
    notices: Sequence[Notice],
    budget: "Budget | None" = None,
) -> str:
    """Return the page: what needs a person, the orders, and then each item's chart and reasons."""
    is_over_budget = bool(budget and budget.shortfall)
    heading, *lines = need_rows(results) if is_over_budget else order_rows(results)
    rows, totals = lines[: len(results)], lines[len(results) :]
    loader = jinja2.PackageLoader("forwardbuy.buying", "writing")
    return (
        jinja2.Environment(loader=loader, autoescape=True)
        .get_template("plan_page.html")
        .render(
            heading=heading,
            is_over_budget=is_over_budget,
            cash=cash_rows(results) if any(result.plan for result in results) else [],
            cash_key=cash_key(results),
            word_headings=WORD_HEADINGS,
            totals=totals,
            budget=budget_sentences(budget, results) if budget else [],
            cuts=cut_rows(budget) if budget and not budget.cuts.empty else [],
            sections=[_section(result, row[1:]) for result, row in zip(results, rows, strict=True)],
            source=source,
            exceptions=exceptions(results, notices),
            notices=[notice for notice in notices if notice.kind not in NEEDS_A_PERSON],
            labels=NEEDS_A_PERSON,
            words=wording,
            side=_SIDE,
        )
    )
