"""Put in doubt each column that is not understood, if its cells could make an order wrong."""

import re
from collections.abc import Collection

from forwardbuy.buying.inputs.guessing.headings import SLIP, STOCK_OR_MONEY, suspected_meaning
from forwardbuy.buying.inputs.guessing.statuses import (
    OUT_OF_USE,
    flag_of,
    is_to_come,
    says_something,
    stage_of,
)
from forwardbuy.buying.inputs.guessing.tables import Table
from forwardbuy.buying.inputs.meanings import (
    FLAG,
    OPEN,
    QUANTITY,
    RECEIVED,
    STATUS,
    FileKind,
)
from forwardbuy.files.cells import Cell, cell_text, plain_name
from forwardbuy.files.numbers import number

_COULD_CHANGE = "is unknown, and could change an order."


def has_digit(cell: Cell) -> bool:
    """Tell a cell that may be an amount, such as 40 or 6W, from a mere word."""
    return any(map(str.isdigit, cell_text(cell)))


def doubt_suspects_in_list(table: Table, given_apart: Collection[str]) -> None:
    """Look through a list's unknown columns. Files of lines give the options in `given_apart`."""
    for place in table.unknown():
        text, cells = table.headings[place].text, table.sample(place)
        meaning = suspected_meaning(text, table.kind)
        is_vague = re.search(r"(?i)available|^(qty|quantity|balance)$", text)
        if meaning in given_apart or (meaning == "on_hand" and is_vague and table.places(meaning)):
            continue
        if any(plain_name(cell) in OUT_OF_USE for cell in cells):
            table.doubt(place, "is unknown, and may say that an item is no longer bought.")
        elif meaning == FLAG:
            if any(map(flag_of, cells)):
                table.doubt(place, _COULD_CHANGE)
        elif (meaning not in (None, STATUS) and any(map(has_digit, cells))) or (
            meaning == SLIP and cells
        ):
            table.doubt(place, _COULD_CHANGE)


def _has_statuses_against(cells: list[Cell], kind: FileKind) -> bool:
    """Tell whether most cells are statuses, and one would keep its line from counting in full."""
    stages = [stage_of(cell) for cell in dict.fromkeys(cells)]
    known = [stage for stage in stages if stage]
    return 2 * len(known) >= len(stages) and not all(is_to_come(each, kind) for each in known)


def _is_settled(table: Table, place: int, meaning: str) -> bool:
    """Tell whether a known column, or its own cells, show that an unknown one changes nothing."""
    cells = table.sample(place)
    if meaning == STATUS:  # A code, or a no, may mean cancelled.
        return all(len(cell_text(c)) > 2 and says_something(c) and not number(c) for c in cells)
    if meaning == FLAG:
        return all(flag_of(cell) is False for cell in cells)
    if meaning in (OPEN, RECEIVED):
        text = table.headings[place].text
        is_of_stock = table.kind is FileKind.DEMAND and STOCK_OR_MONEY.search(text)
        if is_of_stock or table.places(OPEN):
            return True
    if meaning == OPEN:
        is_copy = any(table.cells(at) == table.cells(place) for at in table.places(QUANTITY))
        return not cells or is_copy or bool(table.places(RECEIVED))
    return not any(map(says_something, cells))


def doubt_suspects_in_lines(table: Table) -> None:
    """Look through the flags and unknown columns of a table that has only the planned lines."""
    for place in table.places(FLAG):
        if not table.headings[place].is_told and None in map(flag_of, table.cells(place)):
            table.doubt(place, "holds other things than yes and no.")
    for place in table.unknown():
        meaning = suspected_meaning(table.headings[place].text, table.kind)
        if _has_statuses_against(table.sample(place), table.kind):
            table.doubt(place, "is unknown, and may say that a line does not count.")
        elif meaning and not _is_settled(table, place, meaning):
            table.doubt(place, _COULD_CHANGE)
