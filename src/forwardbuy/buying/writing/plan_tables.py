"""A plan's tables, which the terminal, the page and the workbook only lay out."""

from forwardbuy.buying.explaining.rounding import Rows, figure, quantity
from forwardbuy.buying.planning import Plan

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
