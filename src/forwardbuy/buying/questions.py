"""Put a command's options to `plan` or `backtest`, for one item or for each of a list."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from tqdm import tqdm

from forwardbuy.buying.backtesting import Backtest, run_backtest
from forwardbuy.buying.decision import months_planned
from forwardbuy.buying.history import Amounts, as_monthly, by_month_from, is_dated
from forwardbuy.buying.inputs.arguments import Inputs, Sources, parse_changes, terms_of
from forwardbuy.buying.inputs.fixed_prices import (
    default_series_notices,
    fixed_options,
    with_fixed_price,
)
from forwardbuy.buying.inputs.guessing.list_columns import list_table
from forwardbuy.buying.inputs.guessing.list_rows import read_items
from forwardbuy.buying.inputs.guessing.tables import Table
from forwardbuy.buying.inputs.item_list import Item
from forwardbuy.buying.inputs.mapped_files import mapped_items
from forwardbuy.buying.inputs.matching import Material
from forwardbuy.buying.inputs.meanings import HEADINGS
from forwardbuy.buying.inputs.netting import Entry
from forwardbuy.buying.inputs.units import currencies_in, telling_labels
from forwardbuy.buying.market import Market
from forwardbuy.buying.notices import (
    NEEDS_A_PERSON,
    OF_THE_UNCUT_ORDER,
    Notice,
    NoticeKind,
)
from forwardbuy.buying.options import AVERAGE, PREVIOUS, RIVALS, about
from forwardbuy.buying.planning import QUOTE_CHANGES, Balance, Plan, Planning
from forwardbuy.buying.pricing import NOT_DEALT, are_averages_of
from forwardbuy.buying.remarks import in_full
from forwardbuy.buying.terms import check_amount
from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import quoted
from forwardbuy.files.mapping import FileMapping
from forwardbuy.files.opening import naming

_SHORTEST_RECORD = 12  # months of demand; fewer are a plan for the future, and not a record


class Need(NamedTuple):
    """What an item lacks, and the allowed `order` that meets it with the least `cash`."""

    month: pd.Period
    shortfall: float
    order: float
    cash: float


@dataclass(frozen=True)
class ItemResult:
    """One item's plan or back-test, or the `error` that stopped it. `inputs` is by heading.

    `details` has the list's own words on it, such as its `supplier`. `planning` is kept for a
    budget, which may ask for a smaller order. If a budget cannot meet the list's needs, each item
    has its `need` and no plan. `is_price_estimated` says that today's price comes from a series.
    """

    item: str
    series: str
    inputs: dict[str, object] = field(default_factory=dict)
    history: pd.Series | None = None
    plan: Plan | None = None
    backtest: Backtest | None = None
    notices: list[Notice] = field(default_factory=list)
    error: str = ""
    details: dict[str, str] = field(default_factory=dict)
    planning: Planning | None = None
    need: Need | None = None
    balance: Balance | None = None
    is_price_estimated: bool = False
    entries: dict[str, list[Entry]] = field(default_factory=dict)
    """By option, the lines of a file that are behind the item's amounts."""


def _result(inputs: Inputs, **answer: Any) -> ItemResult:
    series = str(inputs.monthly.prices.name)
    name = inputs.given.get("item") or series
    return ItemResult(
        name, series, inputs.by_heading(), notices=inputs.notices, entries=inputs.entries, **answer
    )


def _finest_prices(inputs: Inputs) -> pd.Series:
    """Return the quotes if the pricing needs them or the months are their plain averages."""
    months, quotes = inputs.monthly.prices, inputs.monthly.quotes
    if quotes is None:
        return months
    if inputs.given["pricing"] != AVERAGE or are_averages_of(months, quotes):
        return quotes
    inputs.tell(NOT_DEALT)
    return months


def _demand_and_limits(inputs: Inputs) -> list[str]:
    """Name the options that can leave no allowed order."""
    return ["demand", *(limit.name for limit in inputs.terms.limits)]


