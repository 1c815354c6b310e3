"""What the commands print and write."""

import json
import math
from pathlib import Path
from typing import Any

import pandas as pd

from forwardbuy.buying.explaining.purchase_list import ItemResult, orders_table
from forwardbuy.errors import ForwardbuyError
from forwardbuy.tables import write_table

# Any other ending, such as .txt or a date, promises nothing.
_FORMATS = (
    ".csv .tsv .xlsx .xlsm .xlsb .xls .ods .numbers .json .jsonl .xml .yaml .yml .parquet .feather "
    ".arrow .h5 .pkl .db .sqlite .html .htm .pdf .doc .docx .odt .rtf .ppt .pptx .md .tex .png "
    ".jpg .jpeg .svg .zip .gz .bz2 .xz .zst"
)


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
    results: list[ItemResult], fields: list[dict[str, Any]], notices: list[str], is_list: bool
) -> dict[str, Any]:
    fields = [
        own | {"notices": [] if r.error else notices + r.notices}
        for r, own in zip(results, fields, strict=True)
    ]
    if not is_list:
        return fields[0]
    names = ({"item": r.item, "series": r.series, "error": r.error or None} for r in results)
    return {
        "items": [name | own for name, own in zip(names, fields, strict=True)],
        "notices": notices,
    }


def plans_json(results: list[ItemResult], notices: list[str], is_list: bool) -> dict[str, Any]:
    """Return one plan's fields, or those of each item under `items`."""
    fields = orders_table(results)[["order", "cash", "months_covered", "expected_saving"]].to_dict(
        "records"
    )
    for own, plan in zip(fields, (result.plan for result in results), strict=True):
        if plan:
            own |= vars(plan) | {
                "schedule": records(plan.schedule),
                "sensitivity": records(plan.sensitivity),
                "later_orders": records(plan.later_orders.to_frame()),
                "costs": plan.costs.to_dict("index"),
            }
    return _listed(results, fields, notices, is_list)


def backtests_json(results: list[ItemResult], notices: list[str], is_list: bool) -> dict[str, Any]:
    """Return one back-test's fields, or those of each item under `items`."""
    fields: list[dict[str, Any]] = [{} for _ in results]
    for own, found in zip(fields, (result.backtest for result in results), strict=True):
        if found:
            orders = found.ledger.groupby("policy")["order"].agg(list)
            own |= {
                "policy": found.policy,
                "verdict": found.verdict,
                "months": found.ledger["month"].unique().tolist(),
            }
            own["policies"] = found.summary.assign(orders=orders).to_dict("index")
    return _listed(results, fields, notices, is_list)


def write_sheet(title: str, table: pd.DataFrame, path: str) -> None:
    """Write one table, as a workbook if its name says so and else as CSV."""
    if not path.lower().endswith(".xlsx"):
        return write_table(table, path)
    from forwardbuy.buying.writing.workbook import write_workbook

    amounts = table.select_dtypes("number").abs().max()
    return write_workbook(
        {title: table},
        path,
        {name: "#,##0.00" if most >= 10 else "0.0000" for name, most in amounts.items()},
    )


def check_format(option: str, path: str | None, *suffixes: str) -> None:
    """Refuse a name that promises a format other than those of `suffixes`."""
    suffix = Path(path or "").suffix.lower()
    if suffix in _FORMATS.split() and suffix not in suffixes:
        raise ForwardbuyError(
            f"{option} cannot write a {suffix} file. End the name in {' or '.join(suffixes)}."
        )


def check_destinations(outputs: list[str | None], inputs: list[str | None]) -> None:
    """Refuse to write over an input, or twice to one file."""
    taken = {Path(path).resolve() for path in inputs if path}
    for path in filter(None, outputs):
        if (place := Path(path).resolve()) in taken or place.is_dir():
            raise ForwardbuyError(f"{path} is a folder, or is in use here. Choose another name.")
        taken.add(place)
