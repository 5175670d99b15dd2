"""The races for diagonals and for the user's own kernel, and their table."""
from __future__ import annotations

from bench_format import number, table, timed, timed_with_first
from bench_race import Race

# What superdc computes, what stands beside it, and the peer.
JOBS = {"Fermi": ("a Fermi function's diagonal", "decomposing", "Chebyshev"),
        "resolvent": ("resolvents' diagonals at 32 shifts", "decomposing", "SuperLU"),
        "noise": ("diagonals of 100 functions with no fit", "one of them", ""),
        "kernel": ("the matrix of a Python function", "`matern32`", "")}
CASES = (("Fermi", "ramp", 200_000), ("Fermi", "strip:8", 64_000), ("resolvent", "ramp", 500_000),
         ("resolvent", "strip:16", 64_000), ("noise", "strip:4", 8000), ("kernel", "Matérn on a line", 100_000))


def diagonal_races(race: Race) -> str:
    rows = []
    for job, problem, order in CASES:
        (name, beside, peer), n = JOBS[job], order // race.shrink
        result = race.diagonal(job, problem, n)
        rows.append((problem.replace(":", " of width "), f"{n:,}", name, timed_with_first(result),
                     f"{timed(result['beside'])}, {beside}", f"{number(result['peer'])} s, {peer}" if peer else ""))
    return table(("matrix", "n", "superdc computes", "superdc", "beside", "peer, scaled up"), rows)
