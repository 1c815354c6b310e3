"""How far two numbers may lie apart and still agree. The audit, compare and explain share it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

LITERAL_SLACK = 1e-6  # The literal engine's orders carry its solver's rounding.


@dataclass(frozen=True)
class Tolerance:
    """Two numbers agree within `absolute` plus `relative` times the larger of them."""

    relative: float = 0.0
    absolute: float = 0.0

    def excess(self, first: ArrayLike, second: ArrayLike) -> NDArray[np.float64]:
        """Return each gap as a multiple of what is allowed. Above 1, the numbers differ."""
        ours, theirs = np.asarray(first, float), np.asarray(second, float)
        is_same = (ours == theirs) | (np.isnan(ours) & np.isnan(theirs))
        with np.errstate(all="ignore"):
            allowed = self.absolute + self.relative * np.maximum(np.abs(ours), np.abs(theirs))
            multiples = np.abs(ours - theirs) / allowed
        return np.where(is_same, 0.0, np.where(np.isnan(multiples), np.inf, multiples))

    @property
    def words(self) -> str:
        """The two parts, as in "1e-7, 1e-9"."""
        parts = (f"{part:.0e}" if part else "0" for part in (self.relative, self.absolute))
        return ", ".join(parts).replace("e-0", "e-")


# Builds of the same libraries were seen to differ by 2e-8 in a p-value, and 1e-10 in an order.
ORDINARY = Tolerance(1e-7, 1e-9)
SQUARED = Tolerance(1e-7, 1e-13)  # The variance of a small price is very small.
CANCELLING = Tolerance(1e-7, 1e-8)  # What is left when two larger numbers nearly cancel.
PROBABILITY = Tolerance(1e-5, 1e-12)
SOLVED = Tolerance(1e-7, 1e-6)
SIX_DIGITS = Tolerance(2e-5)
FOUR_DIGITS = Tolerance(1e-3)
