"""The races on a matrix with no structure, and their tables."""
from __future__ import annotations

from bench_contest import Contest
from bench_format import number, table, timed_with_first
from bench_parts import cells
from bench_race import Race

ORDER = 6000
# For a part of the spectrum and for a pencil.
DUEL_ORDER = 4096
# The half-bandwidth that the stages are timed at.
WIDTH = 16


def dense_races(race: Race, contest: Contest, jobs: dict[str, str]) -> str:
    n, rows = ORDER // race.shrink, []
    for job, name in jobs.items():
        ours, theirs = race.ours("dense", n, job), contest.fastest("dense", n, job)
        rows.append((f"{n:,}", name, timed_with_first(ours),
                     f"{timed_with_first(theirs)}, {theirs['peer']} `{theirs['driver']}`",
                     f"{number(theirs['seconds'] / ours['seconds'])}×"))
    n = DUEL_ORDER // race.shrink
    for name, problem, driver, count in (("the lowest tenth, with vectors", "dense", "dsyevr", n // 10),
                                         ("a pencil's explicit Q", "dense pair", "dsygvd", n)):
        words = problem, n, "explicit", 0, count, 0
        peers = {f"{peer} `{driver}`": race.duel(driver, peer, *words) for peer in race.peers if peer != "ELPA"}
        rows.append((f"{n:,}", name, *cells(race.duel("superdc", "superdc", *words), peers)))
    return table(("n", "superdc computes", "superdc", "fastest peer", "speed-up"), rows)


def stage_rates(race: Race) -> str:
    rates = race.stages(ORDER // race.shrink, WIDTH)
    names = {"gemm": "the `gemm` of superdc's BLAS", "reduction": f"the reduction to half-bandwidth {WIDTH}",
             "reflectors": "its reflectors times a square matrix"}
    return table(("stage", "GFLOP/s", "share of `gemm`'s rate"),
                 [(name, number(rates[key]), f"{rates[key] / rates['gemm']:.0%}") for key, name in names.items()])