def _with_back_orders(inputs: Inputs, demand: Amounts, month: pd.Period) -> Amounts:
    """Add a negative stock to the demand of the month in which today's order arrives."""
    with about("on_hand"):
        owed = check_amount("The size of the back orders", -inputs.given["on_hand"])
    lead = inputs.terms.lead_time
    text = (
        f"The stock of -{in_full(owed)} is taken as back orders, and added to the demand of "
        f"{month + lead}."
    )
    inputs.tell(Notice(NoticeKind.BACK_ORDERS, text))
    with about("demand"):
        if is_dated(demand):
            dated = as_monthly(demand, "Demand")
            return dated + owed * (dated.index == month + lead)
        # One month more than is planned shows that the demand goes on.
        listed = by_month_from(demand, month, months_planned(inputs.terms) + 1, "Demand")
    return [amount + owed if ahead == lead else amount for ahead, amount in enumerate(listed)]


def plan_for(inputs: Inputs) -> ItemResult:
    """Plan one item. In a list, the order is not tried at other prices."""
    inputs.take_stock()
    given, prices, month = inputs.given, inputs.monthly.prices, inputs.given["month"]
    if given["demand"] is None and (given["items"] or not given["example"]):
        with about("demand"):
            raise ForwardbuyError(
                "No demand is given. Fill it in, or give a default with --demand."
            )
    if given["on_hand"] is None:
        inputs.tell(
            Notice(NoticeKind.NO_STOCK_GIVEN, "No --on-hand was given, so the stock is taken as 0.")
        )
    if month is None and given["example"]:  # Nobody needs telling that an example is old.
        month = prices.index[-1] + int(given["price"] is not None)
    if inputs.monthly.quotes is not None and given["price"] is None and given["pricing"] == AVERAGE:
        text = "The last month's average stands for today's price; --price gives a newer one."
        inputs.tell(Notice(NoticeKind.AVERAGE_AS_PRICE, text))
    with about("price_changes"):
        changes = parse_changes(given["price_changes"])
    options = inputs.options(
        demand=inputs.demand_start(),
        month=month,
        price_changes=changes,
        forecast=inputs.amounts("forecast"),
        deflator=inputs.deflator(),
    )
    market = Market.of(_finest_prices(inputs), options)
    demand = inputs.demand_from(market.month)
    on_hand = given["on_hand"] or 0.0
    if on_hand < 0:
        demand, on_hand = _with_back_orders(inputs, demand, market.month), 0.0
    # Back orders and late lines need the month, which only the market could settle.
    options = replace(
        options,
        demand=demand,
        on_hand=on_hand,
        open_orders=inputs.amounts("open_orders", market.month),
        earmarked=inputs.amounts("earmarked", market.month),
    )
    moves = () if given["items"] else QUOTE_CHANGES
    with about(*_demand_and_limits(inputs)):
        planning = Planning(market, options, may_run_short=bool(given["items"]))
        plan = planning.plan(moves)
    inputs.tell(*plan.notices)
    return _result(
        inputs,
        history=market.history,
        plan=plan,
        balance=planning.balance(),
        is_price_estimated=options.quote is None and not market.is_fixed,
        planning=planning if given.get("budget") is not None else None,
    )


def backtest_for(inputs: Inputs) -> ItemResult:
    """Back-test one item. In a list, under a year of past demand is replaced by its mean."""
    inputs.pass_over_later_demand()
    given, prices = inputs.given, inputs.monthly.prices
    demand: Any = 100.0 if given["demand"] is None else inputs.amounts("demand")
    if given["items"] and given["demand"] is None:
        inputs.tell(
            Notice(NoticeKind.DEMAND_ASSUMED, "No demand is given, so it is taken as 100 a month.")
        )
    if given["items"] and not np.isscalar(demand):
        is_series = isinstance(demand, pd.Series)
        past = (
            pd.PeriodIndex(demand.index, freq="M").isin(prices.index).sum()
            if is_series
            else len(demand)
        )
        if past < _SHORTEST_RECORD:
            demand = float(np.mean(demand))
            text = f"Demand is taken as {demand:,.6g} a month, the mean of the months given."
            inputs.tell(Notice(NoticeKind.DEMAND_ASSUMED, text))
    on_hand = given["on_hand"] or 0.0
    if given["items"] and on_hand < 0:
        on_hand = 0.0
        text = "Back orders are no part of a back-test, so it starts with no stock."
        inputs.tell(Notice(NoticeKind.BACK_ORDERS, text))
    options = inputs.options(demand=demand, on_hand=on_hand, deflator=inputs.deflator())
    with about(*_demand_and_limits(inputs)):
        result = run_backtest(_finest_prices(inputs), options, progress=not given["items"])
    inputs.tell(*result.notices)
    if given["items"] and options.pricing == PREVIOUS:
        # Only the verdict has the saving under a cap on volume.
        inputs.tell(Notice(NoticeKind.SAVING_IF_CAPPED, result.verdict))
    return _result(inputs, backtest=result)


