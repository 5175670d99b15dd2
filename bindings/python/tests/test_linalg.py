"""superdc.linalg, under the tests that SciPy installs for the functions it stands in for."""

import subprocess
import sys

import numpy as np
import pytest
import scipy.linalg
import scipy.special

import superdc.linalg

NAMES = [name for name in superdc.linalg.__all__ if name != "LinAlgError"]
# SciPy's tests import these names after they have been replaced.
RUN_SCIPYS_TESTS = """
import os, sys, pytest, scipy.linalg, superdc.linalg
calls = set()
def counted(name):
    def function(*arguments, **keywords):
        calls.add(name)
        return getattr(superdc.linalg, name)(*arguments, **keywords)
    return function
for name in sys.argv[2:]:
    setattr(scipy.linalg, name, counted(name))
file = os.path.join(os.path.dirname(scipy.linalg.__file__), "tests", "test_decomp.py")
status = pytest.main([file, "-q", "-p", "no:cacheprovider", "--noconftest", "-k", sys.argv[1]])
sys.exit(status or len(calls) != len(sys.argv[2:]))
"""


def test_scipys_own_tests_pass(tmp_path):
    chosen = "TestEigh or TestEigTridiagonal or TestEigBanded or TestSVD"
    done = subprocess.run([sys.executable, "-c", RUN_SCIPYS_TESTS, chosen, *NAMES], cwd=tmp_path, capture_output=True,
                          text=True)
    assert done.returncode == 0, done.stdout[-4000:]


@pytest.mark.parametrize("dtype", [bool, np.int8, int, np.float16, np.float32, np.complex64, complex])
def test_results_have_scipys_types(dtype):
    a = np.eye(3, dtype=dtype)
    for name in ("eigh", "eig_banded"):
        ours, theirs = (getattr(module, name)(a) for module in (superdc.linalg, scipy.linalg))
        assert [(type(x), x.dtype, x.shape) for x in ours] == [(type(x), x.dtype, x.shape) for x in theirs]


@pytest.mark.parametrize("kind", [1, 2, 3])
def test_a_batch_of_pencils_of_each_type(hermitian, kind):
    a, b = np.stack([hermitian, 2 * hermitian]), hermitian + 20 * np.eye(60)
    w, q = superdc.linalg.eigh(np.triu(a), np.triu(b), lower=False, type=kind)
    for k in range(2):
        right_w, right_q = scipy.linalg.eigh(a[k], b, type=kind)
        np.testing.assert_allclose(w[k], right_w, atol=1e-11)
        np.testing.assert_allclose(abs(q[k]), abs(right_q), atol=1e-9)


def graded(decades, n=60):
    """D H D for a well-conditioned tridiagonal H, whose entries determine every eigenvalue's digits."""
    scales = np.logspace(0, -decades / 2, n)
    return scales**2, 0.4 * np.random.default_rng(2).uniform(0.5, 1, n - 1) * scales[1:] * scales[:-1]


def bisected(d, e):
    return scipy.linalg.eigvalsh_tridiagonal(d, e, lapack_driver="stebz", tol=1e-300)


def full(d, e):
    return np.diag(d) + np.diag(e, 1) + np.diag(e, -1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("decades", [5, 9, 14, 40])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_graded_tridiagonal_matrix_has_every_digit(decades, direction):
    d, e = (x[::direction] for x in graded(decades))
    right, ours = bisected(d, e), superdc.linalg
    found = [ours.eigvalsh_tridiagonal(d, e, lapack_driver=name) for name in ("auto", "stebz", "sterf")]
    found += [ours.eigh_tridiagonal(d, e, lapack_driver=name)[0] for name in ("stemr", "stev")]
    found += [ours.eigh(full(d, e), driver=name)[0] for name in ("ev", "evx", "evr")]
    found += [ours.eigvals_banded([d, np.r_[e, 0]], lower=True), ours.eig_banded([np.r_[0, e], d])[0]]
    found += [ours.eigh_tridiagonal(d, e, select="i", select_range=(0, 50))[0],
              ours.eigvalsh_tridiagonal(d, e, "v", (0, right[50:52].mean()))]
    for w in found:
        assert len(w) > 50
        np.testing.assert_allclose(w, right[:len(w)], rtol=1e-13)


@pytest.mark.parametrize("driver", ["stemr", "stebz"])
def test_vectors_of_a_graded_matrix_are_those_of_inverse_iteration(driver):
    scales = np.random.default_rng(3).permutation(np.logspace(0, -2.5, 300))
    d, e = scales**2, 0.3 * scales[1:] * scales[:-1]
    right = scipy.linalg.eigh_tridiagonal(d, e, lapack_driver="stebz", tol=1e-300)[1]
    np.testing.assert_allclose(abs(superdc.linalg.eigh_tridiagonal(d, e, lapack_driver=driver)[1]), abs(right),
                               rtol=0, atol=2e-12)


def test_a_strict_tol_resolves_a_matrix_that_is_not_graded():
    d, e = np.zeros(40), np.tile([0.7, 1.0], 20)[:-1]
    np.testing.assert_allclose(superdc.linalg.eigvalsh_tridiagonal(d, e, tol=1e-300, lapack_driver="stebz"),
                               bisected(d, e), rtol=1e-13)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("driver", ["ev", "evx", "evr", "evd"])
def test_a_graded_full_matrix_is_as_accurate_as_the_driver(driver):
    """The inverse of min(t_i, t_j) is tridiagonal, and the eigenvalues of both are determined by their entries."""
    t = np.logspace(-24, 0, 200)
    steps = 1 / np.diff(t, prepend=0)
    right = 1 / bisected(steps + np.r_[steps[1:], 0], -steps[1:])[::-1]
    a = np.minimum.outer(t, t)[::-1, ::-1]
    ours, theirs = (abs(module.eigvalsh(a, driver=driver) / right - 1).max()
                    for module in (superdc.linalg, scipy.linalg))
    assert ours <= max(10 * theirs, 1e-12)


def test_laguerres_weights_have_their_digits():
    n = 120
    d, e = 2.0 * np.arange(n) + 1, np.arange(1.0, n)
    a, ours = full(d, e), superdc.linalg
    found = [ours.eigh_tridiagonal(d, e, lapack_driver=name) for name in ("auto", "stev", "stemr", "stebz")]
    found += [ours.eig_banded([d, np.r_[e, 0]], lower=True), ours.eigh(a), ours.eigh(a, driver="ev")]
    # These two have the same eigenvectors, and only the QR iteration finds their tails.
    found += [ours.eigh(a + a @ a / 2048, driver="ev"), ours.eigh(a, np.eye(n), driver="gv")]
    for _, q in found:
        np.testing.assert_allclose(q[0]**2, scipy.special.roots_laguerre(n)[1], rtol=1e-9)
