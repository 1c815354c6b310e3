"""Every option of the buyer's commands, declared once: its flag, list heading, check and help.

The command line reads this for `--help`, so nothing numerical is imported here.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, auto
from numbers import Integral
from typing import Any

from forwardbuy.buying.terms import TERMS, Term, check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.names import BUILT_IN, DEFAULT_POLICY

PRICINGS = AVERAGE, SPOT, PREVIOUS = "average", "spot", "previous-month"
USUAL_ORDER_DAY = 20
PLAN, BACKTEST = "plan", "backtest"


class OptionError(ForwardbuyError):
    """A refusal that knows which options it is about, so that a list can name their columns."""

    options: tuple[str, ...] = ()


@contextmanager
def about(*options: str) -> Iterator[None]:
    """Attribute a refusal to these options, unless it is already attributed."""
    try:
        yield
    except OptionError:
        raise
    except ForwardbuyError as error:
        attributed = OptionError(*error.args).with_traceback(error.__traceback__)
        attributed.options = options
        raise attributed from error.__cause__


class Kind(Enum):
    """How an option's value is written."""

    TEXT = auto()
    CHOICE = auto()
    NUMBER = auto()
    WHOLE_NUMBER = auto()
    AMOUNTS = auto()
    MONTH = auto()
    SWITCH = auto()
    REPEATED = auto()


@dataclass(frozen=True)
class Option:
    """One option. Its flag and heading come from `words`, or else from its name."""

    name: str
    kind: Kind
    help: str
    metavar: str | None = None
    words: str = ""
    commands: tuple[str, ...] = (PLAN, BACKTEST)
    default: Any = None
    choices: tuple[str, ...] = ()
    check: Callable[[Any], Any] | None = None

    @property
    def heading(self) -> str:
        """The heading of its column in a list of items."""
        return (self.words or self.name.replace("_", " ")).capitalize()

    @property
    def flag(self) -> str:
        """Its name on the command line."""
        return "--" + self.heading.lower().replace(" ", "-")

    def checked(self, value: Any) -> Any:
        """Return a value that the option can have, or refuse it."""
        with about(self.name):
            return self.check(value) if self.check else value


def _above_zero(name: str) -> Callable[[Any], float | None]:
    def check(value: Any) -> float | None:
        if value is not None and check_amount(name, value) == 0:
            raise ForwardbuyError(f"{name} is 0; it must be above zero.")
        return None if value is None else float(value)

    return check


def _check_pricing(pricing: Any) -> Any:
    if pricing not in PRICINGS:
        raise ForwardbuyError(f"The pricing is {pricing!r}; use one of {', '.join(PRICINGS)}.")
    return pricing


def _check_order_day(day: Any) -> int | None:
    if day is not None and (isinstance(day, bool) or day not in range(1, 32)):
        raise ForwardbuyError(f"The order day is {day}; give a day of the month, 1 to 31.")
    return None if day is None else int(day)


def _check_gap(months: Any) -> int:
    if isinstance(months, bool) or not isinstance(months, Integral) or months < 0:
        raise ForwardbuyError(
            f"The longest gap to bridge is {months!r}; give a whole number of months, 0 or more."
        )
    return int(months)


def _term_option(term: type[Term]) -> Option:
    kind = Kind.REPEATED if term.is_repeated else Kind.NUMBER
    return Option(term.name, kind, term.help, term.metavar, term.words(), check=term.checked)


_DECLARED = (
    Option(
        "policy",
        Kind.TEXT,
        f"One of {', '.join(BUILT_IN)}; no_forward buys as needed. Or your own, as "
        "FILE.py:NAME or package.module:NAME.",
        "NAME",
        default=DEFAULT_POLICY,
    ),
    Option(
        "pricing",
        Kind.CHOICE,
        "What an order pays: the month's average, the order day's quote, or last month's "
        "average. The last two need daily or weekly quotes.",
        default=AVERAGE,
        choices=PRICINGS,
        check=_check_pricing,
    ),
    Option(
        "demand",
        Kind.AMOUNTS,
        "Monthly demand: one number, a list such as 80,120,95, or a file.",
        "N|LIST|FILE",
    ),
    Option(
        "forecast",
        Kind.AMOUNTS,
        "Your own prices for the coming months.",
        "FILE|LIST",
        commands=(PLAN,),
    ),
    Option(
        "open_orders",
        Kind.AMOUNTS,
        "Deliveries due, from this month on.",
        "LIST|FILE",
        commands=(PLAN,),
    ),
    Option(
        "earmarked",
        Kind.AMOUNTS,
        "For original: stock reserved for later months.",
        "LIST",
        commands=(PLAN,),
    ),
    Option("on_hand", Kind.NUMBER, "Stock at the start of the month.", "N"),
    Option(
        "price",
        Kind.NUMBER,
        "The whole market's price today, which moves the forecast too. For a price open only to "
        "you, use --quote.  [default: the last price]",
        "N",
        commands=(PLAN,),
        check=_above_zero("Today's price"),
    ),
    Option(
        "quote",
        Kind.NUMBER,
        "A price open to you for today's order only.",
        "N",
        commands=(PLAN,),
        check=_above_zero("The quote"),
    ),
    Option(
        "bridge_gaps",
        Kind.WHOLE_NUMBER,
        "Fill gaps of up to N months with the price before.",
        "N",
        default=0,
        check=_check_gap,
    ),
    Option(
        "order_day",
        Kind.WHOLE_NUMBER,
        f"The day of the month of each order.  [default: {USUAL_ORDER_DAY}; today, the last "
        "quote's]",
        "N",
        check=_check_order_day,
    ),
    *map(_term_option, TERMS.values()),
    Option(
        "month",
        Kind.MONTH,
        "Plan as of this month, ignoring later prices.",
        "YYYY-MM",
        commands=(PLAN,),
    ),
    Option(
        "start",
        Kind.MONTH,
        "First month.  [default: the earliest]",
        "YYYY-MM",
        words="from",
        commands=(BACKTEST,),
    ),
    Option(
        "end",
        Kind.MONTH,
        "Last month.  [default: the latest]",
        "YYYY-MM",
        words="to",
        commands=(BACKTEST,),
    ),
    Option(
        "price_changes",
        Kind.REPEATED,
        "An announced change, from that month on. May be repeated.",
        "YYYY-MM=+5%",
        words="price change",
        commands=(PLAN,),
    ),
    Option("accept_prices", Kind.SWITCH, "Go on although a price looks absurd.", default=False),
)
OPTIONS = {option.name: option for option in _DECLARED}


def names_of(*kinds: Kind) -> tuple[str, ...]:
    """Return the names of the options of these kinds."""
    return tuple(name for name, option in OPTIONS.items() if option.kind in kinds)
