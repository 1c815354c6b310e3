"""Arrays and tables in memory, as the numerical modules use them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forwardbuy.errors import ForwardbuyError

Array = NDArray[np.float64]


def checked_array(name: str, values: Any, shape: tuple[int, ...]) -> Array:
    """Return a copy of a user's numbers, or refuse a wrong shape or a value that is not finite."""
    try:
        if np.iscomplexobj(values) or values is None:
            raise TypeError
        array = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise ForwardbuyError(
            f"{name} must be an array of real numbers of shape {shape}."
        ) from None
    if array.shape != shape:
        raise ForwardbuyError(f"{name} has the shape {array.shape}; it must have {shape}.")
    if not np.isfinite(array).all():
        raise ForwardbuyError(f"{name} has a NaN or an infinite value; each must be finite.")
    return array


def stacked(parts: Mapping[Any, pd.DataFrame], *keys: str) -> pd.DataFrame:
    """Join tables into one, whose first columns hold each part's key."""
    return pd.concat(parts, names=list(keys)).reset_index(list(keys)).reset_index(drop=True)
