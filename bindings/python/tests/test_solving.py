"""Solving and using a decomposition, against SciPy."""

import pickle
from functools import partial

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import superdc
from superdc import Decomposition, Matrix

assert_close = partial(np.testing.assert_allclose, rtol=0, atol=1e-11)


def assert_pairs(a, w, q, expected):
    assert_close(w, expected)
    vectors = q.toarray()
    assert_close(a @ vectors, vectors * w)
    assert_close(q.H @ vectors, np.eye(len(w)))
    assert_close(q @ np.eye(len(w)), vectors)


@pytest.mark.parametrize("form", [np.tril, scipy.sparse.csc_matrix, aslinearoperator, Matrix.dense])
def test_eigh_takes_each_kind_of_matrix(hermitian, form):
    w, q = superdc.eigh(form(hermitian), method="superdc", leaf_size=8)
    assert isinstance(q, LinearOperator) and q.dtype == hermitian.dtype
    assert q.decomposition.statistic("method") == 1
    assert_pairs(hermitian, w, q, scipy.linalg.eigvalsh(hermitian))


@pytest.mark.parametrize("subset", [{}, {"subset_by_index": (3, 9)}, {"subset_by_value": (-1, 2)}])
def test_subsets(hermitian, subset):
    expected = scipy.linalg.eigvalsh(hermitian, **subset)
    assert_close(superdc.eigvalsh(np.triu(hermitian), lower=False, check_finite=False, **subset), expected)
    assert_pairs(hermitian, *superdc.eigh(hermitian, **subset), expected)


@pytest.mark.parametrize("select", [("a", None), ("i", (0, 4)), ("v", (0.5, 2))])
def test_tridiagonal_and_banded_take_scipy_arguments(select):
    d, e = np.linspace(-3, 3, 50), np.ones(49)
    a, band = np.diag(d) + np.diag(e, 1) + np.diag(e, -1), [np.r_[0, e], d]
    expected = scipy.linalg.eigh_tridiagonal(d, e, True, *select)
    assert_close(superdc.eigh_tridiagonal(d, e, True, *select), expected)
    assert_close(superdc.eig_banded(band, False, True, False, *select), expected)
    assert_pairs(a, *superdc.eigh_tridiagonal(d, e, False, *select), expected)
    assert_pairs(a, *superdc.eig_banded(band, select=select[0], select_range=select[1]), expected)


@pytest.mark.parametrize("form", [np.tril, scipy.sparse.csr_matrix])
def test_eigh_takes_a_mass_matrix(hermitian, form):
    b = 8 * np.eye(60) + np.eye(60, k=3) + np.eye(60, k=-3)
    w, q = superdc.eigh(form(hermitian), form(b))
    x = q.toarray()
    assert_close(w, scipy.linalg.eigvalsh(hermitian, b))
    assert_close(hermitian @ x, b @ x * w)
    assert_close(x.conj().T @ b @ x, np.eye(60))
    assert_close(superdc.eigvalsh(form(hermitian), b=form(b), subset_by_index=(2, 4)), w[2:5])
    with pytest.raises(np.linalg.LinAlgError, match="not positive definite"):
        superdc.eigh(hermitian, -b)
    with pytest.raises(NotImplementedError, match="type"):
        superdc.eigh(hermitian, b, type=2)


def test_ranges_intervals_and_counts(hermitian):
    a, every = Matrix.dense(hermitian), scipy.linalg.eigvalsh(hermitian)
    part = a.eig(indices=slice(-4, None), method="slice")
    assert_pairs(hermitian, part.w, part.Q, every[-4:])
    assert_close(a.eigvals(indices=range(2, 7)), every[2:7])
    assert_close(a.eigvals((0, np.inf)), every[every > 0])
    assert a.count_below(0) == np.sum(every < 0)
    for wrong in ({"indices": range(59, 61)}, {"indices": range(0, 9, 2)}, {"indices": range(1), "interval": (0, 1)}):
        with pytest.raises(ValueError):
            a.eigvals(**wrong)


