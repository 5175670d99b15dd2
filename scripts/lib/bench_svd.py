"""The races for the SVD, and their table."""
from __future__ import annotations

from bench_format import table
from bench_parts import cells
from bench_race import Race

NAMES = {"bidiagonal": "bidiagonal", "convection": "band (2, 3)", "Toeplitz": "random Toeplitz",
         "dense": "random dense"}
JOBS = {"values": "values", "factored": "factored U and V", "explicit": "explicit U and V"}
# The matrix, its rows and columns, the job and tol.
CASES = (("bidiagonal", 16_001, 16_001, "values", 0), ("bidiagonal", 4096, 4096, "explicit", 0),
         ("convection", 4096, 4096, "factored", 0), ("convection", 4096, 4096, "explicit", 0),
         ("Toeplitz", 4096, 4096, "factored", 1e-10), ("dense", 4096, 4096, "explicit", 0),
         ("dense", 2048, 2048, "values", 0), ("dense", 512, 512, "explicit", 0), ("dense", 50_000, 200, "explicit", 0))


def svd_races(race: Race) -> str:
    rows = []
    for name, height, width, job, tol in CASES:
        m, n, driver = height // race.shrink, width // race.shrink, "dbdsdc" if name == "bidiagonal" else "dgesdd"
        ours = race.duel("superdc", "superdc", name, m, n, job, tol, script="bench_svd_job.py")
        peers = {f"{peer} `{driver}`": race.duel(driver, peer, name, m, n, job.replace("factored", "explicit"), 0,
                                                 script="bench_svd_job.py") for peer in race.peers if peer != "ELPA"}
        rows.append((NAMES[name] + (f", `tol` {tol:g}" if tol else ""), f"{m:,} × {n:,}", JOBS[job],
                     *cells(ours, peers)))
    return table(("matrix", "shape", "superdc computes", "superdc", "fastest peer", "speed-up"), rows)
