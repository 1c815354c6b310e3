"""What the commands print with --json."""

import json
import math
from typing import TYPE_CHECKING, Any

import pandas as pd

from forwardbuy.buying.notices import Notice
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.writing.cash import cash_table
from forwardbuy.buying.writing.purchase_list import (
    DETAILS,
    LAST_COLUMNS,
    orders_table,
    supplier_totals,
)

if TYPE_CHECKING:
    from forwardbuy.buying.budget import Budget


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Return a table's rows, with its index among the columns."""
    return list(table.reset_index().to_dict("records"))


def _without_nan(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nan(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return list(map(_without_nan, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(content: dict[str, Any]) -> str:
    """Return strict JSON: months as text, and null for what has no value."""
    return json.dumps(_without_nan(content), indent=2, default=str)


def _listed(
    results: list[ItemResult], fields: list[dict[str, Any]], notices: list[Notice], is_list: bool
) -> dict[str, Any]:
    fields = [
        entry | {"notices": [] if result.error else list(dict.fromkeys(notices + result.notices))}
        for result, entry in zip(results, fields, strict=True)
    ]
    if not is_list:
        return fields[0]
    names = (
        {"item": result.item, "series": result.series, "error": result.error or None}
        for result in results
    )
    return {
        "items": [name | entry for name, entry in zip(names, fields, strict=True)],
        "notices": notices,
    }


def _budget(budget: "Budget") -> dict[str, Any]:
    lost = float(budget.cuts["saving_lost"].sum())
    return vars(budget) | {"cuts": budget.cuts.to_dict("records"), "saving_lost": lost}


def plans_json(
    results: list[ItemResult], notices: list[Notice], is_list: bool, budget: "Budget | None" = None
) -> dict[str, Any]:
    """Return one plan's fields, or those of each item under `items`, with the list's totals."""
    orders = orders_table(results)
    fields = orders[["order", "cash", "months_covered", "expected_saving"]].to_dict("records")
    for entry, plan in zip(fields, (result.plan for result in results), strict=True):
        if plan:
            entry |= vars(plan) | {
                "schedule": records(plan.schedule),
                "sensitivity": records(plan.sensitivity),
                "later_orders": records(plan.later_orders.to_frame()),
                "cash_by_month": records(plan.cash_by_month.to_frame()),
                "costs": plan.costs.to_dict("index"),
            }
            del entry["policy_label"]  # The name is the key.
            del entry["chance_of_loss"], entry["short_by"]  # They follow the details, as in a CSV.
    content = _listed(results, fields, notices, is_list)
    entries = content["items"] if is_list else [content]
    last_fields = orders[["chance_of_loss", *LAST_COLUMNS]].to_dict("records")
    for entry, result, last in zip(entries, results, last_fields, strict=True):
        entry |= {name: result.details.get(name) for name in DETAILS}
        entry |= last | {"exception": last["exception"] or None}
        if need := result.need:
            entry |= {"month": need.month, "needed": need.order, "needed_cash": need.cash}
    if is_list:
        content["suppliers"] = [
            total | {"supplier": total["supplier"] or None, "currency": total["currency"] or None}
            for total in supplier_totals(orders).to_dict("records")
        ]
        if budget and budget.shortfall:
            content["suppliers"] = []
        content["budget"] = _budget(budget) if budget else None
        content["cash_by_month"] = [
            total | {"currency": total["currency"] or None}
            for total in cash_table(results).to_dict("records")
        ]
    return content


def backtests_json(
    results: list[ItemResult], notices: list[Notice], is_list: bool
) -> dict[str, Any]:
    """Return one back-test's fields, or those of each item under `items`."""
    fields: list[dict[str, Any]] = [{} for _ in results]
    for entry, backtest in zip(fields, (result.backtest for result in results), strict=True):
        if backtest:
            orders = backtest.ledger.groupby("policy")["order"].agg(list)
            entry |= {
                "policy": backtest.policy,
                "verdict": backtest.verdict,
                "months": backtest.ledger["month"].unique().tolist(),
            }
            entry["policies"] = backtest.summary.assign(orders=orders).to_dict("index")
    return _listed(results, fields, notices, is_list)
