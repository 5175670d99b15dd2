import pickle

import numpy as np
import pytest
import scipy.linalg as la
import scipy.sparse

import superdc
import superdc.linalg
from superdc import General


def close(found, expected, tolerance=1e-11):
    assert np.shape(found) == np.shape(expected)
    assert np.all(abs(found - expected) <= tolerance)


def test_constructors(draw):
    a, c, r, ab = draw(30, 20), draw(30), draw(20), draw(4, 20)
    d, e = draw(9), draw(9)
    longer = np.eye(9, 10) * d[:, None] + np.eye(9, 10, 1) * e[:, None]
    for made, expected in (
        (General.dense(a), a),
        (General.sparse(scipy.sparse.csr_matrix(a)), a),
        (General.from_entries(a.shape, lambda i, j: a[np.ix_(i, j)], a.dtype), a),
        (General.toeplitz(c, r), la.toeplitz(c, r)),
        (General.hankel(c, r), la.hankel(c, r)),
        (General.banded((2, 1), ab, rows=22), scipy.sparse.dia_matrix((ab, [1, 0, -1, -2]), (22, 20)).toarray()),
        (General.bidiagonal(d, e), longer),
        (General.bidiagonal(d, e, lower=True), longer.T),
        (General.bidiagonal(d, e[:-1]), longer[:, :-1]),
    ):
        close(made @ np.eye(expected.shape[1]), expected)
        close(made.H @ np.eye(expected.shape[0]), expected.conj().T)
        close(made.svdvals(), la.svdvals(expected))


@pytest.mark.parametrize("shape", [(90, 80), (80, 90)])
def test_factors_act_as_arrays(draw, shape):
    a = np.triu(np.tril(draw(*shape), 1), -2)
    found = pickle.loads(pickle.dumps(superdc.svd(scipy.sparse.csr_matrix(a), method="superdc", leaf_size=8)))
    U, s, Vh = found
    u, vh = U.toarray(), Vh @ np.eye(shape[1])
    assert u.dtype == a.dtype
    close(u * s @ vh, a)
    close(U[:, 3:5], u[:, 3:5])
    close(U[7], u[7])
    close(Vh[:2], vh[:2])
    close(found.V[:, [9, 2]], vh[[9, 2]].conj().T)
    close(U.H @ a, s[:, None] * vh)
    assert max(found.check(General.dense(a))) < 1e-13


def test_least_squares_of_deficient_rank(draw):
    a, b = draw(40, 6) @ draw(6, 25), draw(40, 2)
    x, residuals, rank, s = superdc.lstsq(a, b)
    close(x, la.lstsq(a, b, cond=1e-10)[0])
    close(residuals, np.sum(abs(a @ x - b) ** 2, axis=0))
    assert rank == 6 and superdc.lstsq(a, b, cond=s[3] / s[0] * 1.001)[2] == 3


def test_tikhonov_for_one_damping_or_many(draw):
    a, b = draw(20, 30), draw(20)
    found = superdc.svd(a)
    expected = [la.solve(a.conj().T @ a + damping ** 2 * np.eye(30), a.conj().T @ b) for damping in (0.5, 3)]
    close(found.tikhonov(b, 3), expected[1])
    close(found.tikhonov(b, [0.5, 3]), np.transpose(expected))
    with pytest.raises(ValueError, match="damping"):
        found.tikhonov(b, 0)


@pytest.mark.parametrize("shape", [(5, 3), (300, 280), (280, 300)])
@pytest.mark.parametrize("full_matrices", [False, True])
@pytest.mark.parametrize("order", "CF")
def test_linalg_answers_as_scipy(draw, shape, full_matrices, order):
    a = np.asarray(draw(*shape), order=order)
    u, s, vh = superdc.linalg.svd(a, full_matrices)
    assert [x.shape for x in (u, s, vh)] == [x.shape for x in la.svd(a, full_matrices)]
    close(u[:, :len(s)] * s @ vh[:len(s)], a)
    close(u.conj().T @ u, np.eye(u.shape[1]))
    close(vh @ vh.conj().T, np.eye(len(vh)))
    close(superdc.linalg.svdvals(a), la.svdvals(a))


def test_linalg_keeps_single_precision_and_refuses_a_nan():
    a = np.random.default_rng(1).standard_normal((300, 300)).astype(np.float32)
    assert {x.dtype for x in superdc.linalg.svd(a)} == {a.dtype}
    a[3, 4] = np.nan
    with pytest.raises(ValueError):
        superdc.linalg.svd(a)


def test_saving(tmp_path):
    superdc.svd([[2, 3], [0, 2]]).save(tmp_path / "a.sdc")
    close(superdc.SVD.load(tmp_path / "a.sdc").s, [4, 1])


def test_a_square_u_that_32_bits_cannot_index_is_left_to_scipy(monkeypatch):
    monkeypatch.setattr(superdc.linalg, "LEAST_SVD_ORDER", 1)
    monkeypatch.setattr(superdc.linalg, "scipys_svd", lambda a, *arguments, **options: a.shape)
    assert superdc.linalg.svd(np.ones((46341, 2))) == (46341, 2)
    assert superdc.linalg.svd(np.ones((46341, 2)), full_matrices=False)[0].shape == (46341, 2)