Question = Callable[[Inputs], ItemResult]


def _stated_currency(inputs: Inputs) -> dict[str, str]:
    """Return the currency that a row's prices name, so that no total adds two."""
    if inputs.given["price_factor"] not in (None, 1):
        return {}  # The factor may turn it into another.
    codes = currencies_in(telling_labels(inputs.monthly.labels))
    return {"currency": codes.pop()} if len(codes) == 1 else {}


def _material(item: Item, sources: Sources, defaults: dict[str, Any]) -> Material:
    if "fixed_price" in item.options:
        return Material(item.name, (), item.site)
    series = item.options.get("series", defaults["series"])
    return sources.material(item.name, series)._replace(site=item.site)


def _answer(
    item: Item, sources: Sources, defaults: dict[str, Any], question: Question
) -> ItemResult:
    cells = {name: value for name, value in item.options.items() if name in defaults}
    cleared = {name: None for pair in RIVALS if cells.keys() & set(pair) for name in pair}
    series = cells.get("series", "")
    if item.error:
        return ItemResult(item.name, series, error=item.error, details=item.details)
    about_row: dict[str, Any] = {
        "item": item.name,
        "labels": item.labels,
        "demand_lines": item.demand_lines,
        "unit": item.details.get("unit", ""),
    }
    about_row["material"] = _material(item, sources, defaults)
    try:
        if "fixed_price" in item.options:
            cells |= fixed_options(item, defaults.get("month", ""))
        inputs = Inputs(sources, defaults | cleared | cells | about_row)
        return replace(question(inputs), details=_stated_currency(inputs) | item.details)
    except ForwardbuyError as error:
        return ItemResult(item.name, series, error=item.located(error), details=item.details)


def _answers(
    items: list[Item], sources: Sources, given: dict[str, Any], question: Question
) -> list[ItemResult]:
    """Answer for each item. Those with a fixed price are planned in the others' latest month."""
    results = {
        item.row: _answer(item, sources, given, question)
        for item in tqdm(items, "Items", unit="item", delay=1)
        if "fixed_price" not in item.options
    }
    months = [result.plan.month for result in results.values() if result.plan]
    dated = given | {"month": given.get("month") or str(max(months, default=pd.Period.now("M")))}
    return [results.get(item.row) or _answer(item, sources, dated, question) for item in items]


def _without_fixed_prices(items: list[Item]) -> tuple[list[Item], list[Notice]]:
    """Leave the items with a fixed price out of a back-test, and name them."""
    # A row that names a series too stays, to be refused.
    fixed = [
        item for item in items if "fixed_price" in item.options and "series" not in item.options
    ]
    if not fixed:
        return items, []
    if len(fixed) == len(items):
        raise ForwardbuyError("Every item has a fixed price, so there is nothing to back-test.")
    names, rows = ", ".join(printable(item.name) for item in fixed), {item.row for item in fixed}
    text = f"Left out, since a fixed price has no past to test: {names}."
    return [item for item in items if item.row not in rows], [Notice(NoticeKind.FIXED_PRICE, text)]


def _shared_factor_notices(
    items: list[Item], results: list[ItemResult], factor: float | None
) -> list[Notice]:
    """Warn if the command's price factor, which may be meant for one series, changes several."""
    series = {
        result.series
        for item, result in zip(items, results, strict=True)
        if not result.error and not item.options.keys() & {"price_factor", "fixed_price"}
    }
    if factor in (None, 1) or len(series) < 2:
        return []
    text = (
        f"--price-factor {factor:.8g} multiplies the prices of {len(series)} different series. If "
        "it is meant for only some, give it in their rows, under Price factor."
    )
    return [Notice(NoticeKind.MONEY_IN_DOUBT, text)]


