"""What users write for an array, written for the factored Q."""

import tracemalloc

import numpy as np
import pytest
import scipy.sparse

import superdc

pytestmark = pytest.mark.filterwarnings("error")

IDIOMS = """np.dot(Q.T, w); np.dot(w, Q); Q.T[3]; Q.T[2:5, ::2]; Q.conj(); Q.conj().T @ w; Q.T.conj()[1]; abs(Q) ** 2
np.abs(Q); Q @ np.diag(w) @ Q.T; Q.T @ Q; (Q.T @ Q)[3]; list(Q.T); Q + 1; 1 - Q; Q / w; Q / 2; 2 * Q; np.float64(2) * Q
-Q; Q + Q; Q - Q.T; np.eye(60) - Q; np.multiply(Q, w); abs(Q) > 0.1; Q[abs(Q) > 0.1]; Q[:, None, 3]; np.sum(Q, axis=0)
np.hstack([Q, Q]); np.real(Q); np.einsum("ij,ij->j", Q, Q); np.linalg.norm(Q); len(Q); np.shape(Q); Q == 7; w @ Q.T
Q[[0, 59], :]; Q[np.ix_([40, 2], [7, 1])]; scipy.sparse.eye(60) @ Q; np.transpose(Q); np.matmul(Q, w); Q.dot(w)"""


@pytest.mark.parametrize("idiom", IDIOMS.replace("\n", "; ").split("; "))
def test_an_idiom_gives_what_an_array_would(hermitian, idiom):
    w, q = superdc.eigh(hermitian)
    found, right = (np.asarray(eval(idiom, {"np": np, "scipy": scipy, "Q": x, "w": w})) for x in (q, q @ np.eye(60)))
    assert found.shape == right.shape
    np.testing.assert_allclose(found, right, rtol=0, atol=1e-11)


def test_star_stays_a_matrix_product_and_names_the_remedy(hermitian):
    w, q = superdc.eigh(hermitian)
    dense = q.toarray()
    with pytest.warns(superdc.OperatorWarning, match="toarray"):
        np.testing.assert_allclose(q * w, dense @ w, atol=1e-12)
    with pytest.warns(superdc.OperatorWarning, match="toarray"):
        np.testing.assert_allclose(q**2 @ w, dense @ dense @ w, atol=1e-12)
    for idiom in ("w * q", "q * w[None, :]", "q ** 0.5", "q.sum()", "q.__setitem__(0, 1)"):
        with pytest.raises((TypeError, ValueError, AttributeError, superdc.OperatorWarning), match="toarray"):
            eval(idiom)


def test_scattered_rows_form_no_others():
    n = 5000
    _, q = superdc.eigh_tridiagonal(np.full(n, 2.0), -np.ones(n - 1))
    tracemalloc.start()
    rows = q[[0, n - 1], :]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 * rows.nbytes
    exact = np.sqrt(2 / (n + 1)) * np.sin(np.arange(1, n + 1) * np.pi / (n + 1))
    np.testing.assert_allclose(abs(rows), [exact, exact], atol=1e-10)


def test_a_complex_shift_gives_the_greens_function(hermitian):
    eig, x = superdc.Matrix.dense(hermitian).eig(), np.arange(60.0)
    shift = eig.w[7] + 0.01j
    np.testing.assert_allclose(eig.solve(x, shift), np.linalg.solve(hermitian - shift * np.eye(60), x), rtol=1e-9)


def test_progress_true_draws_a_bar_and_clears_it(capsys, monkeypatch):
    monkeypatch.setattr(superdc._progress.Bar, "SECONDS_BETWEEN_DRAWINGS", 0)
    superdc.eigh_tridiagonal(np.full(3000, 2.0), -np.ones(2999), progress=True)
    drawn = capsys.readouterr().err
    assert "% " in drawn and drawn.endswith(" \r")
