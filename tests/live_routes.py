"""Try every route, and report which series can still be had."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import Column
from forwardbuy.files.reader import find_columns
from forwardbuy.replication.fetching.client import Client
from forwardbuy.replication.fetching.routes import (
    any_failure_as_refusal,
    api_key,
    download,
    route_name,
)

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Download, Route

# It refuses a reply that does not serve, and otherwise returns a remark, which may be empty.
Check = Callable[[list[Column]], str]


@dataclass(frozen=True)
class Attempt:
    """What came of one route of a series."""

    series: str
    route: str
    outcome: Literal["works", "fails", "skipped"]
    remark: str


def try_route(series: str, route: Route, check: Check, patience: Download) -> Attempt:
    """Download by one route, unless it lacks its key, and check the reply."""
    name = route_name(route)
    if route.api and not api_key(route):
        return Attempt(series, name, "skipped", "needs this API's key in the environment")
    try:
        with any_failure_as_refusal():
            remark = check(find_columns(download(route, Client(patience).get)))
    except ForwardbuyError as error:
        return Attempt(series, name, "fails", str(error))
    return Attempt(series, name, "works", remark)


def without_route(attempts: list[Attempt]) -> list[str]:
    """Return the series for which no route works."""
    served = {attempt.series for attempt in attempts if attempt.outcome == "works"}
    return sorted({attempt.series for attempt in attempts} - served)


def _table_row(cells: Iterable[str]) -> str:
    plain = (" ".join(cell.split()).replace("|", "\\|").replace("<", "&lt;") for cell in cells)
    return f"| {' | '.join(plain)} |"


def report(attempts: list[Attempt]) -> None:
    """Print the outcomes, also to GitHub's step summary, and refuse if a series has no route."""
    lost = without_route(attempts)
    verdict = "Every series has a working route."
    if lost:
        verdict = f"No route works for {', '.join(lost)}. Mend or add one in config/config.yaml."
    lines = [verdict, "", "| Series | Route | Outcome | Remark |", "|---|---|---|---|"]
    for attempt in attempts:
        lines.append(_table_row([attempt.series, attempt.route, attempt.outcome, attempt.remark]))
    text = "\n".join(lines) + "\n"
    print(text)
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        with Path(summary).open("a", encoding="utf-8") as file:
            file.write(text)
    if lost:
        raise ForwardbuyError(verdict)
