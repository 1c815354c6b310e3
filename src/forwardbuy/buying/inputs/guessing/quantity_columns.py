"""Find the dates, the items and the amounts among the columns of a file of quantities."""

import re
from collections.abc import Collection
from itertools import pairwise

from forwardbuy.buying.inputs.guessing.headings import (
    STOCK_OR_MONEY,
    THOUSANDS,
    look_up,
    suspected_meaning,
)
from forwardbuy.buying.inputs.guessing.statuses import flag_of, says_something
from forwardbuy.buying.inputs.guessing.tables import Table
from forwardbuy.buying.inputs.meanings import (
    DESCRIPTION,
    DUE,
    FLAG,
    IGNORE,
    ITEM,
    MEASURE,
    MONEY,
    OF_ITEM,
    OPEN,
    PASSED_OVER,
    PAST_DUE,
    PERCENT_RECEIVED,
    PLACED,
    QUANTITY,
    RECEIVED,
    SITE,
    TOLD,
    UNKNOWN,
    FileKind,
    key_of,
    without_brackets,
)
from forwardbuy.buying.inputs.units import currencies_in
from forwardbuy.files.cells import Cell, Percentage, cell_text, quoted, words_of
from forwardbuy.files.dates import WEEKS_AS_MONTHS, are_weeks_as_months, has_no_day
from forwardbuy.files.numbers import number
from forwardbuy.files.workbooks import is_xlsx, with_formats

AMOUNTS = (QUANTITY, OPEN, RECEIVED, PAST_DUE)
_PLACING = re.compile(r"(?i)order|\bpo\b|placed|creat|issue|enter|approv|posting|document|invoice")
_ARRIVING = re.compile(
    r"(?i)due|deliv|expect|\beta\b|arriv|promis|need|requir|receipt|confirmed|revised"
)
_IDENTIFIER = re.compile(r"(?i)(no\.?|number|id|code|document|reference|#)$")


def _with_percentages(table: Table) -> None:
    """Read a workbook's formats, which is slow, only if what was received may be a share."""
    cells = [cell for at in table.places(RECEIVED, PERCENT_RECEIVED) for cell in table.cells(at)]
    largest = max((cell for cell in cells if isinstance(cell, float)), default=0)
    if is_xlsx(table.content) and 0 < largest < 2:
        table.grid = with_formats(table.grid, table.content) or table.grid


def _take_only_numbers(table: Table) -> None:
    """In a file of just dates and numbers, take the numbers, though Order may head other things."""
    if len(table.headings) != 2 or not any(map(table.holds_dates, (0, 1))):
        return
    place = 1 if table.holds_dates(0) else 0
    heading = table.headings[place]
    excluded = [QUANTITY, OPEN, SITE, MONEY, PERCENT_RECEIVED]
    if table.kind is FileKind.OPEN_ORDERS:
        excluded.append(RECEIVED)
    is_known = heading.rank not in (TOLD, UNKNOWN) and heading.meaning not in excluded
    if is_known and table.holds_numbers(place) and not _IDENTIFIER.search(heading.text):
        table.give(place, QUANTITY)


def pass_over_remarks(table: Table, names: Collection[str]) -> None:
    """In a demand plan with one row for each month, take the words beside it for remarks.

    A heading such as Ordered or Description then says nothing, unless it is over an item's name.
    """
    dates = [at for at in range(len(table.headings)) if table.holds_dates(at)]
    if table.kind is not FileKind.DEMAND or len(dates) != 1 or table.places(ITEM):
        return
    months = table.sample(dates[0])
    is_by_month = key_of(table.headings[dates[0]].text) == "month" or all(map(has_no_day, months))
    if not (is_by_month and 1 < len(months) == len(set(months))):
        return
    wanted = set(map(_name_words, names))
    no_flags = [at for at in table.places(FLAG) if None in map(flag_of, table.cells(at))]
    for place in {*table.unknown(), *table.places(*AMOUNTS, DESCRIPTION), *no_flags} - {*dates}:
        heading, cells = table.headings[place], table.sample(place)
        are_words = cells and not any(number(c) or _name_words(c) in wanted for c in cells)
        is_constant = len(set(cells)) == 1 < len(cells)
        is_answer = heading.meaning in AMOUNTS or suspected_meaning(heading.text, table.kind)
        may_name_one_item = is_constant and not is_answer
        if are_words and not (heading.is_told or may_name_one_item):
            table.headings[place] = heading._replace(meaning=PASSED_OVER, rank=0)


