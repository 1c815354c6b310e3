"""The files of `plan --out`: a workbook and its sheets, a page, or a CSV of the orders."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from forwardbuy.buying.notices import Notice
from forwardbuy.buying.planning import Balance
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing import wording
from forwardbuy.buying.writing.attention import Entry, entries, exceptions
from forwardbuy.buying.writing.cash import (
    CUT_HEADINGS,
    budget_columns,
    budget_sentences,
    cash_key,
    cash_table,
    needs_table,
)
from forwardbuy.buying.writing.lines_sheet import lines_sheet
from forwardbuy.buying.writing.purchase_list import (
    LAST_COLUMNS,
    WORD_HEADINGS,
    orders_table,
    past_deliveries,
    total_lines,
)
from forwardbuy.buying.writing.supplier_sheets import supplier_sheets
from forwardbuy.buying.writing.wording import figure
from forwardbuy.buying.writing.workbook import MONEY, Sheet, write_workbook
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import table_text
from forwardbuy.files.integrity import write_atomically

if TYPE_CHECKING:
    from forwardbuy.buying.budget import Budget

# Control characters, what XML cannot hold, and overrides of the writing direction. Unlike
# `printable`, this keeps the spaces and joiners that are part of a name's spelling.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


_FEWEST_ON_A_PAGE = 20  # orders
_BALANCE = ("On hand", "Open orders", "Demand", "Safety stock")


def _formats(sizes: Iterable[float], digits: int) -> list[str]:
    """Return a number format for each size, with `digits` digits and at least two decimals."""
    decimals = (len(figure(size, digits=digits).partition(".")[2]) for size in sizes)
    return ["#,##0." + "0" * max(count, 2) for count in decimals]


def _amount_formats(amounts: pd.Series) -> str | list[str]:
    rounded = amounts.round(9)
    return "#,##0" if (rounded.dropna() % 1 == 0).all() else _formats(rounded, 3)


def _orders_sheet(results: list[ItemResult], notes: list[str], source: str) -> Sheet:
    table, plans = orders_table(results), [result.plan for result in results]
    table["needed"], table["notice"] = table["needed_now"], table["exception"]
    table["description"] = table.pop("description")  # Last, so that no other column moves.
    if months := sorted(set(table["delivery_month"][past_deliveries(table)])):
        notes = [f"Delivery in {', '.join(months)} is past. Agree a new month.", *notes]
    table["chance_of_loss"] = [wording.chance_in_ten(plan) if plan else "" for plan in plans]
    words = [name.lower() for name in (*WORD_HEADINGS, "Description")]
    empty = [name for name in words if not table[name].any()]
    balances = [result.balance or [math.nan] * len(Balance._fields) for result in results]
    table[list(Balance._fields)] = pd.DataFrame(balances, dtype=float)
    if not table["safety_stock"].any():
        empty.append("safety_stock")
    keys = [wording.ORDERS_KEY, wording.BALANCE_KEY, wording.CHANCE_KEY]
    if len(results) > 1:
        keys[-1] += f" {wording.TOTALS_KEY}"
        table = pd.DataFrame([*table.to_dict("records"), *total_lines(table).to_dict("records")])
    table = table.drop(columns=["notes", *LAST_COLUMNS, *empty])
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
            **{name: _amount_formats(table[name]) for name in _BALANCE if name in table},
        },
        [*notes, *keys, wording.origin(source)],
        total_rows=len(table) - len(results),
        frozen=1,
        most_pages=max(math.ceil(len(results) / _FEWEST_ON_A_PAGE), 2),
        has_filter=True,
    )


def _needs_sheet(results: list[ItemResult], notes: list[str], source: str) -> Sheet:
    table = needs_table(results)
    amounts = {name: _amount_formats(table[name]) for name in ("Needed now", "Least allowed")}
    notes = [*notes, wording.NEEDS_KEY, wording.origin(source)]
    return Sheet(table, amounts | {"Cash": MONEY}, notes, total_rows=1, frozen=1, has_filter=True)


def _cash_sheet(results: list[ItemResult]) -> Sheet:
    table = cash_table(results)[["month", "cash", "currency"]].rename(columns=str.capitalize)
    return Sheet(table, {"Cash": MONEY}, [cash_key(results)])


def _reasons_sheet(results: list[ItemResult]) -> Sheet:
    def reason(result: ItemResult) -> str:
        if result.plan is None:
            return f"Not planned: {result.error}"
        later_orders = wording.later_orders_sentence(result.plan)
        return " ".join([*wording.plan_sentences(result.plan), later_orders])

    rows = [(result.item, reason(result)) for result in results]
    return Sheet(pd.DataFrame(rows, columns=["Item", "Reasons"]))


def _months_sheet(results: list[ItemResult]) -> Sheet:
    rows, prices = [], []
    for result in results:
        if result.plan:
            months = wording.schedule_months(result.plan)
            columns = wording.schedule_columns(result.plan).values()
            rows += [(result.item, *row) for row in zip(months, *columns, strict=True)]
            prices += [result.plan.price] * len(months)
    headings = list(wording.SCHEDULE_HEADINGS.values())
    table = pd.DataFrame(rows, columns=["Item", "Month", *headings])
    amounts = {name: _amount_formats(table[name]) for name in wording.SCHEDULE_AMOUNTS}
    formats = dict.fromkeys(headings, _formats(prices, 4)) | amounts
    return Sheet(table, formats, [wording.MONTHS_KEY], frozen=1)


def _inputs_sheet(results: list[ItemResult]) -> Sheet:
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


def _exceptions_sheet(urgent: list[Entry]) -> Sheet:
    table = pd.DataFrame(urgent, columns=["Needs attention", "Items", "Full notice"])
    return Sheet(table, opens_first=True)


def _notices_sheet(results: list[ItemResult], shared: Sequence[Notice]) -> Sheet:
    rows = [(entry.items, entry.text) for entry in entries(results, shared)]
    table = pd.DataFrame(rows, columns=["Items", "Full notice"])
    return Sheet(table, notes=[] if rows else ["There are no notices."])


def _budget_sheet(budget: "Budget", sentences: list[str]) -> Sheet:
    table = budget.cuts.set_axis(CUT_HEADINGS, axis="columns")
    amounts = {name: _amount_formats(table[name].astype(float)) for name in CUT_HEADINGS[1:3]}
    return Sheet(table, dict.fromkeys(CUT_HEADINGS[3:], MONEY) | amounts, sentences)


def plan_sheets(
    results: list[ItemResult], source: str, notices: Sequence[Notice], budget: "Budget | None"
) -> dict[str, Sheet]:
    """Return the buyer's sheets by name, and then the suppliers'."""
    sentences = budget_sentences(budget, results) if budget else []
    notes = [" ".join(sentences)] if budget else []
    if urgent := exceptions(results, notices):
        notes.append("The Exceptions sheet says what needs attention.")
    if notices or any(result.notices for result in results):
        notes.append("Routine notices are only on the Notices sheet.")
    is_over_budget = bool(budget and budget.shortfall)
    if is_over_budget:
        sheets = {"Needs": _needs_sheet(results, notes, source)}
    else:
        sheets = {"Orders": _orders_sheet(results, notes, source)}
    if urgent:
        sheets["Exceptions"] = _exceptions_sheet(urgent)
    if not is_over_budget:
        sheets |= {"Reasons": _reasons_sheet(results), "Months": _months_sheet(results)}
    sheets |= {"Inputs": _inputs_sheet(results), "Notices": _notices_sheet(results, notices)}
    if budget and not is_over_budget:
        sheets["Budget"] = _budget_sheet(budget, sentences)
    sheets |= lines_sheet(results, _safe_text)
    if any(result.plan for result in results):
        sheets["Cash by month"] = _cash_sheet(results)
    orders = orders_table(results).assign(is_estimate=[each.is_price_estimated for each in results])
    return sheets | supplier_sheets(orders, [*sheets, "Exceptions", "Budget"])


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
        "Note": 28,
        "Reasons": 95,
        "Items": 45,
        "Full notice": 80,
    }


def _safe_text(text: str) -> str:
    return _UNSAFE.sub(" ", text).strip()


def _safe_notices(notices: Iterable[Notice]) -> list[Notice]:
    return [Notice(notice.kind, _safe_text(notice)) for notice in notices]


def _cleaned(result: ItemResult) -> ItemResult:
    return replace(
        result,
        item=_safe_text(result.item),
        series=_safe_text(result.series),
        inputs={
            _safe_text(name): _safe_text(value) if isinstance(value, str) else value
            for name, value in result.inputs.items()
        },
        notices=_safe_notices(result.notices),
        error=_safe_text(result.error),
        details={name: _safe_text(value) for name, value in result.details.items()},
    )


def plans_table(results: list[ItemResult], budget: "Budget | None") -> pd.DataFrame:
    """Return the CSV's table: the orders, with the budget's columns if there is one."""
    table = orders_table(results)
    if budget:
        cuts = budget_columns(budget, results)
        table = pd.concat(
            [table.drop(columns=LAST_COLUMNS), cuts, table[LAST_COLUMNS]], axis="columns"
        )
        table["needed_cash"] = [result.need.cash if result.need else math.nan for result in results]
        table["budget_shortfall"] = budget.shortfall
    totals = {
        currency: "; ".join(f"{row.month}: {row.cash:.2f}" for row in rows.itertuples())
        for currency, rows in cash_table(results).groupby("currency")
    }
    return table.assign(total_cash_by_month=[totals.get(name, "") for name in table["currency"]])


def write_plans(
    results: list[ItemResult],
    path: str,
    source: str,
    notices: Sequence[Notice],
    budget: "Budget | None" = None,
) -> None:
    """Write the plans in the format that `path` ends in. `notices` are common to all items."""
    results, source = list(map(_cleaned, results)), _safe_text(source)
    notices, suffix = _safe_notices(notices), Path(path).suffix.lower()
    if budget:
        budget = replace(budget, cuts=budget.cuts.assign(item=budget.cuts["item"].map(_safe_text)))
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
