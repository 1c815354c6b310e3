"""The files of `plan --out`: a workbook, a page, or a CSV of the orders."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from forwardbuy.atomic import write_atomically
from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.explaining.rounding import figure
from forwardbuy.buying.writing import plan_tables, plan_words
from forwardbuy.buying.writing.purchase_list import order_rows, orders_table
from forwardbuy.buying.writing.workbook import Sheet, write_workbook
from forwardbuy.errors import ForwardbuyError
from forwardbuy.tables import table_text

# Control characters, what XML cannot hold, and overrides of the writing direction. Unlike
# `printable`, this keeps the spaces and joiners that are part of a name's spelling.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def _text(text: str) -> str:
    return _UNSAFE.sub(" ", text).strip()


def _cleaned(result: ItemResult) -> ItemResult:
    return replace(
        result,
        item=_text(result.item),
        series=_text(result.series),
        inputs={
            _text(name): _text(value) if isinstance(value, str) else value
            for name, value in result.inputs.items()
        },
        notices=list(map(_text, result.notices)),
        error=_text(result.error),
    )


def _formats(sizes: Iterable[float], digits: int) -> list[str]:
    """Return a number format for each size, with `digits` digits and at least two decimals."""
    decimals = (len(figure(size, digits=digits).partition(".")[2]) for size in sizes)
    return ["#,##0." + "0" * max(count, 2) for count in decimals]


def _amount_formats(amounts: pd.Series) -> str | list[str]:
    rounded = amounts.round(9)
    return "#,##0" if (rounded.dropna() % 1 == 0).all() else _formats(rounded, 3)


def _orders(results: list[ItemResult], notes: list[str]) -> Sheet:
    table, has_total = orders_table(results), len(results) > 1
    table["needed"] = [result.plan.shortfall if result.plan else math.nan for result in results]
    failed = [bool(result.error) for result in results]
    table.loc[failed, "notice"] = "Not planned: " + table["notice"][failed]
    keys = [plan_words.ORDERS_KEY]
    if has_total:
        keys.insert(0, plan_words.ONE_CURRENCY)
        total = {"item": order_rows(table)[-1][0], **table[["cash", "expected_saving"]].sum()}
        table = pd.DataFrame([*table.to_dict("records"), total])
    table.columns = [name.replace("_", " ").capitalize() for name in table]
    money = "#,##0.00"
    return Sheet(
        table.rename(columns={"Delivery month": "Delivery", "Needed": "Needed now"}),
        {
            "Order": _amount_formats(table["Order"]),
            "Needed now": _amount_formats(table["Needed"]),
            "Price": _formats(table["Price"], 4),
            "Cash": money,
            "Months covered": "0.0",
            "Expected saving": money,
        },
        [*keys, *notes],
        has_total,
        frozen=1,
    )


def _reasons(results: list[ItemResult]) -> Sheet:
    def reason(result: ItemResult) -> str:
        if result.plan is None:
            return f"Not planned: {result.error}"
        later_orders = plan_words.later_orders_sentence(result.plan)
        return _text(" ".join([*plan_words.plan_sentences(result.plan), later_orders]))

    rows = [(result.item, reason(result)) for result in results]
    return Sheet(pd.DataFrame(rows, columns=["Item", "Reasons"]))


def _months(results: list[ItemResult]) -> Sheet:
    rows, prices = [], []
    for result in results:
        if result.plan:
            months = plan_tables.schedule_months(result.plan)
            columns = plan_tables.schedule_columns(result.plan).values()
            rows += [(result.item, *row) for row in zip(months, *columns, strict=True)]
            prices += [result.plan.price] * len(months)
    headings = list(plan_tables.SCHEDULE_HEADINGS.values())
    table = pd.DataFrame(rows, columns=["Item", "Month", *headings])
    amounts = {name: _amount_formats(table[name]) for name in plan_tables.SCHEDULE_AMOUNTS}
    formats = dict.fromkeys(headings, _formats(prices, 4)) | amounts
    return Sheet(table, formats, [plan_words.MONTHS_KEY], frozen=1)


def _inputs(results: list[ItemResult]) -> Sheet:
    table = pd.DataFrame(
        [{"Item": result.item, "Series": result.series, **result.inputs} for result in results]
    )

    def number(value: object) -> str:  # Inputs are shown unrounded.
        is_whole = isinstance(value, int | float) and math.isfinite(value) and value % 1 == 0
        return "#,##0" if is_whole else "General"

    return Sheet(table, {name: list(map(number, table[name])) for name in table}, frozen=1)


def write_plans(results: list[ItemResult], path: str, source: str, notices: list[str]) -> None:
    """Write the plans in the format that `path` ends in. `notices` are common to all items."""
    results, source = list(map(_cleaned, results)), _text(source)
    notices, suffix = list(map(_text, notices)), Path(path).suffix.lower()
    if suffix == ".xlsx":
        notes = [*(f"Notice: {notice}" for notice in notices), plan_words.origin(source)]
        sheets = {
            "Orders": _orders(results, notes),
            "Reasons": _reasons(results),
            "Months": _months(results),
            "Inputs": _inputs(results),
        }
        names = min(max(24, *(len(result.item) + 4 for result in results)), 36)
        series = min(max(9, *(len(result.series) + 3 for result in results)), 24)
        widths = {"Item": names, "Series": series, "Notice": 40, "Reasons": 100}
        write_workbook(sheets, path, widths=widths)
    elif suffix in (".html", ".htm"):
        from forwardbuy.buying.writing.plan_page import plan_page

        write_atomically(path, plan_page(results, source, notices).encode())
    elif suffix == ".csv":
        text = table_text(orders_table(results))
        # Without the mark, Excel garbles whatever is not ASCII.
        write_atomically(path, text.encode("utf-8" if text.isascii() else "utf-8-sig"))
    else:
        raise ForwardbuyError(f"Cannot tell the format of {path}. End it in .xlsx, .html or .csv.")
