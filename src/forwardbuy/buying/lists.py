"""Answer a question for each item of a list, with the command's options as the defaults."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import click
from tqdm import tqdm

from forwardbuy.buying.explaining.purchase_list import ItemResult
from forwardbuy.buying.reading.headings import words_for
from forwardbuy.buying.reading.rows import read_items
from forwardbuy.buying.writing.wording import Rows, aligned
from forwardbuy.cli.file_options import show_notices
from forwardbuy.buying.reading.sources import Inputs, Sources, terms_of
from forwardbuy.errors import ForwardbuyError, printable

# A row that gives one of a pair sets aside the command's value for the other.
_PAIRS = (("holding_rate", "holding_cost"), ("risk", "risk_weight"))


def for_each_item(
    given: dict[str, Any], answer: Callable[[Inputs], ItemResult]
) -> tuple[list[ItemResult], list[str]]:
    """Return each item's result, and apart from them the notices that are for all."""
    terms_of(given)  # A fault in a default is the command's, and no row's.
    sources = Sources(given)
    items, notices = read_items(given["items"], sources.options)
    if unused := {key for item in items for key in item.options} - set(given):
        notices.append(f"This command does not use: {', '.join(sorted(map(words_for, unused)))}.")
    results = []
    for item in tqdm(items, "Items", unit="item", delay=1):
        own = {key: value for key, value in item.options.items() if key in given}
        cleared = {key: None for pair in _PAIRS if own.keys() & set(pair) for key in pair}
        try:
            if not item.error:
                results.append(answer(Inputs(sources, given | cleared | own | {"item": item.name})))
                continue
        except ForwardbuyError as error:
            item.error = item.blame(" ".join(str(error).split()))
        results.append(ItemResult(item.name, own.get("series", ""), error=item.error))
    answered = [result.notices for result in results if not result.error]
    common = (
        [text for text in answered[0] if all(text in own for own in answered)]
        if answered[1:]
        else []
    )
    show_notices(notices + common)
    return [
        replace(r, notices=[t for t in r.notices if t not in common]) for r in results
    ], notices + common


def show_items(rows: Rows, results: list[ItemResult]) -> None:
    """Print a line for each item, which ends with its error or its notices."""
    notes = ["Notice", *(result.error or " ".join(result.notices) for result in results), ""]
    for line, note in zip(aligned(rows, trim=False).split("\n"), notes, strict=True):
        click.echo(f"{line}  {printable(note, 2000)}".rstrip())


def stop_if_failed(results: list[ItemResult]) -> None:
    """End with an error that names each bad row, once the others have been shown."""
    if errors := [f"{printable(r.item)}: {printable(r.error, 2000)}" for r in results if r.error]:
        raise ForwardbuyError(
            "\n".join([f"{len(errors)} of {len(results)} items failed.", *errors])
        )
