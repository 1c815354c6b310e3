"""Answer a question for each item of a list, with the command's options as the defaults."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tqdm import tqdm

from forwardbuy.buying.answers import ItemResult
from forwardbuy.buying.reading.headings import HEADINGS
from forwardbuy.buying.reading.rows import Item, read_items
from forwardbuy.buying.reading.sources import Inputs, Sources, terms_of
from forwardbuy.buying.reading.units import currencies_in
from forwardbuy.errors import ForwardbuyError, printable

# A row that gives one of a pair sets aside the command's value for the other.
_PAIRS = (("holding_rate", "holding_cost"), ("risk", "risk_weight"))


Question = Callable[[Inputs], ItemResult]


def _stated_currency(inputs: Inputs) -> dict[str, str]:
    """Return the currency that a row's prices name, so that no total adds two."""
    codes = currencies_in(inputs.monthly.labels)
    return {"currency": codes.pop()} if len(codes) == 1 else {}


def _answer(
    item: Item, sources: Sources, defaults: dict[str, Any], question: Question
) -> ItemResult:
    cells = {name: value for name, value in item.options.items() if name in defaults}
    cleared = {name: None for pair in _PAIRS if cells.keys() & set(pair) for name in pair}
    series = cells.get("series", "")
    if item.error:
        return ItemResult(item.name, series, error=item.error, details=item.details)
    about_row = {"item": item.name, "labels": item.labels}
    try:
        inputs = Inputs(sources, defaults | cleared | cells | about_row)
        return replace(question(inputs), details=_stated_currency(inputs) | item.details)
    except ForwardbuyError as error:
        return ItemResult(item.name, series, error=item.located(error), details=item.details)


def _shared_notices(results: list[ItemResult]) -> list[str]:
    """Return the notices that every answered item has, if there are several items."""
    answered = [result.notices for result in results if not result.error]
    if len(answered) < 2:
        return []
    return [text for text in answered[0] if all(text in notices for notices in answered)]


def for_each_item(given: dict[str, Any], question: Question) -> tuple[list[ItemResult], list[str]]:
    """Return each item's result, and apart from them the notices that are for all."""
    terms_of(given)  # A bad default stops the command, and is not reported for each row.
    sources = Sources(given)
    items, notices = read_items(given["items"], sources.options)
    if unused := {name for item in items for name in item.options} - set(given):
        headings = sorted(HEADINGS[name] for name in unused)
        notices.append(f"This command does not use: {', '.join(headings)}.")
    results = [
        _answer(item, sources, given, question)
        for item in tqdm(items, "Items", unit="item", delay=1)
    ]
    shared = _shared_notices(results)
    results = [
        replace(result, notices=[text for text in result.notices if text not in shared])
        for result in results
    ]
    return results, notices + shared


def stop_if_failed(results: list[ItemResult]) -> None:
    """End with an error that names each bad row, once the others have been shown."""
    if errors := [f"{printable(r.item)}: {printable(r.error, 2000)}" for r in results if r.error]:
        raise ForwardbuyError(
            "\n".join([f"{len(errors)} of {len(results)} items failed.", *errors])
        )
