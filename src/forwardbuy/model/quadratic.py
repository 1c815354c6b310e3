"""Small convex quadratic programs: solved by CVXOPT, then finished exactly on the active set.

An interior-point answer is only near its bounds. The model divides such answers by risk weights
as small as 1e-8, which would turn that noise into whole units.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from cvxopt import matrix, solvers, spdiag

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.arrays import Array

# CVXOPT has only to find the active set; the finish supplies the digits.
_OPTIONS = {"show_progress": False, "abstol": 1e-6, "reltol": 1e-5, "maxiters": 50}
_TOLERANCE = 1e-11
_RANK_CUTOFF = 1e-13  # Smaller singular values, relative to the largest, count as 0.


class UnsolvedProgramError(ForwardbuyError, ArithmeticError):
    """A program's numbers are too far apart in size for floating point."""

    def __str__(self) -> str:
        """Give the fault, its usual cause and the remedy."""
        return (
            f"{super().__str__()} An extreme price can do this, by making the forecast explode. "
            "Correct any such price, or choose a span without it. If there is none, please report "
            "the inputs."
        )


class Solution(NamedTuple):
    """A minimiser (None if the program is unbounded), and the status that CVXOPT gave."""

    point: Array | None
    status: str


def minimise(hessian: Array, linear: Array, rows: Array, totals: Array) -> Solution:
    """Minimise ½ xᵀ·hessian·x + linearᵀx over x ≥ 0, subject to rows·x = totals.

    The caller scales x to be near 1. The answer meets the optimality conditions to about 1e-11,
    whatever CVXOPT's status; if it cannot, UnsolvedProgramError is raised.
    """
    hessian, linear = _scaled(hessian, linear)
    bounds = matrix(-np.eye(len(linear)))
    start, free, status = _interior(matrix(hessian), linear, bounds, matrix(rows), matrix(totals))
    return Solution(_finish(hessian, linear, rows, totals, start, free), status)


def minimise_each(programs: Sequence[tuple[Array, Array]]) -> list[Array | None]:
    """Minimise several (hessian, linear) over x ≥ 0 alone; None marks an unbounded one.

    CVXOPT takes them as one block-diagonal program, since its cost is mostly per call.
    """
    if not programs:
        return []
    sizes = np.array([len(slopes) for _, slopes in programs])
    starts = sizes.cumsum() - sizes
    parts = list(map(slice, starts.tolist(), (starts + sizes).tolist()))
    linear = np.concatenate([slopes for _, slopes in programs])
    scales = np.maximum.reduceat(np.abs(linear), starts)
    scales[scales == 0] = 1.0
    linear = linear / np.repeat(scales, sizes)
    hessians = [hessian / scale for (hessian, _), scale in zip(programs, scales, strict=True)]
    blocks = spdiag([matrix(hessian) for hessian in hessians])
    _, free, _ = _interior(blocks, linear, spdiag(matrix(-1.0, (len(linear), 1))))

    # CVXOPT nearly always finds the free variables, and then one Newton step is the answer. Taken
    # from zero, a program's step has no rounding from those beside it.
    point, downhill = np.zeros(len(linear)), -linear
    for hessian, part in zip(hessians, parts, strict=True):
        (chosen,) = free[part].nonzero()
        equations, gaps = hessian.take(chosen, 0).take(chosen, 1), downhill[part].take(chosen)
        point[part][chosen] = np.linalg.lstsq(equations, gaps, _RANK_CUTOFF)[0]
    slopes = np.array(blocks * matrix(point)).ravel() + linear
    is_optimal = (np.where(free, np.abs(slopes), -slopes) <= _TOLERANCE) & (point >= 0)
    is_solved = np.logical_and.reduceat(is_optimal, starts)
    return [
        point[part] if solved else _finish_from_zero(hessian, linear[part], free[part])
        for hessian, part, solved in zip(hessians, parts, is_solved, strict=True)
    ]


def _scaled(hessian: Array, linear: Array) -> tuple[Array, Array]:
    scale = np.abs(linear).max() or 1.0
    return hessian / scale, linear / scale


def _interior(
    hessian: Any, linear: Array, bounds: Any, *equalities: Any
) -> tuple[Array, np.ndarray, str]:
    """Return CVXOPT's point, the variables that it leaves off their bounds, and its status."""
    zeros = matrix(0.0, (len(linear), 1))
    try:
        answer = solvers.qp(hessian, matrix(linear), bounds, zeros, *equalities, options=_OPTIONS)
    except (ValueError, ArithmeticError):
        answer = {"status": "failed"}
    if answer["status"] != "optimal":
        # Usual for an unbounded program, whose last iterate is of no use.
        return np.ones(len(linear)), np.ones(len(linear), dtype=bool), answer["status"]
    point = np.array(answer["x"]).ravel()
    return point, point > np.array(answer["z"]).ravel(), "optimal"


def _finish_from_zero(hessian: Array, linear: Array, free: np.ndarray) -> Array | None:
    """Finish a program without equalities, from a wrong guess of its free variables."""
    no_rows, zero = np.zeros((0, len(linear))), np.zeros(len(linear))
    return _finish(hessian, linear, no_rows, np.zeros(0), zero, free)


def _finish(
    hessian: Array, linear: Array, rows: Array, totals: Array, start: Array, free: np.ndarray
) -> Array | None:
    """Take primal active-set steps until the optimality conditions hold."""
    size, count = len(linear), len(totals)
    system = np.zeros((size + count, size + count))
    system[:size, :size], system[size:, :size], system[:size, size:] = hessian, rows, rows.T
    point = np.where(free, start, 0.0)
    active = np.concatenate([free, np.ones(count, dtype=bool)])
    for _ in range(20 * size + 20):
        gap = np.concatenate([-(hessian @ point + linear), totals - rows @ point])
        change = np.zeros(size + count)
        if active.any():
            equations = system[active][:, active]
            change[active] = np.linalg.lstsq(equations, gap[active], _RANK_CUTOFF)[0]
        left = gap - system @ change
        tolerance = _TOLERANCE * max(1.0, np.abs(change).max(), np.abs(gap).max())
        if count and np.abs(left[size:]).max() > tolerance:
            # The guessed free variables cannot meet the equalities: start again with no guess.
            point, active[:] = _feasible_point(rows, totals), True
            continue
        # What no Newton step can remove is a descent direction without curvature.
        ray = np.where(active[:size], left[:size], 0.0)
        is_ray = np.abs(ray).max() > tolerance
        step = ray / np.abs(ray).max() if is_ray else change[:size]
        falling = np.flatnonzero(step < (-1e-7 if is_ray else -_TOLERANCE))
        room = point[falling] / -step[falling]
        if len(falling) and (is_ray or room.min() < 1):
            point = np.maximum(point + room.min() * step, 0.0)
            blocked = falling[room.argmin()]
            point[blocked], active[blocked] = 0.0, False
        elif is_ray:
            return None
        else:
            point = np.maximum(point + step, 0.0)
            wanted = np.where(active[:size], 0.0, left[:size])
            if wanted.max() <= tolerance:
                return point
            active[wanted.argmax()] = True
    raise UnsolvedProgramError("A quadratic program did not converge.")


def _feasible_point(rows: Array, totals: Array) -> Array:
    from scipy.optimize import nnls  # Rarely needed, and slow to import.

    return np.asarray(nnls(rows, totals)[0])
