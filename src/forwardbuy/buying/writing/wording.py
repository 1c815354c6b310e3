"""Plans and back-tests as text for the terminal. A back-test's page shares its table."""

import math
import textwrap
from collections.abc import Collection

from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.explaining.rounding import Rows, figure
from forwardbuy.buying.planning import Plan
from forwardbuy.buying.writing import plan_tables, plan_words
from forwardbuy.model.names import BASELINE, FORESIGHT

__all__ = ["BACKTEST_CAVEAT", "WIDTH", "Rows", "aligned", "plan_text", "summary_rows", "wrapped"]

BACKTEST_CAVEAT = (
    "Savings are percentages of the baseline's cost. It buys as needed, in the lots that are "
    "cheapest on your terms at an unchanging price. The interval comes from this one history, and "
    "allows for lucky months and for runs of them. Perfect foresight knows the coming prices, so "
    "nobody can follow it. If orders are priced at monthly averages, at which you cannot deal, "
    "expect less than is shown."
)
WIDTH = 96  # characters
LONGEST_NAME = 200  # characters; names of parts often differ only at the end, so they stay whole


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
        wrapped(
            *plan_words.order_sentences(plan), *plan_words.chance_sentences(plan), *plan.reasons
        ),
        aligned(plan_tables.schedule_rows(plan)),
        wrapped(plan_words.MONTHS_KEY),
        wrapped(plan_words.later_orders_sentence(plan)),
        f"The order if the price were different:\n{aligned(plan_tables.sensitivity_rows(plan))}",
        f"Cost to {plan.costed_until}:\n{aligned(plan_tables.cost_rows(plan))}",
        wrapped(plan_words.SAVING_KEY),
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
