"""Installs the peers that come from PyPI, and finds the library of every peer."""
from __future__ import annotations

import subprocess
import sys
from ctypes.util import find_library
from pathlib import Path
from shutil import which

# A peer's library, and the packages that hold it.
WHEELS = {"MKL": ("libmkl_rt.so*", ("mkl", "intel-openmp")),
          "scipy-openblas32": ("libscipy_openblas*.so", ("scipy-openblas32",))}


def install_wheels(folder: Path) -> None:
    """A peer that has no wheel for this machine is left out."""
    for name, (library, packages) in WHEELS.items():
        if any(folder.rglob(library)):
            continue
        print(f"Installing {' and '.join(packages)} from PyPI into {folder}", file=sys.stderr)
        # With --target, pip would drop MKL's libraries, which lie outside site-packages.
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--ignore-installed",
               "--only-binary=:all:", "--prefix", str(folder), *packages]
        if subprocess.run(pip).returncode != 0:
            print(f"Racing without {name}.", file=sys.stderr)


def find_peers(folder: Path) -> dict[str, str]:
    found: dict[str, Path | str | None] = {"OpenBLAS": find_library("openblas")}
    found |= {name: min(folder.rglob(library), default=None) for name, (library, _) in WHEELS.items()}
    found["ELPA"] = find_library("elpa") if which("mpiexec") else None
    return {name: str(library) for name, library in found.items() if library}
