"""Tell typos and wrong units from the moves of a market, for the buyer and the workflow alike."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.prices import describe_months

# Factors between two prices; docs/evidence.md tests them. A slipped decimal point shows as
# less than 10 when the market moves the other way. Only a brief rise comes close to it in earnest.
_SUSPECT = 2.0
_ABSURD = 7.0
_ABSURD_SPIKE = 9.0
_LONGEST_SWING = 12  # months; a move that is undone later than this is a move of its own
_INDEX_MOVE = 0.15  # in one month. A price index moves far less than a price.
_MOST_MOVES_NAMED = 5


def _is_absurd(factor: float, is_spike: bool) -> bool:
    return max(factor, 1 / factor) >= (_ABSURD_SPIKE if is_spike else _ABSURD)


def _relative(factor: float) -> str:
    return f"{factor:,.1f} times" if factor > 1 else f"1/{1 / factor:,.1f} of"


def _judged(name: str, findings: list[tuple[str, bool]], accept: bool, option: str) -> list[str]:
    """Return one notice of all the findings, or stop if any is absurd; `option` accepts them."""
    if not accept and any(is_absurd for _, is_absurd in findings):
        absurd = "; ".join(text for text, is_absurd in findings if is_absurd)
        others = "; ".join(text for text, is_absurd in findings if not is_absurd)
        raise ForwardbuyError(
            f"{name} looks like a typo or a wrong unit: {absurd}. Correct it, or if it is right, "
            f"go on with {option}." + (f" Also suspect: {others}." if others else "")
        )
    if not findings:
        return []
    listed = "; ".join(text for text, _ in findings)
    return [f"{name} is used as given, but check it for a typo: {listed}."]


def _jumps(prices: pd.Series) -> Iterator[tuple[str, bool]]:
    """Describe each jump, together with the one that undoes it, and say whether it is absurd."""
    values, months = prices.to_numpy(float), prices.index
    levels = np.log(values)
    steps = np.diff(levels, prepend=levels[:1])
    returns = set()
    for start in np.flatnonzero(np.abs(steps) >= np.log(_SUSPECT) - 1e-9).tolist():
        if start in returns:
            continue
        step, factor = steps[start], values[start] / values[start - 1]
        is_back = (steps / step < -0.5) & (np.abs(levels - levels[start - 1]) < abs(step) / 2)
        reach = None if _is_absurd(factor, False) else start + _LONGEST_SWING + 1
        size = f"{_relative(factor)} the {values[start - 1]:,.6g} of {months[start - 1]}"
        if is_back[start:reach].any():
            end = start + int(is_back[start:].argmax())
            returns.add(end)
            span = describe_months(months[start:end])
            verb = "is" if end == start + 1 else "starts at"
            largest = np.exp(max(abs(step), abs(steps[end])))
            yield (
                f"{span} {verb} {values[start]:,.6g}, {size}, and {months[end]} is back at "
                f"{values[end]:,.6g}",
                _is_absurd(largest, step > 0 and end == start + 1),
            )
        else:
            text = f"{months[start]} is {values[start]:,.6g}, {size}"
            later = len(values) - start
            if _is_absurd(factor, False) and min(start, later) > 1:
                odd = months[:start] if start < later else months[start:]
                text += f", so {describe_months(odd)} may be in another unit"
            yield text, _is_absurd(factor, step > 0 and later == 1)


def suspect_months(name: str, prices: pd.Series, accept: bool, option: str) -> list[str]:
    """Name the suspect months of unbroken, positive prices; stop on an absurd one."""
    return _judged(name, list(_jumps(prices)), accept, option)


def index_breaks(index: pd.Series) -> list[str]:
    """Name the months in which a deflator moves as no index does, as if its base had changed.

    A move that is large enough for `suspect_months` is left to that.
    """
    factors = (index / index.shift()).dropna()
    moves = [
        f"{'rises' if factor > 1 else 'falls'} {abs(factor - 1):.0%} in {month}"
        for month, factor in factors.items()
        if abs(factor - 1) > _INDEX_MOVE and max(factor, 1 / factor) < _SUSPECT
    ]
    if not moves:
        return []
    listed = ", ".join(moves[:_MOST_MOVES_NAMED])
    if len(moves) > _MOST_MOVES_NAMED:
        listed += f", and moves over {_INDEX_MOVE:.0%} in {len(moves) - _MOST_MOVES_NAMED} more"
    return [
        f"The deflator {listed}. It is used as given, but an index seldom moves so far in a "
        "month. If its base changed there, give a series that has one base throughout."
    ]


def has_absurd_month(prices: pd.Series) -> bool:
    """Say whether `suspect_months` would stop on these prices."""
    return any(is_absurd for _, is_absurd in _jumps(prices))


def suspect_values(
    name: str, values: Sequence[float], reference: float, accept: bool, option: str
) -> list[str]:
    """Name the positive values that are far from the last price; stop on an absurd one."""
    factors = {value: value / reference for value in values if value > 0}
    findings = [
        (
            f"{value:,.6g} is {_relative(factor)} the last price, {reference:,.6g}",
            # Several months at a spike's height are no spike.
            _is_absurd(factor, factor > 1 and sum(v >= _ABSURD * reference for v in values) == 1),
        )
        for value, factor in factors.items()
        if max(factor, 1 / factor) >= _SUSPECT
    ]
    return _judged(name, findings, accept, option)
