"""Plans and back-tests in words and rounded figures, for the terminal and the page."""

import math
import textwrap

from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.planning import Plan
from forwardbuy.policy.names import FORESIGHT

Rows = list[list[str]]

BACKTEST_CAVEAT = (
    "Savings are percentages of the cost of buying as needed. The interval comes from this one "
    "history, and allows for lucky months and for runs of them. "
    "Perfect foresight knows the coming prices, so nobody can match it. If "
    "orders are priced at monthly averages, at which you cannot deal, expect less than is shown."
)


def figure(value: float, scale: float | None = None, digits: int = 5) -> str:
    """Round to the decimals that show `digits` significant digits of `scale`."""
    size = abs(value if scale is None else scale)
    if math.isnan(value):
        return ""
    decimals = max(digits - 1 - math.floor(math.log10(size)), 0) if size > 0 else 0
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def quantity(value: float, scale: float | None = None) -> str:
    """Round an amount, without trailing zeros."""
    text = figure(value, scale, 6)
    return text.rstrip("0").rstrip(".") if "." in text else text


def aligned(rows: Rows, trim: bool = True) -> str:
    """Lay out a table for a terminal: the first column to the left, the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, others, widths[1:])]).rstrip(" " * trim)
        for first, *others in rows
    )


def order_sentences(plan: Plan) -> list[str]:
    """Return the order in one sentence, and in another how much of it is bought ahead."""
    scale, ahead = max(plan.schedule["demand"].max(), plan.order), plan.order - plan.needed
    delivery = f", for delivery in {plan.delivery_month}" * (plan.delivery_month != plan.month)
    split = "Nothing is bought ahead"
    if ahead > 1e-9 * scale:
        needed = quantity(plan.needed, scale)
        split = f"{needed} is needed now, and {quantity(ahead, scale)} is bought ahead"
    price = figure(plan.price, digits=4)
    return [
        f"Order {quantity(plan.order)} in {plan.month} at {price}{delivery}.",
        f"{split} (policy: {plan.policy}).",
    ]


def plan_text(plan: Plan) -> str:
    """Return the order first, and then the reasons."""
    scale = max(plan.schedule["demand"].max(), plan.order)

    def money(value: float) -> str:
        return figure(value, plan.price, 4)

    months = [
        ["Month", "Demand", "Price", "90% interval", "Holding", "Gain", "Margin", "Covered"]
    ] + [
        [
            str(row.Index),
            quantity(row.demand, scale),
            money(row.forecast),
            "today"
            if row.order_month == plan.month
            else " to ".join(filter(None, map(money, (row.low, row.high)))),
            money(row.holding_cost),
            money(row.gain),
            "" if math.isnan(row.margin) else money(row.margin),
            quantity(row.covered, scale),
        ]
        for row in plan.schedule.itertuples()
    ]
    quotes = [["Price", "", "Only your quote", "The whole market"]] + [
        [
            f"{change:+.0%}" if change else "today",
            money(price),
            *(quantity(o, scale) for o in orders),
        ]
        for change, price, *orders in plan.sensitivity.itertuples()
    ]
    names = ["This order, then as needed", "Only as needed", "Saving"]
    total = plan.costs["expected"].abs().max()
    costs = [["", "Expected", "Standard deviation"]] + [
        [name, *(figure(value, total) for value in values)]
        for name, values in zip(names, plan.costs.to_numpy(), strict=True)
    ]
    is_late = plan.delivery_month != plan.month
    key = (
        f"Price is the forecast for {'ordering' if is_late else 'buying'} just in time. Gain is "
        "what a unit bought today is\nexpected to save, after holding it. At a risk of 0, "
        "a month is bought ahead only if the\ngain beats the margin up to that month. Covered "
        "counts this order, stock and open orders."
    )
    return "\n\n".join(
        [
            "\n".join(textwrap.fill(text, 96) for text in [*order_sentences(plan), *plan.reasons]),
            aligned(months),
            key,
            f"The order if the price were different:\n{aligned(quotes)}",
            f"Cost to {plan.schedule.index[-1]}:\n{aligned(costs)}",
        ]
    )


def summary_rows(result: Backtest) -> Rows:
    """Return a back-test's table, heading first."""
    summary = result.summary
    findings = {"unclear": "not distinct from zero", "too short": "too short to tell"}
    heading = ["Policy", "Cost", "Saving", "95% interval", "Worst year", "Peak stock", "Finding"]
    rows = []
    for row in summary.itertuples():
        figures = [
            f"{row.saving:z.2f}%",
            "" if math.isnan(row.low) else f"{row.low:z.2f} to {row.high:z.2f}",
            f"{row.worst_year_saving:z.1f}% ({row.worst_year})",
        ]
        fixed = {"no_forward": "the baseline", FORESIGHT: "the bound"}
        rows.append(
            [
                row.Index,
                figure(row.cost, summary["cost"].max()),
                *(["", "", ""] if row.Index == "no_forward" else figures),
                figure(row.peak_stock, summary["peak_stock"].max(), 3),
                fixed.get(row.Index) or findings.get(row.finding, row.finding),
            ]
        )
    return [heading, *rows]
