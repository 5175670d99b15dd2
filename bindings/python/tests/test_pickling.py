"""A matrix that comes back from a pickle, against the entries that it was made from."""

import pickle

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

from superdc import Matrix

N = 700
X = np.linspace(0, 1, N)
PHASES = np.exp(5j * X)
SMOOTH = np.exp(-abs(X[:, None] - X)) + 1 / (1 + 50 * (X[:, None] - X) ** 2)
CHAIN = np.diag(2 + X) - np.eye(N, k=1) - np.eye(N, k=-1)
NOISE = np.random.default_rng(1).standard_normal((N, N))
GRID = scipy.sparse.kronsum(scipy.sparse.csr_matrix(CHAIN[:70, :70]), CHAIN[:10, :10])
Z = NOISE[:, :3]

CASES = {
    "tridiagonal": (lambda: Matrix.tridiagonal(2 + X, -np.ones(N - 1)), CHAIN),
    "banded": (lambda: Matrix.banded([2 + X, -np.ones(N)], lower=True), CHAIN),
    "toeplitz": (lambda: Matrix.toeplitz(NOISE[0]), scipy.linalg.toeplitz(NOISE[0])),
    "sparse": (lambda: Matrix.sparse(GRID), GRID.toarray()),
    "lowrank": (lambda: Matrix.lowrank(X, Z, [1, 1, 1]), np.diag(X) + Z @ Z.T),
    "kernel": (lambda: Matrix.kernel("exponential", X, progress=lambda *_: False), np.exp(-abs(X[:, None] - X))),
    "entries": (lambda: Matrix.from_entries(N, lambda i, j: SMOOTH[np.ix_(i, j)]), SMOOTH),
    "matvec": (lambda: Matrix.from_matvec(N, lambda x: CHAIN @ x), CHAIN),
}
DENSE = {"smooth": SMOOTH, "complex": PHASES[:, None] * SMOOTH * PHASES.conj(), "noise": NOISE + NOISE.T,
         "huge": 1e300 * SMOOTH, "tiny": 1e-290 * SMOOTH, "zero": 0 * SMOOTH, "diagonal": np.diag(X),
         "small": SMOOTH[:5, :5], "empty": SMOOTH[:0, :0]}
CASES.update({name: (lambda a=a: Matrix.dense(a), a) for name, a in DENSE.items()})


@pytest.mark.parametrize("name", CASES)
def test_eigenpairs_survive(name):
    make, entries = CASES[name]
    back = pickle.loads(pickle.dumps(make()))
    right = np.linalg.eigvalsh(entries)
    bound = 20 * np.finfo(float).eps * np.sqrt(N) * np.max(abs(right), initial=0)
    assert back.dtype == entries.dtype
    np.testing.assert_allclose(back.eigvals(), right, rtol=0, atol=bound)
    if len(entries):
        np.testing.assert_allclose(back @ np.eye(len(entries)), entries, rtol=0, atol=bound)


def test_a_pencil_keeps_both_matrices():
    mass = np.eye(N) + SMOOTH / N
    back = pickle.loads(pickle.dumps(Matrix.pencil(Matrix.dense(CHAIN), Matrix.dense(mass))))
    np.testing.assert_allclose(back.eigvals(), scipy.linalg.eigvalsh(CHAIN, mass), rtol=0, atol=1e-11)


def test_later_changes_to_the_arrays_do_not_reach_the_pickle():
    d, e = np.array([1.0, 1.0]), np.array([2.0])
    a = Matrix.tridiagonal(d, e)
    d[:] = e[:] = 0
    np.testing.assert_allclose(pickle.loads(pickle.dumps(a)).eigvals(), [-1, 3])


def test_a_matrix_from_callbacks_stays_compressed():
    n = 8000
    chain = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n), "csr")
    saved = pickle.dumps(Matrix.from_matvec(n, lambda x: chain @ x))
    assert len(saved) < 2000 * n
    right = 2 - 2 * np.cos(np.pi * np.arange(1, n + 1) / (n + 1))
    np.testing.assert_allclose(pickle.loads(saved).eigvals(), right, rtol=0, atol=1e-12)
