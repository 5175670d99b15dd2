"""The races for a part of the spectrum and for pencils, and their tables."""
from __future__ import annotations

from bench_format import number, table, timed_with_first
from bench_race import Race
from bench_store import NotMeasured, Result

# The problems of bench_duel.py: an order, and how many eigenpairs from where.
PARTS = (("oscillator", 10**6, 10, "lowest"), ("Slepian", 166_800, 8, "highest"), ("ramp", 200_000, 100, "middle"),
         ("well", 200_000, 10, "lowest"), ("well", 200_000, 100, "lowest"), ("strip:16", 64_000, 50, "middle"))
BANDS = ("well", "strip:16")
PENCILS = (("linear elements", 16_001, "values"), ("cubic splines", 16_001, "values"),
           ("cubic splines", 4096, "factored"), ("cubic splines", 4096, "explicit"))
# Tells a wrong answer from rounding, relative to the largest entry.
WRONG = 1e-10


def fastest_peer(ours: Result, peers: dict[str, Result]) -> tuple[str, Result]:
    """All must agree with us."""
    for name, theirs in peers.items():
        if max(abs(x - y) for x, y in zip(ours["values"], theirs["values"])) > WRONG * ours["scale"]:
            raise NotMeasured(f"superdc and {name} disagree")
    return min(peers.items(), key=lambda item: float(item[1]["seconds"]))


def cells(ours: Result, peers: dict[str, Result]) -> tuple[str, str, str]:
    name, best = fastest_peer(ours, peers)
    return (timed_with_first(ours), f"{timed_with_first(best)}, {name}",
            f"{number(best['seconds'] / ours['seconds'])}×")


def parts(race: Race) -> str:
    rows = []
    for problem, order, count, where in PARTS:
        n = order // race.shrink
        words = problem, n, "explicit", {"lowest": 0, "middle": n // 2, "highest": n - count}[where], count
        ours = race.duel("superdc", "superdc", *words, 0)
        lo, hi = ours["values"][0], ours["values"][-1]
        shift = {"lowest": lo - (hi - lo) / count, "middle": (lo + hi) / 2, "highest": hi + (hi - lo) / count}[where]
        peers = {"ARPACK": race.duel("ARPACK", "SciPy", *words, shift)}
        if problem not in BANDS:
            peers["`dstebz`"] = race.duel("dstebz", "SciPy", *words, 0)
        rows.append((problem.replace(":", " of width "), f"{n:,}", f"{where} {count}", *cells(ours, peers)))
    return table(("matrix", "n", "eigenpairs", "superdc", "faster peer", "speed-up"), rows)


def pencils(race: Race, jobs: dict[str, str]) -> str:
    rows = []
    for problem, order, job in PENCILS:
        n = order // race.shrink
        driver, their_job = ("dsbgv", job) if job == "values" else ("dsygvd", "explicit")
        peers = {f"{peer} `{driver}`": race.duel(driver, peer, problem, n, their_job, 0, n, 0)
                 for peer in race.peers if peer != "ELPA"}
        rows.append((problem, f"{n:,}", jobs[job],
                     *cells(race.duel("superdc", "superdc", problem, n, job, 0, n, 0), peers)))
    return table(("pencil", "n", "superdc computes", "superdc", "fastest peer", "speed-up"), rows)