def test_a_selection_holds_its_part_and_still_leads_to_the_whole_decomposition():
    n = 20_000
    w, q = superdc.eigh_tridiagonal(np.full(n, 3.0), -np.ones(n - 1), select="i", select_range=(0, 2))
    every = 3 - 2 * np.cos(np.arange(1, n + 1) * np.pi / (n + 1))
    assert_close(w, every[:3])
    assert q.part.statistic("count") == 3
    assert_close(q.decomposition.w, every)
    copy = pickle.loads(pickle.dumps(q))
    assert np.array_equal(copy.toarray(), q.toarray()) and len(copy.decomposition.w) == n


def test_tridiagonal_tol_is_absolute():
    d, e = 1e6 * np.random.default_rng(3).random(2000), np.full(1999, 1e3)
    w = superdc.eigh_tridiagonal(d, e, eigvals_only=True, tol=1e-3)
    assert_close(w, scipy.linalg.eigvalsh_tridiagonal(d, e), atol=1e-3)


@pytest.mark.parametrize("n", [0, 1])
def test_smallest_orders(n):
    w, q = superdc.eigh(5 * np.eye(n))
    assert list(w) == [5] * n
    assert_close(abs(q.toarray()), np.eye(n))


def test_an_empty_interval(hermitian):
    w, q = superdc.eigh(hermitian, subset_by_value=(100, 200))
    assert w.shape == (0,) and q.toarray().shape == (60, 0)
    assert_close(q @ np.empty(0), np.zeros(60))


def test_q_behaves_as_its_array(hermitian):
    _, q = superdc.eigh(hermitian, subset_by_index=(10, 49))
    dense, x = np.asarray(q), np.arange(60) * (1 + 2j)
    s = np.s_
    for key in (s[:, 3], s[:, -1], s[5], s[2, 7], s[4:30:3, 1:9:2], s[50:3:-4, ::-3], s[:, [9, 2, 3, 2]], s[:0, 4:4],
                s[[1, 5], [7, 0]], s[:, np.arange(40) % 3 == 0], s[..., 2]):
        assert np.shape(q[key]) == np.shape(dense[key])
        assert_close(q[key], dense[key])
    assert_close(q.T @ x, dense.T @ x)
    assert_close(q.H @ x, dense.conj().T @ x)
    assert_close(x @ q, x @ dense)
    with pytest.raises(IndexError):
        q[:, 40]


def test_functions_and_solves(hermitian, draw):
    eig, x = Matrix.dense(hermitian).eig(), draw(60, 2)
    assert_close(eig.apply_function(lambda w: np.exp(1j * w), x), scipy.linalg.expm(1j * hermitian) @ x)
    assert_close(eig.apply_function(eig.w**2, 1j * x[:, 0]), hermitian @ hermitian @ x[:, 0] * 1j)
    assert_close(eig.function_diagonal(np.square), np.diag(hermitian @ hermitian).real)
    assert_close(eig.solve(x, shift=-20), np.linalg.solve(hermitian + 20 * np.eye(60), x))
    with pytest.raises(np.linalg.LinAlgError):
        eig.solve(x, shift=eig.w[4])
    with pytest.raises(ValueError, match="shape"):
        eig.solve(x[1:])


def test_update_and_check(hermitian, draw):
    a, z = Matrix.dense(hermitian), draw(60, 2)
    changed = hermitian + z * [1, -2] @ z.conj().T
    eig = a.eig().update(z, [1, -2])
    assert_pairs(changed, eig.w, eig.Q, scipy.linalg.eigvalsh(changed))
    assert max(eig.check(Matrix.dense(changed))) < 1e-12
    residual, orthogonality = eig.check(a)
    assert residual > 0.01 and orthogonality < 1e-12
    with pytest.raises(TypeError, match="Projector"):
        eig.check(a.projector(100))


