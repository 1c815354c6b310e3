"""Numbers rounded for a reader."""

import math

Rows = list[list[str]]


def figure(value: float, scale: float | None = None, digits: int = 5) -> str:
    """Round to the decimals that show `digits` significant digits of `scale`."""
    size = abs(value if scale is None else scale)
    if math.isnan(value):
        return ""
    decimals = max(digits - 1 - math.floor(math.log10(size)), 0) if size > 0 else 0
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def quantity(value: float, scale: float | None = None) -> str:
    """Round an amount, without trailing zeros."""
    text = figure(value, scale, 6)
    return text.rstrip("0").rstrip(".") if "." in text else text
