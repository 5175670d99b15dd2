"""The races for the SVD, and their table."""
from __future__ import annotations

from bench_format import number, table, timed
from bench_parts import cells, fastest_peer
from bench_race import Race
from bench_store import Result

NAMES = {"bidiagonal": "bidiagonal", "convection": "band (2, 3)", "Toeplitz": "random Toeplitz",
         "dense": "random dense"}
JOBS = {"values": "values", "factored": "factored U and V", "explicit": "explicit U and V"}
# The matrix, its rows and columns, the job and tol.
CASES = (("bidiagonal", 16_001, 16_001, "values", 0), ("bidiagonal", 4096, 4096, "explicit", 0),
         ("convection", 4096, 4096, "factored", 0), ("convection", 4096, 4096, "explicit", 0),
         ("Toeplitz", 4096, 4096, "factored", 1e-10), ("dense", 4096, 4096, "explicit", 0),
         ("dense", 2048, 2048, "values", 0), ("dense", 512, 512, "explicit", 0), ("dense", 50_000, 200, "explicit", 0))


def both_sides(race: Race, name: str, height: int, width: int, job: str,
               tol: float) -> tuple[Result, dict[str, Result]]:
    m, n, driver = height // race.shrink, width // race.shrink, "dbdsdc" if name == "bidiagonal" else "dgesdd"
    ours = race.duel("superdc", "superdc", name, m, n, job, tol, script="bench_svd_job.py")
    return ours, {f"{peer} `{driver}`": race.duel(driver, peer, name, m, n, job.replace("factored", "explicit"), 0,
                                                  script="bench_svd_job.py") for peer in race.peers if peer != "ELPA"}


def svd_races(race: Race) -> str:
    rows = [(NAMES[name] + (f", `tol` {tol:g}" if tol else ""), f"{m // race.shrink:,} × {n // race.shrink:,}",
             JOBS[job], *cells(*both_sides(race, name, m, n, job, tol))) for name, m, n, job, tol in CASES]
    return table(("matrix", "shape", "superdc computes", "superdc", "fastest peer", "speed-up"), rows)


def svd_headline(race: Race) -> list[tuple[str, ...]]:
    """Rows for the README's table."""
    rows: list[tuple[str, ...]] = []
    for name in ("convection", "dense"):
        ours, peers = both_sides(race, name, 4096, 4096, "explicit", 0)
        peer, best = fastest_peer(ours, peers)
        rows.append((NAMES[name], f"{4096 // race.shrink:,}", "SVD, explicit U and V", timed(ours),
                     f"{timed(best)}, {peer}", f"**{number(best['seconds'] / ours['seconds'])}×**"))
    return rows
