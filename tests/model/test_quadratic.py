"""The exact finish of a QP does not depend on how well CVXOPT guessed its free variables."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import nnls

from forwardbuy.model import quadratic


@pytest.mark.parametrize("seed", range(5))
def test_every_guess_leads_to_the_minimum(seed):
    random = np.random.default_rng(seed)
    factor, targets = random.normal(size=(6, 4)), random.normal(size=6)
    expected, _ = nnls(factor, targets)
    for guess in product([False, True], repeat=4):
        point = quadratic._finish_from_zero(factor.T @ factor, -factor.T @ targets, np.array(guess))
        np.testing.assert_allclose(point, expected, atol=1e-10)


@pytest.mark.parametrize("guess", list(product([False, True], repeat=2)))
def test_every_guess_finds_a_program_unbounded(guess):
    hessian, linear = np.diag([1.0, 0.0]), np.array([-1.0, -1.0])
    assert quadratic._finish_from_zero(hessian, linear, np.array(guess)) is None
