"""Check that a file holds the series that was asked for, before anything trusts it."""

import hashlib
import re
from collections.abc import Sequence

import pandas as pd

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import Column
from forwardbuy.files.guessing.choosing import summary, with_code
from forwardbuy.files.guessing.series import read_column
from forwardbuy.files.monthly import MonthlyPrices
from forwardbuy.files.options import ReadOptions
from forwardbuy.model.prices import check_deflator, take_span
from forwardbuy.replication.fetching.options import Wanted

_STATES_A_UNIT = re.compile(r"\b(?:dollars|cents|euros?|US\$) per\b|\bindex\b|\$/\w", re.I)


class OtherSeriesError(ForwardbuyError):
    """The file is sound, but holds something else."""


def accept_columns(columns: list[Column], codes: Sequence[str], wanted: Wanted) -> MonthlyPrices:
    """Return the series with one of these codes, if it passes every check."""
    matches = [column for code in codes for column in with_code(columns, code)]
    # A transformed export is the right series in the wrong unit, which deserves its own message.
    prefixes = tuple(f"{code}_" for code in codes)
    matches = matches or [column for column in columns if column.names[0].startswith(prefixes)]
    if not matches:
        more = f" and {len(columns) - 1} more" if columns[1:] else ""
        raise OtherSeriesError(f"it holds {summary(columns[0])}{more}, not {' or '.join(codes)}")
    refusals = []
    for column in matches:
        try:
            _check_stated_unit(column, wanted.source.stated_units)
            return accept(read_column(column, ReadOptions()), wanted)
        except ForwardbuyError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def _check_stated_unit(column: Column, expected: list[str]) -> None:
    stated = [name for name in column.names if _STATES_A_UNIT.search(name)]
    if expected and stated and not any(u.lower() in n.lower() for u in expected for n in stated):
        raise ForwardbuyError(f"its unit is not {expected[0]}: {printable(stated[0], 120)}")


def accept(monthly: MonthlyPrices, wanted: Wanted) -> MonthlyPrices:
    """Check a series' frequency, unit and coverage of the months that the study needs."""
    source, (first, last) = wanted.source, wanted.span
    if monthly.quotes is not None and not (source.file or source.fred):
        raise ForwardbuyError("it holds daily or weekly quotes; get the provider's monthly series")
    if wanted.is_deflator:
        check_deflator(monthly.prices[first:last], monthly.is_change)
    elif monthly.is_change:
        raise ForwardbuyError("it holds changes, not prices; export it again in its own units")
    median = take_span(monthly.prices, first, last, "The series").median()
    if (bounds := source.typical_range) and not bounds[0] <= median <= bounds[1]:
        raise ForwardbuyError(
            f"its median, {median:g}, is outside typical_range ({bounds[0]:g} to {bounds[1]:g}), "
            "so its unit is probably another"
        )
    return monthly


def fingerprint(prices: pd.Series, first: str, last: str) -> str:
    """Hash a span's values to six digits, which ignores how a route formats and stamps them."""
    lines = (f"{month},{value:.6g}\n" for month, value in prices[first:last].items())
    return hashlib.sha256("".join(lines).encode()).hexdigest()[:16]


def revision_notice(new: pd.Series, old: pd.Series, first: str, last: str) -> str:
    """Say how a span's values differ from the copy that was kept before."""
    changes = (new[first:last] / old[old > 0][first:last] - 1).dropna().abs()
    if not len(changed := changes[changes > 1e-5]):
        return ""
    return (
        f"The provider has revised history: {len(changed)} of the months in {first}..{last} "
        f"changed since the copy kept before, most in {changed.idxmax()} ({changed.max():.2%})."
    )
