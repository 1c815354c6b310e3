"""Resampling that keeps the dependence between neighbouring months."""

import numpy as np
from numpy.typing import NDArray

from forwardbuy.arrays import Array

BLOCK_MONTHS = 12


def block_positions(
    months: int, length: int, draws: int, seed: int = 0, block: int = BLOCK_MONTHS
) -> NDArray[np.int64]:
    """Return `draws` rows of `length` positions: the circular block bootstrap."""
    starts = np.random.default_rng(seed).integers(months, size=(draws, -(-length // block), 1))
    return np.asarray(((starts + np.arange(block)) % months).reshape(draws, -1)[:, :length])


def resampled_sums(values: Array, draws: int = 4000) -> Array:
    """Return each column's sum under each draw. Columns share the draws, and so stay dependent."""
    months = len(values)
    rows = block_positions(months, months, draws)
    counts = np.array([np.bincount(row, minlength=months) for row in rows], dtype=float)
    return np.asarray(np.einsum("dm,mc->dc", counts, values))