def test_saving_and_pickling(hermitian, tmp_path):
    eig = Matrix.dense(hermitian).eig()
    eig.save(tmp_path / "saved")
    for q in (Decomposition.load(tmp_path / "saved").Q, pickle.loads(pickle.dumps(eig.Q))):
        assert_pairs(hermitian, q.decomposition.w, q, scipy.linalg.eigvalsh(hermitian))
    with pytest.raises(OSError, match="absent"):
        Decomposition.load(tmp_path / "absent")
    with pytest.raises(TypeError):
        pickle.dumps(Matrix.dense(hermitian).projector(0.123))


def test_projector(hermitian):
    w, q = scipy.linalg.eigh(hermitian)
    expected = q[:, :25] @ q[:, :25].conj().T
    p = Matrix.dense(hermitian).projector((w[24] + w[25]) / 2)
    assert p.count == 25
    assert_close(p @ np.eye(60), expected, atol=1e-7)
    assert_close(p.diagonal(), np.diag(expected).real, atol=1e-7)


def test_what_cannot_be_done_raises_the_usual_type():
    with pytest.raises(NotImplementedError):
        superdc.eigh(np.eye(3) + 1, method="arrowhead")
    with pytest.raises(MemoryError):
        superdc.eigh_tridiagonal(np.ones(50000), np.ones(49999), max_memory=1e4)
    with pytest.raises(ValueError, match="indices"):
        superdc.eigvalsh(np.eye(2), subset_by_index=(0, 2))


@pytest.mark.parametrize("given, expected", [
    ({}, None),
    ({"subset_by_index": (0, 99)}, None),
    ({"subset_by_index": (3, 5)}, "factored"),
    ({"subset_by_index": (3, 5), "eigenvectors": "explicit"}, "explicit"),
])
def test_the_use_of_q_reaches_constructor_and_solver(monkeypatch, given: dict, expected: str | None) -> None:
    seen = []

    def spy(function):
        return lambda *arguments, **options: seen.append(options.get("eigenvectors")) or function(*arguments, **options)

    monkeypatch.setattr(Matrix, "dense", spy(Matrix.dense))
    monkeypatch.setattr(Matrix, "eig", spy(Matrix.eig))
    superdc.eigh(np.diag(np.arange(100.0)), **given)
    assert seen == [expected, expected]


def test_an_unknown_use_of_q_is_refused() -> None:
    with pytest.raises(ValueError, match="factored"):
        superdc.eigh(np.eye(2), eigenvectors="all")


@pytest.mark.parametrize("key, calls", [
    (np.s_[:, ::2], 1), (np.s_[5:20:2, 30:3:-3], 1), (np.s_[7, 1::4], 1), (np.s_[[4, 2], ::2], 1),
    (np.s_[:, [9, 5, 7, 5]], 1), (np.s_[[1, 2], [8, 6]], 1), (np.s_[:, ::20], 2),
])
def test_close_columns_are_formed_in_one_call(key: tuple, calls: int) -> None:
    _, q = superdc.eigh_tridiagonal(np.arange(40.0), np.ones(39), method="superdc", leaf_size=8)
    expected, fractions = q.toarray()[key], []
    with superdc.progress(lambda stage, fraction: fractions.append(fraction)):
        found = q[key]
    assert found.shape == expected.shape
    assert_close(found, expected)
    assert fractions.count(1) == calls


def test_a_massless_row_has_no_eigenvector():
    k, m = scipy.linalg.toeplitz([3.0, -1.0, 0.0]), np.diag([1.0, 0.0, 1.0])
    pencil = Matrix.pencil(Matrix.dense(k), Matrix.dense(m))
    assert_close(pencil.eigvals(), [7 / 3, 3, np.inf])
    eig = pickle.loads(pickle.dumps(pencil.eig()))
    assert_close(eig.function_diagonal(np.ones_like), [1, 2 / 9, 1])
    for w, q in ((eig.w, eig.Q), superdc.eigh(k, m)):
        assert_close(w, [7 / 3, 3])
        assert_close(q.toarray() ** 2, np.array([[1, 1], [4 / 9, 0], [1, 1]]) / 2)
        assert_close(q @ (q.T @ [1, 0, 1]), [1, 2 / 3, 1])
    assert pencil.eig(indices=range(1, 3)).Q.shape == (3, 1)
