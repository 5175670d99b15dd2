"""Diagonals and the caller's own kernel, against dense NumPy."""

import pickle
from functools import partial

import numpy as np
import pytest
import scipy.linalg

import superdc
from superdc import Matrix

assert_close = partial(np.testing.assert_allclose, rtol=0, atol=1e-11)
TIMES = np.random.default_rng(1).uniform(0, 40, 400)
NOISE = np.random.default_rng(2).uniform(0.1, 1, 400)
DISTANCES = abs(TIMES[:, None] - TIMES)


def ringing(r):
    return np.exp(-r / 5) * np.cos(2 * r)


def test_leave_one_out_residuals_are_those_of_refitting():
    full, y = ringing(DISTANCES / 2) + np.diag(NOISE), np.sin(TIMES)
    a = Matrix.kernel(ringing, TIMES, 2, noise=NOISE)
    eig = a.eig()
    for diagonal in a.resolvent_diagonal(0).real, eig.function_diagonal(np.reciprocal):
        residuals = eig.solve(y) / diagonal
        for i in 0, 123:
            rest = np.arange(400) != i
            assert_close(residuals[i], y[i] - full[i, rest] @ np.linalg.solve(full[np.ix_(rest, rest)], y[rest]))
    assert_close(pickle.loads(pickle.dumps(a)) @ y, full @ y)


@pytest.mark.parametrize("name", ["gaussian", "exponential", "matern32", "matern52", "cauchy", "sqrt"])
def test_a_named_kernel_takes_noise(name):
    assert_close(Matrix.kernel(name, TIMES, 3, noise=0.5) @ NOISE, Matrix.kernel(name, TIMES, 3) @ NOISE + NOISE / 2)


def test_a_bad_kernel_is_refused():
    with pytest.raises(ZeroDivisionError):
        Matrix.kernel(lambda r: 1 // 0, TIMES)
    for kernel, options, naming in ((lambda r: 1.0, {}, "shape"), (ringing, {"noise": [1, 2]}, "noise"),
                                    (ringing, {"scale": 0}, "scale"), ("rbf", {"noise": 1}, "rbf")):
        with pytest.raises(superdc.ArgumentError, match=naming):
            Matrix.kernel(kernel, TIMES, **options)


def test_several_functions_and_complex_ones():
    full = np.diag(NOISE[:50]) + np.eye(50, k=1) + np.eye(50, k=-1)
    a, times, x = Matrix.dense(full), np.array([0.0, 1, 5]), np.cos(np.arange(100)).reshape(50, 2)
    eig = a.eig()
    evolutions = np.stack([scipy.linalg.expm(-1j * t * full) for t in times], axis=-1)

    def phases(w):
        return np.exp(-1j * np.outer(w, times))

    assert_close(eig.function_diagonal(phases), np.einsum("iij->ij", evolutions))
    assert_close(eig.function_diagonal(phases(eig.w)[:, 1]), np.diag(evolutions[..., 1]))
    assert superdc.last_statistic("diagonal_rows") == 50
    assert_close(eig.apply_function(phases, x), np.einsum("ikj,kl->ilj", evolutions, x))
    assert_close(eig.apply_function(phases, x[:, 0]), np.einsum("ikj,k->ij", evolutions, x[:, 0]))
    assert eig.function_diagonal(np.empty((50, 0))).shape == (50, 0)
    z = [0.3 + 0.1j, -3]
    assert_close(a.resolvent_diagonal(z).T, [np.diag(np.linalg.inv(full - shift * np.eye(50))) for shift in z])
    with pytest.raises(np.linalg.LinAlgError, match="eigenvalue"):
        Matrix.tridiagonal([1, 2], [0]).resolvent_diagonal(2)