def check_amounts(table: Table) -> None:
    """Hold each known heading of a file of quantities against what its column holds."""
    _with_percentages(table)
    _take_only_numbers(table)
    for place in [*table.places(*AMOUNTS), *table.months]:
        heading, sample = table.headings[place], table.sample(place)
        shares = [
            isinstance(c, Percentage) or cell_text(c).endswith("%")
            for c in sample
            if says_something(c)
        ]
        answers = set(map(says_something, table.cells(place)))
        is_yes_or_no = sample and not heading.month and not any(map(number, sample))
        is_one_or_zero = set(map(cell_text, sample)) in ({"1"}, {"0", "1"})
        if heading.meaning == RECEIVED and (heading.is_per_cent or 2 * sum(shares) > len(shares)):
            table.give(place, PERCENT_RECEIVED)
        elif heading.is_told:
            continue
        elif currencies_in([heading.text]) or re.search(r"(?i)\(val(ue|\.)?\)", heading.text):
            table.headings[place] = heading._replace(meaning=MONEY, month=None)
        elif is_yes_or_no and heading.meaning != QUANTITY and answers == {heading.meaning == OPEN}:
            table.give(place, PASSED_OVER)  # It leaves every line as it is.
        elif is_one_or_zero and heading.meaning == OPEN and table.places(QUANTITY):
            table.doubt(place, "could say whether a line is open, or how much of it is.")


def _find_dates(table: Table) -> None:
    """Date the lines by a known heading or the only column of dates, or put the dates in doubt."""
    for place in table.unknown():
        text = table.headings[place].text
        if table.holds_dates(place) and _PLACING.search(text) and not _ARRIVING.search(text):
            table.give(place, PLACED)
    due = table.place(DUE)
    unknown = [place for place in table.unknown() if table.holds_dates(place)]
    placed = [place for place in table.places(PLACED) if table.holds_dates(place)]
    are_orders = table.kind is FileKind.OPEN_ORDERS
    if due is not None:
        is_vague = key_of(table.headings[due].text) == "date" and not table.headings[due].is_told
        for place in unknown if are_orders and is_vague else []:
            table.doubt(place, 'could be the due date, as "Date" could.')
        if are_weeks_as_months(table.headings[due].text, table.sample(due)):
            table.doubt(due, WEEKS_AS_MONTHS)
    elif table.months:
        return
    elif len(unknown + placed) == 1 and not (are_orders and placed):
        table.give((unknown + placed)[0], DUE)
        _find_dates(table)
    elif unknown or placed:
        for place in unknown + placed:
            table.doubt(place, "holds dates, but no column is known to say when a line is due.")
    elif table.grid.rows:
        table.doubts.append("No column holds dates, such as 2027-01 or 2027-01-15.")


def _doubt_past_due(table: Table) -> None:
    """Beside dated lines, what is past due may be a part of them, or be repeated on each."""
    for place in [] if table.months else table.places(PAST_DUE):
        amounts = [cell for cell in table.cells(place) if says_something(cell)]
        is_repeated = any(one == other for one, other in pairwise(amounts))
        may_count_twice = is_repeated or (amounts and table.kind is FileKind.OPEN_ORDERS)
        if may_count_twice and table.places(QUANTITY, OPEN) and not table.headings[place].is_told:
            table.doubt(place, "could count some quantities twice.")


