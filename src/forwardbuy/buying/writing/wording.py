"""One plan or back-test in sentences and tables, for the terminal, a page or a workbook."""

import math
import textwrap
from collections.abc import Collection

from forwardbuy import __version__
from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.planning import Plan
from forwardbuy.model.names import BASELINE, FORESIGHT

Rows = list[list[str]]

WIDTH = 96  # characters
LONGEST_NAME = 200  # characters; names of parts often differ only at the end, so they stay whole
_ROUNDING = 1e-9  # as a share of the plan's amounts

SCHEDULE_HEADINGS = {
    "demand": "Demand",
    "forecast": "Price",
    "low": "90% low",
    "high": "90% high",
    "holding_cost": "Holding",
    "gain": "Gain",
    "margin": "Margin",
    "covered": "Covered",
    "planned_order": "Planned",
}
# The schedule's other columns are money for one unit.
SCHEDULE_AMOUNTS = ("Demand", "Covered", "Planned")

# The explanations that stand below the tables.
SAVING_KEY = (
    "The baseline is the best plan on your terms at an unchanging price. The saving compares "
    "today's order with the baseline's, each followed by the best later orders. It is a forecast, "
    "and the outcome may be a loss."
)
ORDERS_KEY = (
    "Cash is the order times its price, after any break, plus any charge. Months covered count "
    f"this order, stock and open orders, from delivery to the end of the horizon. {SAVING_KEY}"
)
CHANCE_KEY = (
    "Chance of loss is how often such an order ends up dearer than the baseline's. It is blank "
    "where the two are the same."
)
BALANCE_KEY = (
    "Open orders and Demand run up to the month of delivery. Needed now is that demand and any "
    "safety stock, less the stock and the open orders, plus whatever will spoil."
)
CASH_KEY = (
    "The cash for each month's orders, as planned today at forecast prices. An item counts up to "
    "the end of its horizon or of its demand."
)
NEEDS_KEY = "Least allowed is the order that meets the need with the least cash, on your terms."
TOTALS_KEY = "Each total is in one currency. Rows that name none are taken to share one."
MONTHS_KEY = (
    "Price is the forecast for ordering just in time, before any break. Gain is what a unit bought "
    "today is expected to save, after holding it. At a risk of 0 and without lots, a month is "
    "bought ahead only if the gain beats the margin up to that month. Covered counts this order, "
    "stock and open orders. Planned is the order, today's or a later one, that arrives in the "
    "month."
)
QUOTES_KEY = "The order if only your quote were different, and if the whole market's price were."
BACKTEST_CAVEAT = (
    "Savings are percentages of the baseline's cost. It buys as needed, in the lots that are "
    "cheapest on your terms at an unchanging price. The interval comes from this one history, and "
    "allows for lucky months and for runs of them. Perfect foresight knows the coming prices, so "
    "nobody can follow it. If orders are priced at monthly averages, at which you cannot deal, "
    "expect less than is shown."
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


def amount_scale(plan: Plan) -> float:
    """Return the amount that sets the decimals of all of a plan's amounts."""
    return float(max(plan.schedule["demand"].max(), plan.order))


def schedule_columns(plan: Plan) -> dict[str, list[float]]:
    """Return the schedule's unrounded columns by heading."""
    return {heading: plan.schedule[name].tolist() for name, heading in SCHEDULE_HEADINGS.items()}


def schedule_months(plan: Plan) -> list[str]:
    """Return the month of each of the schedule's rows."""
    return [str(month) for month in plan.schedule.index]


def schedule_rows(plan: Plan) -> Rows:
    """Return the schedule in rounded figures, heading first, with the interval in one column."""
    scale, columns = amount_scale(plan), {"Month": schedule_months(plan)}
    for heading, values in schedule_columns(plan).items():
        if heading in SCHEDULE_AMOUNTS:
            columns[heading] = [quantity(value, scale) for value in values]
        else:
            columns[heading] = [figure(value, plan.price, 4) for value in values]
        if heading == "90% high":
            bounds = zip(columns.pop("90% low"), columns.pop(heading), strict=True)
            intervals = [f"{low} to {high}" if low else "" for low, high in bounds]
            columns["90% interval"] = ["today", *intervals[1:]]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def sensitivity_rows(plan: Plan) -> Rows:
    """Return the order at other prices, heading first."""
    scale, rows = amount_scale(plan), [["Change", "Price", "Only your quote", "The whole market"]]
    for change, price, *orders in plan.sensitivity.itertuples():
        label = f"{change:+.0%}" if change else "today"
        amounts = [quantity(order, scale) for order in orders]
        rows.append([label, figure(price, plan.price, 4), *amounts])
    return rows


def cost_rows(plan: Plan) -> Rows:
    """Return the costs of this order and of the baseline's, and the saving, heading first."""
    scale, largest = amount_scale(plan), plan.costs["expected"].abs().max()
    labels = {
        "plan": f"This order of {quantity(plan.order, scale)}",
        "as_needed": f"The baseline's order of {quantity(plan.baseline, scale)}",
        "saving": "Saving",
    }
    rows = [["", "Expected", "Standard deviation"]]
    for name, *values in plan.costs.itertuples():
        rows.append([labels[name], *(figure(value, largest) for value in values)])
    return rows


def origin(source: str) -> str:
    """Say where the figures come from."""
    return (
        f"Prices: {source}. Money and units are those of your files. "
        f"Made by forwardbuy {__version__}."
    )


def _difference(plan: Plan, amount: float, other: float) -> float:
    """Return `amount - other`, or 0 if that is only rounding."""
    return amount - other if abs(amount - other) > _ROUNDING * amount_scale(plan) else 0.0


def _effect(change: float, scale: float) -> str:
    if not change:
        return "adds nothing"
    return f"{'adds' if change > 0 else 'trims'} {quantity(abs(change), scale)}"


def _parts_of_order(plan: Plan) -> str:
    """Split the order into what the month lacks, and what the terms, forecast and budget do."""
    scale = amount_scale(plan)
    uncut = plan.order if plan.order_without_budget is None else plan.order_without_budget
    by_terms = _difference(plan, plan.baseline, plan.shortfall)
    by_forecast = _difference(plan, uncut, plan.baseline)
    by_budget = _difference(plan, plan.order, uncut)
    needed = f"{quantity(plan.shortfall, scale)} is needed now"
    if by_terms:
        parts = (
            f"{needed}. Your terms add {quantity(by_terms, scale)} at an unchanging price, and the "
            f"forecast {_effect(by_forecast, scale)}"
        )
    elif by_forecast:
        verb = "would be" if by_budget else "is"
        parts = f"{needed}, and {quantity(abs(by_forecast), scale)} {verb} bought ahead"
    else:
        parts = "Nothing is bought ahead"
    return f"{parts}. The budget {_effect(by_budget, scale)}" if by_budget else parts


def order_sentences(plan: Plan) -> list[str]:
    """Return the order in one sentence, and then what it is made of."""
    order = f"Order {quantity(plan.order)} in {plan.month} at {figure(plan.price, digits=4)}"
    if plan.delivery_month != plan.month:
        order += f", for delivery in {plan.delivery_month}"
    return [f"{order}.", f"{_parts_of_order(plan)} (policy: {plan.policy_label or plan.policy})."]


def later_orders_sentence(plan: Plan) -> str:
    """List every planned order after today's, by the month in which it is placed."""
    if plan.later_orders.empty:
        return f"No later order is planned to {plan.costed_until}."
    scale = amount_scale(plan)
    orders = (f"{quantity(size, scale)} in {month}" for month, size in plan.later_orders.items())
    return f"Later orders to place, as planned today: {', '.join(orders)}."


def _saving_sentence(plan: Plan) -> str:
    (cost, _), (baseline_cost, _), (saving, deviation) = plan.costs.to_numpy()
    baseline_order = quantity(plan.baseline, amount_scale(plan))
    sentence = (
        f"The expected cost to {plan.costed_until} is {figure(cost, baseline_cost)}, against "
        f"{figure(baseline_cost)} with the baseline's order of "
        f"{baseline_order}: a saving of {figure(saving, baseline_cost)}"
    )
    if spread := figure(deviation, baseline_cost):
        sentence += f", with a standard deviation of {spread}"
    return f"{sentence}."


def chance_in_ten(plan: Plan) -> str:
    """Give the chance of a loss, never as a certainty. The baseline's own order has none."""
    if not _difference(plan, plan.order, plan.baseline):
        return ""
    if plan.chance_of_loss is None:
        return "unknown"
    tenths = round(10 * plan.chance_of_loss)
    return {0: "under 1 in 10", 10: "over 9 in 10"}.get(tenths, f"about {tenths} in 10")


def chance_sentences(plan: Plan) -> list[str]:
    """Return the sentence on the chance of a loss, if there is one to tell."""
    chance = chance_in_ten(plan)
    if not chance or plan.chance_of_loss is None:
        return []
    other = "buying as needed"
    if _difference(plan, plan.baseline, plan.shortfall):
        other = f"the baseline's order of {quantity(plan.baseline, amount_scale(plan))}"
    return [f"The chance is {chance} that this order ends up dearer than {other}."]


def plan_sentences(plan: Plan) -> list[str]:
    """Return the order in one sentence, and then the saving and the reasons."""
    sentences = order_sentences(plan)
    if _difference(plan, plan.order, plan.baseline):
        sentences.append(_saving_sentence(plan))
    return [*sentences, *chance_sentences(plan), *plan.reasons]


def aligned(rows: Rows, left: Collection[str] = ()) -> str:
    """Lay out a table: the first column and those headed as in `left` to the left, others right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = ["<", *("<" if heading in left else ">" for heading in rows[0][1:])]
    layouts = [f"{side}{width or ''}" for side, width in zip(sides, widths, strict=True)]
    return "\n".join("  ".join(map(format, row, layouts)).rstrip(" ") for row in rows)


def wrapped(*paragraphs: str) -> str:
    """Break each paragraph into lines that fit a terminal."""
    return "\n".join(textwrap.fill(paragraph, WIDTH) for paragraph in paragraphs)


def plan_text(plan: Plan) -> str:
    """Return the order first, and then the reasons."""
    blocks = [
        wrapped(*order_sentences(plan), *chance_sentences(plan), *plan.reasons),
        aligned(schedule_rows(plan)),
        wrapped(MONTHS_KEY),
        wrapped(later_orders_sentence(plan)),
        f"The order if the price were different:\n{aligned(sensitivity_rows(plan))}",
        f"Cost to {plan.costed_until}:\n{aligned(cost_rows(plan))}",
        wrapped(SAVING_KEY),
    ]
    return "\n\n".join(blocks)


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
        roles = {BASELINE: "the baseline", FORESIGHT: "the bound"}
        rows.append(
            [
                row.Index,
                figure(row.cost, summary["cost"].max()),
                *(["", "", ""] if row.Index == BASELINE else figures),
                figure(row.peak_stock, summary["peak_stock"].max(), 3),
                roles.get(row.Index) or findings.get(row.finding, row.finding),
            ]
        )
    return [heading, *rows]


def backtest_text(result: Backtest) -> str:
    """Return the verdict, every policy's record, and the caveat."""
    blocks = [wrapped(result.verdict), aligned(summary_rows(result)), wrapped(BACKTEST_CAVEAT)]
    return "\n\n".join(blocks)
