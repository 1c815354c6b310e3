"""Notices in a few words for a row, and whole for a list of their own."""

import textwrap
from collections.abc import Sequence

from forwardbuy.buying.answers import ItemResult

BUDGET_CUT = "The budget cuts this order"
_LONGEST = 28  # characters
# A phrase of a notice, and what stands for it. A row shows the first of these that it has.
_LABELS = {
    BUDGET_CUT: "Cut by the budget",
    "Stock falls below the safety stock": "Low stock before delivery",
    "will spoil before": "Some stock will spoil",
    "exceed the storage limit": "Over the storage limit",
    "supply cannot keep up": "Supply cannot keep up",
    "No --on-hand was given": "Stock taken as 0",
    "there is no forecast of the market": "Too few prices to forecast",
    "already cover all demand": "Demand is already covered",
    "is taken as met": "Past demand taken as met",
    "Demand is given only to": "Demand ends early",
    "The horizon is what limits": "Limited by the horizon",
    ", the order would be": "Changed by your terms",
    "Prices have run far and fast": "Prices have run fast",
    "has not changed for a year": "Price flat for a year",
    "Prices before ": "Older prices not used",
    "average stands for today's price": "Price is a month's average",
}


def short_notice(result: ItemResult) -> str:
    """Return a few words on an item's chief notice, and how many more it has."""
    if result.error:
        return "Failed"
    if not result.notices:
        return ""
    labels = (
        label for phrase, label in _LABELS.items() if any(phrase in text for text in result.notices)
    )
    short = next(labels, textwrap.shorten(result.notices[0], _LONGEST, placeholder="..."))
    others = len(result.notices) - 1
    return f"{short} (+{others})" if others else short


def items_by_notice(results: Sequence[ItemResult]) -> dict[str, list[str]]:
    """Return each whole notice once, with the items that have it."""
    items: dict[str, list[str]] = {}
    for result in results:
        for notice in [] if result.error else result.notices:
            items.setdefault(notice, []).append(result.item)
    return items
