"""Every option of `plan` and `backtest`, declared once as a field of `Options`.

Its flag, its heading in a list, its help, its default and its check all follow from that field.
The command line reads this for `--help`, so nothing numerical is imported here.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import MISSING, dataclass, field, fields, replace
from enum import Enum, auto
from numbers import Integral, Real
from typing import TYPE_CHECKING, Annotated, Any, Self, get_args, get_origin

from forwardbuy.buying.terms import TERMS, Term, Terms, check_amount
from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.names import BUILT_IN, DEFAULT_POLICY

if TYPE_CHECKING:
    import pandas as pd

    from forwardbuy.model.catalogue import Policy

PRICINGS = AVERAGE, SPOT, PREVIOUS = "average", "spot", "previous-month"
USUAL_ORDER_DAY = 20
PLAN, BACKTEST = "plan", "backtest"
# A row, or a flag, that gives one of a pair sets aside the default for the other.
RIVALS = (("holding_rate", "holding_cost"), ("risk", "risk_weight"))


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
    """How an option is written and checked. Its flag and heading come from `words` or its name.

    `name` is that of its field in `Options`, and so is `default` unless the field has none.
    """

    kind: Kind
    help: str
    metavar: str | None = None
    words: str = ""
    commands: tuple[str, ...] = (PLAN, BACKTEST)
    default: Any = None
    choices: tuple[str, ...] = ()
    check: Callable[[Any], Any] | None = None
    name: str = ""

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


def _check_premium(premium: Any) -> float:
    if isinstance(premium, bool) or not isinstance(premium, Real) or not math.isfinite(premium):
        raise ForwardbuyError(f"The premium is {premium!r}; give a number, which may be negative.")
    return math.copysign(check_amount("The size of the premium", abs(float(premium))), premium)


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


@dataclass(frozen=True, kw_only=True)
class Options:
    """All that the buyer gives for one item besides its prices, in the order of `--help`."""

    policy: Annotated[
        "Policy",
        Option(
            Kind.TEXT,
            f"One of {', '.join(BUILT_IN)}; no_forward buys as needed. Or your own, as "
            "FILE.py:NAME or package.module:NAME.",
            "NAME",
            default=DEFAULT_POLICY,
        ),
    ]
    pricing: Annotated[
        str,
        Option(
            Kind.CHOICE,
            "What an order pays: the month's average, the order day's quote, or last month's "
            "average. The last two need daily or weekly quotes.",
            choices=PRICINGS,
            check=_check_pricing,
        ),
    ] = AVERAGE
    price_factor: Annotated[
        float | None,
        Option(
            Kind.NUMBER,
            "You pay the series' price times F, such as 0.01 for a series in cents.",
            "F",
            check=_above_zero("The price factor"),
        ),
    ] = None
    premium: Annotated[
        float,
        Option(
            Kind.NUMBER,
            "What you pay on top for each unit, after the factor. May be negative.",
            "X",
            check=_check_premium,
        ),
    ] = 0.0
    fixed_price: Annotated[
        float | None,
        Option(
            Kind.NUMBER,
            "In a list, the price of an item that follows no series.",
            commands=(),
            check=_above_zero("The fixed price"),
        ),
    ] = None
    demand: Annotated[
        "float | Sequence[float] | pd.Series",
        Option(
            Kind.AMOUNTS,
            "Monthly demand: one number, a list such as 80,120,95, or a file.",
            "N|LIST|FILE",
        ),
    ]
    forecast: Annotated[
        "Sequence[float] | pd.Series | None",
        Option(
            Kind.AMOUNTS, "Your own forecast of the series' price.", "FILE|LIST", commands=(PLAN,)
        ),
    ] = None
    open_orders: Annotated[
        "Sequence[float] | pd.Series | None",
        Option(Kind.AMOUNTS, "Deliveries due, from this month on.", "LIST|FILE", commands=(PLAN,)),
    ] = None
    earmarked: Annotated[
        Sequence[float] | None,
        Option(
            Kind.AMOUNTS, "For original: stock reserved for later months.", "LIST", commands=(PLAN,)
        ),
    ] = None
    on_hand: Annotated[
        float, Option(Kind.NUMBER, "Stock at the start of the month, or on --stock-date.", "N")
    ]
    price: Annotated[
        float | None,
        Option(
            Kind.NUMBER,
            "The series' price today, which moves the forecast too. For a price open only "
            "to you, use --quote.  [default: the last price]",
            "N",
            commands=(PLAN,),
            check=_above_zero("Today's price"),
        ),
    ] = None
    quote: Annotated[
        float | None,
        Option(
            Kind.NUMBER,
            "A price open to you for today's order only. For one that stands, use --premium.",
            "N",
            commands=(PLAN,),
            check=_above_zero("The quote"),
        ),
    ] = None
    bridge_gaps: Annotated[
        int,
        Option(
            Kind.WHOLE_NUMBER,
            "Fill gaps of up to N months with the price before.",
            "N",
            check=_check_gap,
        ),
    ] = 0
    order_day: Annotated[
        int | None,
        Option(
            Kind.WHOLE_NUMBER,
            f"The day of the month of each order.  [default: {USUAL_ORDER_DAY}; today, the last "
            "quote's]",
            "N",
            check=_check_order_day,
        ),
    ] = None
    terms: Terms = field(default_factory=Terms)
    month: Annotated[
        "str | pd.Period | None",
        Option(
            Kind.MONTH, "Plan as of this month, ignoring later prices.", "YYYY-MM", commands=(PLAN,)
        ),
    ] = None
    start: Annotated[
        "str | pd.Period | None",
        Option(
            Kind.MONTH,
            "First month.  [default: the earliest]",
            "YYYY-MM",
            words="from",
            commands=(BACKTEST,),
        ),
    ] = None
    end: Annotated[
        "str | pd.Period | None",
        Option(
            Kind.MONTH,
            "Last month.  [default: the latest]",
            "YYYY-MM",
            words="to",
            commands=(BACKTEST,),
        ),
    ] = None
    price_changes: Annotated[
        "Mapping[str | pd.Period, float] | None",
        Option(
            Kind.REPEATED,
            "An announced change, from that month on. May be repeated.",
            "YYYY-MM=+5%",
            words="price change",
            commands=(PLAN,),
        ),
    ] = None
    accept_prices: Annotated[bool, Option(Kind.SWITCH, "Go on although a price looks absurd.")] = (
        False
    )
    # This has no heading, since a list names no file. The command line declares its flag.
    deflator: "pd.Series | None" = None

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if name in OPTIONS:
                object.__setattr__(self, name, OPTIONS[name].checked(value))

    @classmethod
    def among(cls, values: Mapping[str, Any]) -> Self:
        """Pick the options out of a function's arguments or a command's."""
        return cls(**{each.name: values[each.name] for each in fields(cls) if each.name in values})

    @property
    def has_deal(self) -> bool:
        """Whether the buyer has a quote, or knows of a price change."""
        return self.quote is not None or bool(self.price_changes)


def _term_option(term: type[Term]) -> Option:
    kind = Kind.REPEATED if term.is_repeated else Kind.NUMBER
    return Option(kind, term.help, term.metavar, term.words(), check=term.checked, name=term.name)


def _declared_options() -> Iterator[Option]:
    """Yield the option of each field of `Options`, and one for each term of purchase."""
    for each in fields(Options):
        if each.type is Terms:
            yield from map(_term_option, TERMS.values())
        elif get_origin(each.type) is Annotated:
            _, option = get_args(each.type)
            default = option.default if each.default is MISSING else each.default
            yield replace(option, name=each.name, default=default)


OPTIONS = {option.name: option for option in _declared_options()}


def names_of(*kinds: Kind) -> tuple[str, ...]:
    """Return the names of the options of these kinds."""
    return tuple(name for name, option in OPTIONS.items() if option.kind in kinds)
