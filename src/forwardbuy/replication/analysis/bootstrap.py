"""Resampling that keeps the dependence between neighbouring months."""

import numpy as np
from numpy.typing import NDArray

BLOCK_MONTHS = 12


def block_positions(
    months: int, length: int, draws: int, seed: int = 0, block: int = BLOCK_MONTHS
) -> NDArray[np.int64]:
    """Return `draws` rows of `length` positions: the circular block bootstrap."""
    starts = np.random.default_rng(seed).integers(months, size=(draws, -(-length // block), 1))
    return np.asarray(((starts + np.arange(block)) % months).reshape(draws, -1)[:, :length])
