"""The sheets of a plan's workbook."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.explaining.rounding import figure
from forwardbuy.buying.writing import plan_tables, plan_words
from forwardbuy.buying.writing.budget_account import CUT_HEADINGS, budget_sentences
from forwardbuy.buying.writing.notices import items_by_notice, short_notice
from forwardbuy.buying.writing.purchase_list import WORD_HEADINGS, orders_table
from forwardbuy.buying.writing.subtotals import total_lines
from forwardbuy.buying.writing.supplier_sheets import supplier_sheets
from forwardbuy.buying.writing.workbook import MONEY, Sheet

if TYPE_CHECKING:
    from forwardbuy.buying.budgeting import Budget

_FEWEST_ON_A_PAGE = 20  # orders


def _formats(sizes: Iterable[float], digits: int) -> list[str]:
    """Return a number format for each size, with `digits` digits and at least two decimals."""
    decimals = (len(figure(size, digits=digits).partition(".")[2]) for size in sizes)
    return ["#,##0." + "0" * max(count, 2) for count in decimals]


def _amount_formats(amounts: pd.Series) -> str | list[str]:
    rounded = amounts.round(9)
    return "#,##0" if (rounded.dropna() % 1 == 0).all() else _formats(rounded, 3)


def _orders(results: list[ItemResult], notes: list[str], source: str) -> Sheet:
    table, plans = orders_table(results), [result.plan for result in results]
    table["needed"] = [plan.shortfall if plan else math.nan for plan in plans]
    table["notice"] = list(map(short_notice, results))
    table["chance_of_loss"] = [plan_words.chance_in_ten(plan) if plan else "" for plan in plans]
    empty = [name.lower() for name in WORD_HEADINGS if not table[name.lower()].any()]
    keys = [plan_words.ORDERS_KEY, plan_words.CHANCE_KEY]
    if len(results) > 1:
        keys[-1] += f" {plan_words.TOTALS_KEY}"
        table = pd.DataFrame([*table.to_dict("records"), *total_lines(table).to_dict("records")])
    table = table.drop(columns=["description", "notes", *empty])
    table.columns = [name.replace("_", " ").capitalize() for name in table]
    return Sheet(
        table.rename(columns={"Delivery month": "Delivery", "Needed": "Needed now"}),
        {
            "Order": _amount_formats(table["Order"]),
            "Needed now": _amount_formats(table["Needed"]),
            "Price": _formats(table["Price"], 4),
            "Cash": MONEY,
            "Months covered": "0.0",
            "Expected saving": MONEY,
        },
        [*notes, *keys, plan_words.origin(source)],
        total_rows=len(table) - len(results),
        frozen=1,
        most_pages=max(math.ceil(len(results) / _FEWEST_ON_A_PAGE), 2),
    )


def _reasons(results: list[ItemResult]) -> Sheet:
    def reason(result: ItemResult) -> str:
        if result.plan is None:
            return f"Not planned: {result.error}"
        later_orders = plan_words.later_orders_sentence(result.plan)
        return " ".join([*plan_words.plan_sentences(result.plan), later_orders])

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
    for name in ("description", "notes"):
        if any(texts := [result.details.get(name, "") for result in results]):
            table[name.capitalize()] = texts

    def number(value: object) -> str:  # Inputs are shown unrounded.
        is_whole = isinstance(value, int | float) and math.isfinite(value) and value % 1 == 0
        return "#,##0" if is_whole else "General"

    return Sheet(table, {name: list(map(number, table[name])) for name in table}, frozen=1)


def _notices(results: list[ItemResult], shared: list[str]) -> Sheet:
    rows = [(result.item, f"Not planned: {result.error}") for result in results if result.error]
    rows += [("The whole list", notice) for notice in shared]
    rows += [(", ".join(items), notice) for notice, items in items_by_notice(results).items()]
    table = pd.DataFrame(rows, columns=["Items", "Full notice"])
    return Sheet(table, notes=[] if rows else ["There are no notices."])


def _cuts(budget: "Budget", sentences: list[str]) -> Sheet:
    table = budget.cuts.set_axis(CUT_HEADINGS, axis="columns")
    amounts = {name: _amount_formats(table[name].astype(float)) for name in CUT_HEADINGS[1:3]}
    return Sheet(table, dict.fromkeys(CUT_HEADINGS[3:], MONEY) | amounts, sentences)


def plan_sheets(
    results: list[ItemResult], source: str, notices: list[str], budget: "Budget | None"
) -> dict[str, Sheet]:
    """Return our own sheets by name, and then the suppliers'."""
    sentences = budget_sentences(budget, results) if budget else []
    notes = [" ".join(sentences)] if budget else []
    if notices or any(map(short_notice, results)):
        for_all = f", with {len(notices)} for the whole list" if notices else ""
        notes.append(f"The Notices sheet has every notice in full{for_all}.")
    sheets = {
        "Orders": _orders(results, notes, source),
        "Reasons": _reasons(results),
        "Months": _months(results),
        "Inputs": _inputs(results),
        "Notices": _notices(results, notices),
    }
    if budget:
        sheets["Budget"] = _cuts(budget, sentences)
    return sheets | supplier_sheets(orders_table(results), [*sheets, "Budget"])


def column_widths(results: list[ItemResult]) -> dict[str, float]:
    """Return the widths of the columns whose text may wrap."""

    def fitted(texts: Iterable[str], least: int, most: int) -> int:
        return min(max(least, max(map(len, texts)) + 2), most)

    def details(name: str) -> list[str]:
        return [result.details.get(name, "") for result in results]

    return {
        "Item": fitted((result.item for result in results), 12, 24),
        "Series": fitted((result.series for result in results), 9, 16),
        "Supplier": fitted(details("supplier"), 15, 22),
        "Description": fitted(details("description"), 16, 36),
        "Notes": fitted(details("notes"), 10, 36),
        "Notice": 18,
        "Reasons": 95,
        "Items": 45,
        "Full notice": 80,
    }
