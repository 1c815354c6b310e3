"""A back-test as one self-contained HTML page, with its charts."""

import base64
import inspect
import io
from collections.abc import Sequence
from typing import Any

import jinja2
import pandas as pd
from matplotlib.colors import to_hex
from matplotlib.dates import MONTHLY, AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from forwardbuy import __version__
from forwardbuy.buying.backtesting import Backtest
from forwardbuy.buying.options import AVERAGE, PREVIOUS, SPOT
from forwardbuy.buying.terms import TERMS, Terms, WholeMonths
from forwardbuy.buying.writing.wording import BACKTEST_CAVEAT, quantity, summary_rows
from forwardbuy.model.catalogue import OWN, Policy, as_policy, with_built_in
from forwardbuy.model.forecasts import Autoregression
from forwardbuy.model.names import BASELINE, BUILT_IN, FORESIGHT
from forwardbuy.model.recommended import shrinkage_forecast
from forwardbuy.style import house_style, labelled, legend_below, policy_styles, policy_title

CHARTS = {
    "price": "Price",
    "order": "Orders",
    "stock": "Stock at the month's end",
    "saving": "Cumulative saving against the baseline",
}
_BASELINE = (
    "Ignores the forecast. Each month it places the first order of the cheapest plan on your terms "
    "at an unchanging price, which without lots is only what the month lacks. Savings are measured "
    "against it."
)
_PRICINGS = {
    AVERAGE: "each month's average",
    SPOT: "spot, the last quote up to the order day",
    PREVIOUS: "previous-month, the average of the month before",
}
_DECISION_RULES = {
    "recommended": "Buys ahead only when the expected rise clears the holding cost and a margin "
    "for error.",
    "golabi": "Buys ahead when today's price beats the expected cost of waiting, which allows for "
    "the chance of a lower price on the way (Golabi's rule).",
    "original": "Weighs expected cost against risk, and keeps what it buys reserved for the month "
    "it was bought for (the original rule in Park, 2013).",
    "revised": "Weighs expected cost against risk, and shares out its stock afresh each month (the "
    "revised rule in Park, 2013).",
}


def chart_styles(ledger: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """Return each charted policy's style. Perfect foresight is left out, as it dwarfs the rest."""
    return policy_styles(name for name in ledger["policy"].unique() if name != FORESIGHT)


@house_style()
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
        extra = chosen["order"].to_numpy() - as_needed["order"].to_numpy()
        orders_more = extra > 1e-9 * chosen["order"].max()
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


def _named(part: object) -> str:
    """Name a function or a callable object, with the first line of its own docstring."""
    part = getattr(part, "__wrapped__", part)  # `load_policy` wraps it.
    name = getattr(part, "__name__", type(part).__name__)
    summary = inspect.cleandoc(part.__doc__ or "").partition("\n")[0].rstrip(".")
    if name == "<lambda>":
        return "a function with no name"
    # A partial's docstring is about partials, and not about the function.
    if summary and type(part).__module__ != "functools":
        return f"{name} ({summary})"
    return name


def foresight_words(terms: Terms) -> str:
    """Explain perfect foresight, which works differently with lots."""
    if terms.has_lots:
        how = (
            "and plans its lots on your terms, 48 months at a time. It is never dearer than a "
            "policy, though over a longer span a cheaper plan may exist"
        )
    else:
        how = "and buys ahead no further than the horizon"
    return f"Knows the coming prices, {how}. Nobody can follow it; it shows how much was at stake."


def policy_words(policy: Policy) -> str:
    """Explain a policy by its decision rule and its forecaster."""
    rule, model = policy.full_rule, policy.forecaster
    opening = "" if policy.name in BUILT_IN else "Your own policy. "
    if rule.name == BASELINE:
        return opening + _BASELINE
    if isinstance(model, Autoregression):
        source = f"the last {model.lags} prices, by a regression that is refitted each month"
    elif model is shrinkage_forecast:
        source = "recent changes, the gap to the recent level and the season"
    else:
        source = _named(model)
    function = policy.rule if rule.name == OWN else rule.waiting_prices
    how = _DECISION_RULES.get(rule.name) or f"Prices the choice to wait by {_named(function)}."
    return f"{opening}{how} Its forecast comes from {source}."


def settings_words(demand: pd.Series, on_hand: float, terms: Terms) -> dict[str, str]:
    """Return what the back-test assumed, by name."""
    least, most = quantity(demand.min()), quantity(demand.max())
    monthly = least if least == most else f"{least} to {most}"
    words = {
        "Demand": f"{monthly} a month, {quantity(demand.sum())} in all",
        "Opening stock": quantity(on_hand),
        "Holding cost": f"{100 * terms.holding_rate:g}% of the price a year"
        if terms.holding_cost is None
        else f"{quantity(terms.holding_cost)} a unit a month",
    }
    for name, term in TERMS.items():
        value = getattr(terms, name)
        is_unset = value is None or value == getattr(Terms, name) == 0
        if not is_unset and name not in ("holding_rate", "holding_cost"):
            words[term.words().capitalize()] = _term_value(name, terms)
    return words


def _term_value(name: str, terms: Terms) -> str:
    value = getattr(terms, name)
    if name == "price_breaks":
        return ", ".join(
            f"{abs(100 * change):g}% off from {quantity(size)}" for size, change in value.items()
        )
    if name == "order_cost":
        return f"{quantity(value)} an order"
    if issubclass(TERMS[name], WholeMonths):
        return "1 month" if value == 1 else f"{value} months"
    return quantity(value)


def pricing_words(result: Backtest) -> dict[str, str]:
    """Return what the orders paid and, if it plays a part, the day on which they were placed."""
    words = {"Pricing": _PRICINGS[result.pricing]}
    if result.order_day is not None:
        words["Order day"] = str(result.order_day)
    return words


def backtest_page(
    result: Backtest,
    name: str,
    terms: Terms,
    notices: Sequence[str],
    policy: Policy | str,
    on_hand: float,
) -> str:
    """Return the page. Each chart comes in two widths, so that a phone can read its labels."""

    def encoded(column: str, width: float) -> str:
        return base64.b64encode(
            backtest_chart(result.ledger, result.policy, column, width)
        ).decode()

    policies = with_built_in(as_policy(policy))
    words = {each.name: policy_words(each) for each in policies}
    demand = result.ledger["demand"][result.ledger["policy"] == BASELINE]
    template = jinja2.Environment(
        loader=jinja2.PackageLoader("forwardbuy.buying", "writing"), autoescape=True
    ).get_template("backtest_page.html")
    with labelled({each.name: each.label for each in policies if each.label}):
        return template.render(
            policy_title=policy_title,
            name=name,
            result=result,
            rows=summary_rows(result),
            charts=[
                (title, encoded(column, 6.5), encoded(column, 3.2))
                for column, title in CHARTS.items()
            ],
            settings=settings_words(demand, on_hand, terms) | pricing_words(result),
            policies=words | {FORESIGHT: foresight_words(terms)},
            colours={
                key: to_hex(style["color"]) for key, style in chart_styles(result.ledger).items()
            },
            notices=notices,
            caveat=BACKTEST_CAVEAT,
            version=__version__,
        )
