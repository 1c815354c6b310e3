"""The sheets that a buyer sends: each supplier's orders, with no forecast and no saving."""

import math
import re
from collections.abc import Iterable

import pandas as pd

from forwardbuy.buying.writing.purchase_list import past_deliveries
from forwardbuy.buying.writing.wording import figure
from forwardbuy.buying.writing.workbook import MONEY, Sheet

_HEADINGS = ["Item", "Description", "Quantity", "Unit", "Price", "Amount", "Currency", "Delivery"]
_PAST_DELIVERY = "This month of delivery is past. Agree a new one."
_ESTIMATE = "The price is an estimate, from an index."

# What Excel allows in a sheet's name.
_LONGEST_NAME = 31  # UTF-16 units, so that an emoji counts twice
_FORBIDDEN = re.compile(r"[\[\]:*?/\\]")


def _shortened(text: str, length: int) -> str:
    start = text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore")
    return start.strip("' ")


def _without_case(name: str) -> str:
    return name.upper().casefold()


def sheet_names(suppliers: Iterable[str], reserved: Iterable[str]) -> dict[str, str]:
    """Return a distinct name for each supplier. Excel keeps History for itself."""
    taken, names = set(map(_without_case, [*reserved, "History"])), {}
    for supplier in suppliers:
        stem = " ".join(_FORBIDDEN.sub(" ", supplier).split()).strip("' ") or "Supplier"
        name, number = _shortened(stem, _LONGEST_NAME), 1
        while _without_case(name) in taken:
            number += 1
            ending = f" ({number})"
            name = _shortened(stem, _LONGEST_NAME - len(ending)) + ending
        taken.add(_without_case(name))
        names[supplier] = name
    return names


def _exact_format(value: float, fewest_decimals: int) -> str:
    """Show enough decimals for the supplier to multiply the quantity by the price."""
    decimals = figure(value, digits=8).partition(".")[2].rstrip("0")
    return ("#,##0." + "0" * max(len(decimals), fewest_decimals)).rstrip(".")


def _rounded(price: float) -> float:
    """Round to cents, or to four digits if that is finer."""
    return round(price, max(2, 3 - math.floor(math.log10(price))))


def _order_date(month: str) -> str:
    """Return today, or the first day of the order's month if that is still to come."""
    return f"{max(pd.Timestamp.now(), pd.Period(month).start_time):%Y-%m-%d}"


def _lines(orders: pd.DataFrame) -> pd.DataFrame:
    """Return a line for each order and each charge, in whole cents so that the lines add up."""
    lines = []
    for row, is_past in zip(orders.itertuples(), past_deliveries(orders), strict=True):
        price = _rounded(row.price) if row.is_estimate else row.price
        notes = [_ESTIMATE] * row.is_estimate + [_PAST_DELIVERY] * is_past
        lines.append(
            {
                "Item": row.item,
                "Description": row.description,
                "Quantity": row.order,
                "Unit": row.unit,
                "Price": price,
                "Amount": round(row.order * price, 2),
                "Currency": row.currency,
                "Delivery": row.delivery_month,
                "Order date": _order_date(row.month),
                "Note": " ".join(notes),
            }
        )
        if charge := round(row.cash - row.order * row.price, 2):
            lines.append(
                {
                    "Item": "Order charge",
                    "Description": f"For {row.item}",
                    "Amount": charge,
                    "Currency": row.currency,
                }
            )
    has_notes = any(line.get("Note") for line in lines)
    return pd.DataFrame(lines, columns=[*_HEADINGS, "Order date", *["Note"] * has_notes])


def _sheet(supplier: str, orders: pd.DataFrame) -> Sheet:
    title = f"Order to {supplier}"
    if failed := orders.loc[orders["order"].isna(), "item"].tolist():
        title = f"INCOMPLETE, lacking {', '.join(failed)}. {title}"
    lines = _lines(orders[orders["order"] > 0])
    totals = lines.groupby("Currency", sort=False)["Amount"].sum().round(2).reset_index()
    table = pd.concat([lines, totals.assign(Item="Total")], ignore_index=True)
    formats = {
        "Quantity": [_exact_format(value, 0) for value in table["Quantity"]],
        "Price": [_exact_format(value, 2) for value in table["Price"]],
        "Amount": [MONEY] * len(table),
    }
    return Sheet(table, formats, total_rows=len(totals), title=title)


def supplier_sheets(orders: pd.DataFrame, reserved: Iterable[str]) -> dict[str, Sheet]:
    """Return a sheet for each named supplier with something to order in an `orders_table`.

    The table also says of each price whether it `is_estimate`.
    """
    placed = orders[(orders["order"] > 0) & (orders["supplier"] != "")]
    names = sheet_names(sorted(placed["supplier"].unique(), key=str.casefold), reserved)
    return {
        name: _sheet(supplier, orders[orders["supplier"] == supplier])
        for supplier, name in names.items()
    }
