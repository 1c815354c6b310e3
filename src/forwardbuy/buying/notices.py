"""What the buyer should know beside the answer. Code goes by a notice's kind, never its words."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Any, Self


class NoticeKind(Enum):
    """What a notice is about."""

    # The order
    OVER_BUDGET = auto()
    CUT_BY_BUDGET = auto()
    CHANGED_BY_TERMS = auto()
    LIMITED_BY_HORIZON = auto()
    SAVING_IF_CAPPED = auto()

    # Stock and demand
    SHORT = auto()
    LATE_LINES = auto()
    LOW_STOCK = auto()
    STOCK_WILL_SPOIL = auto()
    SPOILED_IN_BACKTEST = auto()
    SAFETY_STOCK_LOWERED = auto()
    OVER_STORAGE_LIMIT = auto()
    SUPPLY_TOO_SLOW = auto()
    LATER_DEMAND_UNMET = auto()
    ALREADY_COVERED = auto()
    NO_STOCK_GIVEN = auto()
    BACK_ORDERS = auto()
    DISTANT_OPEN_ORDERS = auto()
    PAST_DEMAND = auto()
    MID_MONTH = auto()
    MET_DEMAND = auto()
    DEMAND_ENDS = auto()
    DEMAND_ASSUMED = auto()

    # Prices and their forecast
    STALE_PRICES = auto()
    SUSPECT_PRICE = auto()
    FAR_QUOTE = auto()
    MONEY_IN_DOUBT = auto()
    FIXED_PRICE = auto()
    PRICE_ASSUMED = auto()
    AVERAGE_AS_PRICE = auto()
    OLD_PRICES_UNUSED = auto()
    PRICING = auto()
    INFLATION = auto()
    SHORT_HISTORY = auto()
    FAST_RISE = auto()
    FLAT_PRICE = auto()
    OWN_FORECAST = auto()

    # What was given
    FILE = auto()
    ACCOUNT = auto()
    GUESSED = auto()
    DOUBTFUL_INPUT = auto()
    UNUSED_OPTION = auto()


# The kinds that need a person, because the order could be wrong or not enough, most urgent first.
# Each has a few words for an item's row. All other kinds are routine.
NEEDS_A_PERSON = {
    NoticeKind.OVER_BUDGET: "Needs exceed the budget",
    NoticeKind.SHORT: "Short",
    NoticeKind.LATE_LINES: "Late",
    NoticeKind.STALE_PRICES: "Stale prices",
    NoticeKind.FLAT_PRICE: "Price has stopped moving",
    NoticeKind.CUT_BY_BUDGET: "Cut by the budget",
    NoticeKind.GUESSED: "Read by a guess",
    NoticeKind.DOUBTFUL_INPUT: "Check the input",
    NoticeKind.SUSPECT_PRICE: "Check the prices",
    NoticeKind.MONEY_IN_DOUBT: "Check the currency and unit",
    NoticeKind.FAR_QUOTE: "Quote far from the series",
    NoticeKind.NO_STOCK_GIVEN: "Stock taken as 0",
    NoticeKind.BACK_ORDERS: "Back orders",
    NoticeKind.PAST_DEMAND: "Past demand taken as met",
    NoticeKind.MID_MONTH: "Demand may be met already",
    NoticeKind.LOW_STOCK: "Low stock before delivery",
    NoticeKind.LATER_DEMAND_UNMET: "Later demand cannot be met",
    NoticeKind.SUPPLY_TOO_SLOW: "Supply cannot keep up",
    NoticeKind.STOCK_WILL_SPOIL: "Some stock will spoil",
    NoticeKind.OVER_STORAGE_LIMIT: "Over the storage limit",
}

# The kinds that hold only for an order as it was before any cut.
OF_THE_UNCUT_ORDER = {
    NoticeKind.CHANGED_BY_TERMS,
    NoticeKind.LIMITED_BY_HORIZON,
    NoticeKind.SAVING_IF_CAPPED,
}


class Notice(str):
    """A text with a `kind`. It is a string, because the public API's notices are strings."""

    kind: NoticeKind

    def __new__(cls, kind: NoticeKind, text: str) -> Self:
        """Return the text, marked with its kind."""
        notice = super().__new__(cls, text)
        notice.kind = kind
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        """Keep the kind in a copy or a pickle."""
        return type(self), (self.kind, str(self))


def doubtful(text: str) -> Notice:
    """Return a notice that something was read which may not mean what it seems to."""
    return Notice(NoticeKind.DOUBTFUL_INPUT, text)


def file_notices(texts: Iterable[str]) -> list[Notice]:
    """Return what a file's reader inferred or left out, as notices."""
    return [Notice(NoticeKind.FILE, text) for text in texts]
