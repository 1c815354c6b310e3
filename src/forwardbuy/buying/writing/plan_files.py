"""The files of `plan --out`: a workbook, a page, or a CSV of the orders."""

import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.writing.budget_account import budget_columns
from forwardbuy.buying.writing.plan_sheets import column_widths, plan_sheets
from forwardbuy.buying.writing.purchase_list import orders_table
from forwardbuy.buying.writing.workbook import write_workbook
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import table_text
from forwardbuy.files.integrity import write_atomically

if TYPE_CHECKING:
    from forwardbuy.buying.budgeting import Budget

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
        details={name: _text(value) for name, value in result.details.items()},
    )


def plans_table(results: list[ItemResult], budget: "Budget | None") -> pd.DataFrame:
    """Return the CSV's table: the orders, with the budget's columns if there is one."""
    table = orders_table(results)
    return table.join(budget_columns(budget, results)) if budget else table


def write_plans(
    results: list[ItemResult],
    path: str,
    source: str,
    notices: list[str],
    budget: "Budget | None" = None,
) -> None:
    """Write the plans in the format that `path` ends in. `notices` are common to all items."""
    results, source = list(map(_cleaned, results)), _text(source)
    notices, suffix = list(map(_text, notices)), Path(path).suffix.lower()
    if budget:
        budget = replace(budget, cuts=budget.cuts.assign(item=budget.cuts["item"].map(_text)))
    if suffix == ".xlsx":
        sheets = plan_sheets(results, source, notices, budget)
        write_workbook(sheets, path, widths=column_widths(results))
    elif suffix in (".html", ".htm"):
        from forwardbuy.buying.writing.plan_page import plan_page

        write_atomically(path, plan_page(results, source, notices, budget).encode())
    elif suffix == ".csv":
        text = table_text(plans_table(results, budget))
        # Without the mark, Excel garbles whatever is not ASCII.
        write_atomically(path, text.encode("utf-8" if text.isascii() else "utf-8-sig"))
    else:
        raise ForwardbuyError(f"Cannot tell the format of {path}. End it in .xlsx, .html or .csv.")