def _find_measures(table: Table) -> None:
    """Find a column that calls some rows Demand, and others such as Price or Stock."""
    for place in table.unknown() + (table.places(DUE) if table.months else []):
        known = {cell: look_up(cell, table.kind) for cell in dict.fromkeys(table.sample(place))}
        amounts = [cell for cell, each in known.items() if each and each.meaning == QUANTITY]
        last_words = [cell_text(cell).split()[-1] for cell in known]  # A stock transfer is demand.
        has_stock = any(map(STOCK_OR_MONEY.search, last_words))
        if len(amounts) == 1 and (table.months or has_stock):
            table.give(place, MEASURE)
        elif amounts and has_stock:
            kinds = " and ".join(map(quoted, amounts))
            table.doubt(place, f"has rows of {kinds} among others. Export only those to add.")


def _name_words(cell: Cell) -> frozenset[str]:
    return frozenset(words_of(without_brackets(cell)))


def _find_named_rows(table: Table, names: Collection[str]) -> None:
    """Take the column that holds the items' own names, if none that is headed so does."""
    wanted = set(map(_name_words, names)) - {frozenset()}

    def has_names(place: int) -> bool:
        return not wanted.isdisjoint(map(_name_words, set(table.cells(place))))

    unknown = table.unknown() + (table.places(DUE) if table.months else [])
    texts = [at for at in unknown if not (table.holds_numbers(at) or table.holds_dates(at))]
    named = list(filter(has_names, texts))
    if table.places(ITEM):
        if len(named) == 1 and not any(map(has_names, table.places(ITEM, DESCRIPTION))):
            table.give(named[0], DESCRIPTION)
        return
    if not named and table.months and table.grid.rows[1:]:
        named = texts  # The only labels of several rows of months.
    if len(named) == 1:
        table.give(named[0], ITEM)


def _find_quantities(table: Table, names: Collection[str]) -> None:
    """Take the only column of numbers, or those headed by items, or put the numbers in doubt."""
    wanted = list(filter(None, map(_name_words, names)))
    words = {at: _name_words(table.headings[at].text) for at in table.unknown()}
    unknown = [place for place in table.unknown() if table.holds_numbers(place)]
    unknown = [
        at
        for at in unknown
        if words[at] in wanted or not STOCK_OR_MONEY.search(table.headings[at].text)
    ] or unknown
    has_quantities = bool(table.places(QUANTITY, OPEN) or table.months)
    if not table.places(ITEM) and not table.months:
        unknown += [at for at in words if words[at] in wanted and not table.sample(at)]
        is_whole = any(words[place] - {"qty", "quantity"} in wanted for place in unknown)
        is_partial = any(name <= words[place] for place in unknown for name in wanted)
        if is_whole or (len(unknown) > 1 and not has_quantities and (is_partial or not names)):
            for place in unknown:
                table.give(place, OF_ITEM)
            return
    if has_quantities or not table.grid.rows:
        return
    labels = table.places(ITEM, DUE, IGNORE)
    numbers = [at for at in range(len(table.headings)) if at not in labels]
    numbers = [place for place in numbers if table.holds_numbers(place)]
    # `forwardbuy prices` writes any series under the headings month and price.
    is_our_layout = [heading.text for heading in table.headings] == ["month", "price"]
    text = table.headings[numbers[0]].text if numbers else ""
    if len(numbers) == 1 and (is_our_layout or (unknown and not currencies_in([text]))):
        table.give(numbers[0], QUANTITY)
    elif numbers:
        for place in numbers:
            table.doubt(place, "holds numbers, but no column is known to be the quantity.")
    elif not table.doubts:
        table.doubts.append("No column holds quantities. Export them too.")


def find_essentials(table: Table, names: Collection[str]) -> None:
    """Find the dates, items and quantities that no known heading gives, or put them in doubt."""
    _find_dates(table)
    _doubt_past_due(table)
    _find_measures(table)
    _find_named_rows(table, names)
    _find_quantities(table, names)
    for place in [*table.places(*AMOUNTS, OF_ITEM), *table.months]:
        if THOUSANDS.search(table.headings[place].text):
            table.doubt(place, "counts in thousands. Convert it, and change the heading.")
    for place in table.places(PLACED, MONEY):
        table.give(place, PASSED_OVER)
