"""The command of the wheel that SUPERDC_WHEEL names, wherever pip puts it."""

import os
import signal
import sys

import numpy as np
import pytest
import scipy.io


@pytest.mark.parametrize("scheme", ["--user", "--target place", "--prefix place"])
def test_the_command_starts(scheme, shell, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONUSERBASE", str(tmp_path / "place"))
    # Only an environment that sees the system's packages has a user's folder.
    shell(f"'{sys.executable}' -m venv --system-site-packages --without-pip python\n"
          f"python/bin/python -m pip install --no-deps --no-compile --ignore-installed {scheme} "
          f"'{os.environ['SUPERDC_WHEEL']}'; ln -s place/bin/superdc link")
    scipy.io.savemat(tmp_path / "a.mat", {"A": [[2.0, 1.0], [1.0, 2.0]]})
    for command in ("place/bin/superdc", "./link"):
        np.testing.assert_allclose(np.array(shell(f"{command} eig a.mat --quiet").split(), float), [1, 3])
    ended = shell("./link demo --order 20000 --quiet | true; echo ${PIPESTATUS[0]}")
    assert ended == f"{128 + signal.SIGPIPE}\n"
