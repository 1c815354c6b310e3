"""A list's money added up by supplier and by currency. Different currencies are never added."""

import pandas as pd

_SUMS = ["orders", "failed", "cash", "expected_saving"]


def _sums(orders: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    counted = orders.assign(orders=orders["order"] > 0, failed=orders["order"].isna())
    return counted.groupby(keys, sort=False)[_SUMS].sum().reset_index()


def supplier_totals(orders: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each supplier and currency of an `orders_table`."""
    totals = _sums(orders, ["supplier", "currency"])
    return totals.sort_values("supplier", key=lambda names: names.str.casefold(), kind="stable")


def total_label(word: str, failed: int) -> str:
    """Name a total, and say how many items it lacks."""
    return f"{word}, without {failed} failed" if failed else word


def total_lines(orders: pd.DataFrame) -> pd.DataFrame:
    """Return the lines below the orders: any suppliers' subtotals, and each currency's total."""
    parts = {"Total": _sums(orders, ["currency"]).assign(supplier="")}
    if orders["supplier"].any():
        subtotals = supplier_totals(orders).replace({"supplier": {"": "No supplier"}})
        parts = {"Subtotal": subtotals} | parts
    lines = pd.concat(
        part.assign(item=[total_label(word, failed) for failed in part["failed"]])
        for word, part in parts.items()
    )
    return lines[["item", "supplier", "currency", "cash", "expected_saving"]]
