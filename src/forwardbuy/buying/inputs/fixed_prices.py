"""The items of a list that have a fixed price, and follow no series."""

from dataclasses import replace
from typing import Any

import pandas as pd

from forwardbuy.buying.inputs.item_list import Item
from forwardbuy.buying.notices import Notice, NoticeKind
from forwardbuy.buying.options import AVERAGE, OptionError
from forwardbuy.model.names import BASELINE

# The options that are about a series, with the values at which they play no part.
_WITHOUT_SERIES = {
    "series": None,
    "price": None,
    "forecast": None,
    "price_factor": None,
    "premium": 0.0,
    "pricing": AVERAGE,
    "order_day": None,
    "deflator": None,
}
_CONTRADICTIONS = ("series", "price", "forecast", "price_factor", "premium")


def with_fixed_price(item: Item, has_default_series: bool) -> Item:
    """Take a row's Price as fixed, if there is no series of which it could be today's price."""
    options = dict(item.options)
    if has_default_series or "price" not in options or options.keys() & {"series", "fixed_price"}:
        return item
    options["fixed_price"] = options.pop("price")
    return replace(item, options=options)


def fixed_options(item: Item, month: str | pd.Period) -> dict[str, Any]:
    """Return the options that replace the command's for such an item.

    It is bought as needed, unless its own row has a quote or an announced change.
    """
    row = item.options
    if contradicting := [name for name in _CONTRADICTIONS if row.get(name)]:
        error = OptionError("An item with a fixed price follows no series. Empty one of the cells.")
        error.options = ("fixed_price", *contradicting)
        raise error
    deal = {"quote": row.get("quote"), "price_changes": row.get("price_changes", ())}
    policy = {} if any(deal.values()) else {"policy": BASELINE}
    own = {"fixed_price": row["fixed_price"], "month": row.get("month", month)}
    return _WITHOUT_SERIES | deal | policy | own


def fixed_notice(price: float) -> Notice:
    """Say that an item is planned without a series."""
    text = f"The item names no series, so its price is taken as fixed at {price:,.10g}."
    return Notice(NoticeKind.FIXED_PRICE, text)


def default_series_notices(items: list[Item]) -> list[Notice]:
    """Name the rows that have neither a series nor a fixed price, if others name a series."""
    if not any("series" in item.options for item in items):
        return []
    return [
        Notice(
            NoticeKind.DOUBTFUL_INPUT,
            f"Row {item.row} names no series, though others do; it takes the default one. If it "
            "follows none, give it a Fixed price.",
        )
        for item in items
        if not item.error and not item.options.keys() & {"series", "fixed_price"}
    ]
