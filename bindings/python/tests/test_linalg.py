"""superdc.linalg, under the tests that SciPy installs for the functions it stands in for."""

import subprocess
import sys

import numpy as np
import pytest
import scipy.linalg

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
    chosen = "TestEigh or TestEigTridiagonal or TestEigBanded"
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
