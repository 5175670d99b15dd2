"""What the package tells of the digits' worth."""

import os
import warnings

import numpy as np
import pytest

import superdc
from superdc import AccuracyWarning, Matrix

N = 200
OFF_DIAGONAL = np.full(N - 1, -1.0)
# A chain that ends in a hard wall: beside 1e30, the other eigenvalues drown unless "auto" resolves them.
WALLED = np.r_[np.full(N - 1, 2.0), 1e30]


@pytest.mark.parametrize("solve", [
    lambda: superdc.eigh_tridiagonal(WALLED, OFF_DIAGONAL, method="superdc"),
    lambda: superdc.eigh_tridiagonal(WALLED, OFF_DIAGONAL, eigvals_only=True, method="superdc"),
    lambda: Matrix.tridiagonal(WALLED, OFF_DIAGONAL).eig((-np.inf, np.inf), method="superdc"),
])
def test_a_graded_matrix_warns_once_at_the_callers_line(solve):
    with pytest.warns(AccuracyWarning, match="eigenvalues") as caught:
        solve()
    assert [warning.filename for warning in caught] == [__file__]
    assert (superdc.last_statistic("graded"), superdc.last_statistic("unresolved")) == (1, N - 1)
    assert "leaves" in superdc.last_plan()
    assert superdc.last_statistic("error_bound") == pytest.approx(20 * 2.0**-52 * np.sqrt(N) * 1e30)


@pytest.mark.filterwarnings("error")
def test_by_default_it_is_resolved_and_does_not_warn():
    w, _ = superdc.eigh_tridiagonal(WALLED, OFF_DIAGONAL)
    np.testing.assert_allclose(w[:-1], 4 * np.sin(np.arange(1, N) * np.pi / (2 * N)) ** 2, rtol=1e-9)


def test_an_update_warns_too():
    with pytest.warns(AccuracyWarning):
        eig = Matrix.tridiagonal(WALLED, OFF_DIAGONAL).eig(method="superdc")
    with pytest.warns(AccuracyWarning):
        assert eig.update(np.ones(N), 1).statistic("unresolved") == N - 1


def test_a_singular_matrix_does_not_warn():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        _, q = superdc.eigh_tridiagonal(np.r_[1, np.full(N - 2, 2.0), 1], OFF_DIAGONAL)
    assert (q.decomposition.statistic("graded"), q.decomposition.statistic("unresolved")) == (0, 1)
    with pytest.raises(ValueError, match="nothing"):
        superdc.last_statistic("nothing")


def test_a_kernel_whose_spectrum_decays_does_not_warn():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Matrix.kernel("gaussian", np.linspace(0, 1, N)).eigvals()
    assert superdc.last_statistic("unresolved") > N / 2


@pytest.mark.skipif(not hasattr(os, "sysconf"), reason="the size of the machine is not known")
def test_the_memory_limit_is_within_the_machine():
    assert 0 < superdc.memory_limit() <= os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE")


def test_tails_cost_a_cluster_little_orthogonality():
    """Glued Wilkinson matrices, for which the promise would allow 1080 units."""
    d, e = np.tile(abs(np.arange(21) - 10.0), 140), np.ones(2939)
    e[20::21] = 1e-8
    q = superdc.eigh_tridiagonal(d, e, method="superdc")[1].toarray()
    assert np.linalg.norm(q.T @ q - np.eye(len(d)), axis=0).max() < 130 * 2.0**-52