def _shared_notices(results: list[ItemResult]) -> list[Notice]:
    """Return the notices that every answered item has, if there are several items."""
    answered = [result.notices for result in results if not result.error]
    if len(answered) < 2:
        return []
    return [text for text in answered[0] if all(text in notices for notices in answered)]


def for_one_item(inputs: Inputs, question: Question) -> ItemResult:
    """Return the result for a command that has no list."""
    sources, materials = inputs.sources, [inputs.material]
    for file in sources.line_files(inputs.given, materials, [], question is backtest_for):
        path = str(inputs.given[file.kind.value])
        inputs.tell(*sources.share_out(file, path, materials, materials))
    result = question(inputs)
    inputs.tell(*sources.accounts())
    return replace(result, notices=inputs.notices)


def _listed_items(
    given: dict[str, Any], sources: Sources
) -> tuple[list[Item], list[Notice], list[Table]]:
    """Return the list's items and notices, and its table if the meanings in that were guessed."""
    source, guessed = given["items"], []
    if isinstance(source, FileMapping):
        with naming(source.file):
            items, notices = mapped_items(source, sources.options)
    else:
        given_apart = [kind.value for kind in sources.files_of_lines(given)]
        guessed = [table := list_table(source, sources.told, sources.options, given_apart)]
        items, notices = ([], []) if table.doubts else read_items(table, sources.options)
    if given.get("stock") and (stocked := [item for item in items if "on_hand" in item.options]):
        raise ForwardbuyError(
            f"{source}: Row {stocked[0].row} gives the On hand of {quoted(stocked[0].name)}, and "
            f"so does {given['stock']}. Empty that column of the list, or leave `stock` out."
        )
    return items, notices, guessed


def for_each_item(
    given: dict[str, Any], question: Question
) -> tuple[list[ItemResult], list[Notice]]:
    """Return each item's result, and apart from them the notices that are for all."""
    terms_of(given)  # A bad default stops the command, and is not reported for each row.
    sources = Sources(given)
    items, notices, guessed = _listed_items(given, sources)
    if any("series" not in item.options for item in items):
        has_default = given["series"] is not None or sources.has_only_one_series()
        items = [with_fixed_price(item, has_default) for item in items]
        notices += default_series_notices(items)
    materials = [_material(item, sources, given) for item in items]
    for file in sources.line_files(given, materials, guessed, question is backtest_for):
        has_own = [file.kind.value in item.options for item in items]
        takers = [each for each, has in zip(materials, has_own, strict=True) if not has]
        notices += sources.share_out(file, str(given[file.kind.value]), materials, takers)
    if question is backtest_for:
        items, left_out = _without_fixed_prices(items)
        notices += left_out
    if unused := {name for item in items for name in item.options} - {*given, "fixed_price"}:
        headings = sorted(HEADINGS[name] for name in unused)
        notices.append(
            Notice(NoticeKind.UNUSED_OPTION, f"This command does not use: {', '.join(headings)}.")
        )
    results = _answers(items, sources, given, question)
    notices += sources.accounts()
    notices += _shared_factor_notices(items, results, given["price_factor"])
    shared = _shared_notices(results)
    if given.get("budget") is not None:
        shared = [text for text in shared if text.kind not in OF_THE_UNCUT_ORDER]
    # What needs a person stays on each item's row too.
    routine = {text for text in shared if text.kind not in NEEDS_A_PERSON}
    results = [
        replace(result, notices=[text for text in result.notices if text not in routine])
        for result in results
    ]
    return results, notices + shared


def stop_if_failed(results: list[ItemResult]) -> None:
    """End with an error that names each bad row and short item, after all have been shown."""
    lines = []
    if errors := [f"{printable(r.item)}: {printable(r.error, 2000)}" for r in results if r.error]:
        lines += [f"{len(errors)} of {len(results)} items failed.", *errors]
    if short := [(r.item, r.plan.short_by) for r in results if r.plan and r.plan.short_by]:
        lines.append(f"{len(short)} of {len(results)} items will run short before delivery.")
        lines += [f"{printable(item)}: short by {in_full(amount)}." for item, amount in short]
    if lines:
        raise ForwardbuyError("\n".join(lines))
