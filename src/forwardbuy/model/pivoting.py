"""The waiting indices of very many forecasts at once, exactly, by principal pivoting.

The paper's own tables come from CVXOPT, through `programs.waiting_indices`. This gives the same
indices for the checks that need a hundred thousand of them.

y ≥ 0 minimises yᵀΣy − gᵀy if each slope 2Σy − g is at least 0, and is 0 where y is positive. Given
which y are free of their bound, those are linear equations. Each step solves them for a whole stack
of programs, and frees or binds the first variable that breaks a condition. That is Murty's method,
which ends after finitely many steps if Σ is positive definite.

>>> pivoted_indices(np.array([2.0, -1.0]), np.diag([4.0, 8.0])).tolist()
[0.25, 0.25]
"""

import numpy as np
from numpy.typing import NDArray

from forwardbuy.model.arrays import Array
from forwardbuy.model.programs import waiting_indices

Mask = NDArray[np.bool_]

_LEAST_EIGENVALUE = 1e-7  # Relative to the largest. Below it, a solve loses too many digits.
_TOLERANCE = 1e-12  # Of a slope, relative to the best gain.
_MOST_STEPS = 200


def pivoted_indices(gains: Array, covariances: Array) -> Array:
    """Return what `waiting_indices` does, which is handed any Σ that is nearly singular.

    Forecasts that share a Σ may have it once, on an axis of length 1.
    """
    horizon = gains.shape[-1]
    eigenvalues = np.linalg.eigvalsh(covariances)
    is_definite = eigenvalues[..., 0] > _LEAST_EIGENVALUE * eigenvalues[..., -1]
    is_solved = np.broadcast_to(is_definite, gains.shape[:-1]).copy()
    covariances = np.broadcast_to(covariances, (*gains.shape, horizon))

    indices = np.empty(gains.shape)
    planned = np.nan_to_num(gains[is_solved], nan=0.0)
    indices[is_solved], has_ended = _solve_leads(planned, 2 * covariances[is_solved])
    is_solved[is_solved.copy()] = has_ended
    indices[~is_solved] = waiting_indices(gains[~is_solved], covariances[~is_solved])
    return np.where(np.isnan(gains), np.nan, indices)


def _solve_leads(gains: Array, hessians: Array) -> tuple[Array, Mask]:
    """Return S by forecast and lead, and whether all of each forecast's programs were solved.

    A lead's program is the one before with one more variable, so it starts from that answer, which
    stands unless the new variable lowers the cost.
    """
    points, indices = np.zeros(gains.shape), np.empty(gains.shape)
    has_ended = np.ones(len(gains), dtype=bool)
    for lead in range(gains.shape[1]):
        slopes = np.einsum("fl,fl->f", hessians[:, lead], points) - gains[:, lead]
        rows, size = np.flatnonzero(slopes < 0), lead + 1
        free = points[rows, :size] > 0
        free[:, lead] = True
        points[rows, :size], stuck = _pivot(gains[rows, :size], hessians[rows, :size, :size], free)
        has_ended[rows[stuck]] = False
        indices[:, lead] = points.sum(axis=1)
    return indices, has_ended


def _pivot(gains: Array, hessians: Array, free: Mask) -> tuple[Array, NDArray[np.int64]]:
    """Return each program's y from a guess of its `free` variables, and the rows left unsolved."""
    points, rows = np.zeros(gains.shape), np.arange(len(gains))
    identity = np.eye(gains.shape[1])
    for _ in range(_MOST_STEPS):
        if not len(rows):
            break
        # A bound variable's equation is y = 0, so that all systems have one size.
        systems = np.where(free[:, :, None] & free[:, None, :], hessians, identity)
        trial = np.linalg.solve(systems, np.where(free, gains, 0.0)[..., None])[..., 0]
        slopes = np.einsum("fkl,fl->fk", hessians, trial) - gains
        is_wrong = np.where(free, trial < 0, slopes < -_TOLERANCE * gains.max(axis=1)[:, None])
        goes_on = is_wrong.any(axis=1)
        points[rows[~goes_on]] = trial[~goes_on]
        rows, free = rows[goes_on], free[goes_on]
        gains, hessians = gains[goes_on], hessians[goes_on]
        free[np.arange(len(rows)), is_wrong[goes_on].argmax(axis=1)] ^= True
    return points, rows
