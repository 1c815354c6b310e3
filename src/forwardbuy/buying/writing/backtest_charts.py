"""The four charts of a back-test's page."""

import io
from typing import Any

import pandas as pd
from matplotlib.dates import MONTHLY, AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from forwardbuy.model.names import BASELINE, FORESIGHT
from forwardbuy.style import legend_below, policy_styles

CHARTS = {
    "price": "Price",
    "order": "Orders",
    "stock": "Stock at the month's end",
    "saving": "Cumulative saving against the baseline",
}


def chart_styles(ledger: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """Return each charted policy's style. Perfect foresight is left out, as it dwarfs the rest."""
    return policy_styles(name for name in ledger["policy"].unique() if name != FORESIGHT)


def backtest_chart(ledger: pd.DataFrame, policy: str, column: str, width: float) -> bytes:
    """Return one chart as SVG, `width` inches wide."""
    rows = dict(tuple(ledger.groupby("policy", sort=False)))
    styles = chart_styles(ledger)
    colour, label = styles[policy]["color"], styles[policy]["label"]
    columns = 4 if width > 5 else 2
    if column == "price" and width <= 5:
        columns = 1  # Its label is too long to share a narrow line.
    height = 2.7 + 0.2 * max(len(styles) - 4, 0) / columns if column == "saving" else 1.9
    figure = Figure(figsize=(width, height), layout="constrained")
    axes = figure.subplots()
    chosen, as_needed = rows[policy], rows[BASELINE]
    baseline: dict[str, Any] = styles[BASELINE] | {"marker": "", "lw": 0.8}
    dates = chosen["month"].dt.to_timestamp().to_numpy()
    if column == "price":
        orders_more = (chosen["order"].to_numpy() - as_needed["order"].to_numpy()) > 1e-9 * chosen[
            "order"
        ].max()
        axes.plot(dates, chosen["price"], color="black", lw=0.8, label="Price")
        axes.plot(
            dates[orders_more],
            chosen["price"][orders_more],
            "o",
            color=colour,
            ms=3,
            label=f"{label} ordered more than the baseline",
        )
    elif column == "saving":
        for name in [name for name in styles if name != BASELINE]:
            [line] = axes.plot(dates, rows[name]["saving"].cumsum(), **styles[name])
            line.set(marker="", linewidth=2 if name == policy else 0.9)
        axes.axhline(0, **baseline)
    else:
        if policy != BASELINE:
            axes.fill_between(dates, chosen[column], step="mid", color=colour, lw=0.4, label=label)
        axes.step(dates, as_needed[column], where="mid", **baseline)
        axes.set_ylim(bottom=0)
    axes.set_ylabel({"price": "Money per unit", "saving": "Money"}.get(column, "Units"))
    axes.xaxis.set_major_locator(ticks := AutoDateLocator(minticks=3, maxticks=int(width * 1.7)))
    ticks.intervald[MONTHLY].append(12)  # A narrow chart of two or three years needs it.
    axes.xaxis.set_major_formatter(ConciseDateFormatter(ticks, show_offset=False))
    axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.grid(axis="y")
    legend_below(figure, axes, columns)
    figure.savefig(stream := io.BytesIO(), format="svg", metadata={"Date": None})
    return stream.getvalue()
