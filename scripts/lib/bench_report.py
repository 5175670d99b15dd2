"""What is measured, and the text that reports it."""
from __future__ import annotations

from math import floor
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from bench_contest import LARGE, STAND_IN, Contest
from bench_dense import ORDER, dense_races, stage_rates
from bench_diagonals import diagonal_races
from bench_format import number, plot, table, timed, timed_with_first
from bench_parts import parts, pencils
from bench_race import Race
from bench_store import Result
from bench_svd import svd_headline, svd_races

NAMES = {"laplacian": "(−1, 3, −1)", "random": "random tridiagonal", "toeplitz": "random Toeplitz",
         "sqrt": "√\\|s−t\\| kernel", "dense": "random dense"}
JOBS = {"values": "eigenvalues", "factored": "factored Q", "explicit": "explicit Q"}
METHODS = {1: "superdc", 2: "arrowhead", 3: "spectral", 4: "lapack", 5: "slice"}
SCHEMES = ("hybrid", "middle_way", "fixed_weight", "gragg", "left", "right")
# Close rivals are timed in turn, and the best counts, since a shared machine's load comes and goes.
TURNS = 4
WIDTHS = (1, 2, 4, 8, 16, 32, 64, 128)


class Case(NamedTuple):
    matrix: str
    n: int
    job: str
    tol: float = 0


HEADLINE = (Case("ramp", 16384, "values"), Case("ramp", 8192, "explicit"), Case("strip:16", 4096, "values"),
            Case("strip:16", 4096, "explicit"), Case("strip:128", 4096, "values"), Case("dense", ORDER, "values"),
            Case("dense", ORDER, "explicit"))
OTHERS = (Case("laplacian", 4096, "explicit"), Case("toeplitz", 4096, "factored", 1e-10),
          Case("prolate", 4096, "factored", 1e-10), Case("sqrt", 4096, "factored", 1e-6),
          Case("ramp", 128, "explicit"), Case("strip:8", 256, "explicit"), Case("dense", 1024, "explicit"))


def name_of(matrix: str, tol: float = 0) -> str:
    return NAMES.get(matrix, matrix.replace(":", " of width ")) + (f", `tol` {tol:g}" if tol else "")


def tolerance(tol: float) -> list[str]:
    return [f"tol={tol:g}"] if tol else []


def driver_of(result: Result) -> str:
    return f"{result['peer']} `{result['driver']}`"


def speed_up(ours: Result, theirs: Result) -> float:
    return float(theirs["seconds"] / ours["seconds"])


class Report:
    def __init__(self, race: Race, contest: Contest, docs: Path) -> None:
        self.race, self.contest, self.docs = race, contest, docs

    def order(self, n: int) -> int:
        return n if self.race.shrink == 1 else min(max(n // self.race.shrink, 128), 2048)

    def ours(self, matrix: str, n: int, job: str, tol: float = 0, threads: int = 0) -> Result:
        return self.race.ours(matrix, self.order(n), job, *tolerance(tol), threads=threads)

    def both(self, case: Case) -> tuple[Result, Result]:
        return self.ours(*case), self.contest.fastest(case.matrix, self.order(case.n), case.job)

    def machine(self) -> str:
        race = self.race
        lines = [f"Processor: {race.machine['processor']}; {race.threads} threads for each side",
                 f"superdc: {race.about['target']} kernels, and {race.about['blas']}",
                 *(f"{name}: {peer['about']}" for name, peer in race.peers.items())]
        return "\n".join(f"- {line}." for line in lines)

    def headline(self) -> str:
        rows: list[tuple[str, ...]] = []
        deflated = []
        for case in HEADLINE:
            ours, theirs = self.ours(*case), self.contest.fastest_on_this(case.matrix, self.order(case.n), case.job)
            deflated.append(ours.get("deflated_fraction", 0))
            rows.append((name_of(case.matrix), f"{ours['n']:,}", JOBS[case.job], timed(ours),
                         f"{timed(theirs)}, {driver_of(theirs)}", f"**{number(speed_up(ours, theirs))}×**"))
        rows += svd_headline(self.race)
        most = floor(100 * max(deflated)) + 1
        return f"""{table(("matrix", "n", "both compute", "superdc", "fastest peer", "speed-up"), rows)}

Medians of warm runs (†: one run) on {self.race.threads} threads. The peers are {", ".join(self.race.peers)}.
The ramp is tridiagonal, and a strip's width is its half-bandwidth.
Under {most}% of the roots deflate in the rows that form Q."""

    def ranks(self) -> str:
        widths = (1, 16) if self.race.smoke else WIDTHS
        races = {job: [self.both(Case(f"strip:{width}", 4096, job)) for width in widths] for job in JOBS}
        labels = JOBS | {"factored": "factored Q, against an explicit one"}
        plot(self.docs / "rank.svg", f"off-diagonal rank: the width of a strip of order {self.order(4096)}",
             "speed-up over the fastest peer",
             {labels[job]: [(width, speed_up(*pair)) for width, pair in zip(widths, races[job])] for job in JOBS},
             f"set xrange [{WIDTHS[0]}:{WIDTHS[-1]}]\nset xtics 2\nunset mxtics\n"
             "set arrow from graph 0, first 1 to graph 1, first 1 nohead")
        rows = []
        for width, values, (factored, _), explicit in zip(widths, *races.values()):
            rows.append((width, timed_with_first(values[0]), f"{timed(values[1])}, {driver_of(values[1])}",
                         timed_with_first(factored), timed_with_first(explicit[0]),
                         f"{timed(explicit[1])}, {driver_of(explicit[1])}"))
        return table(("width", "eigenvalues", "fastest peer", "factored Q", "explicit Q", "fastest peer"), rows)

    def others(self) -> str:
        rows = []
        for case in OTHERS:
            ours, theirs = self.both(case)
            rows.append((name_of(case.matrix, case.tol), f"{ours['n']:,}", JOBS[case.job], METHODS[ours["method"]],
                         timed_with_first(ours), f"{timed_with_first(theirs)}, {driver_of(theirs)}",
                         f"{number(speed_up(ours, theirs))}×"))
        return table(("matrix", "n", "superdc computes", "method", "superdc", "fastest peer, explicit Q", "speed-up"),
                     rows)

    def growth(self) -> str:
        powers = {"values": range(8, 23, 2), "factored": range(8, 23, 2), "explicit": range(7, 14, 2)}
        ours = {f"superdc, {JOBS[job]}": [self.ours("ramp", 2**p, job) for p in powers[job]] for job in JOBS}
        times = {name: [(r["n"], r["seconds"]) for r in results] for name, results in ours.items()}
        for job in ("explicit", "values"):
            orders = [self.order(2**p) for p in powers[job] if p <= 14]
            times[f"fastest peer, {JOBS[job]}"] = [(n, self.contest.fastest("ramp", n, job)["seconds"]) for n in orders]
        across, settings = "order n of the ramp, a tridiagonal matrix", "set format xy '10^{%T}'\nset key bottom right"
        plot(self.docs / "time.svg", across, "seconds", times, settings)
        plot(self.docs / "memory.svg", across, "peak memory of the process, MB",
             {name: [(r["n"], r["peak_bytes"] / 1e6) for r in results] for name, results in ours.items()}, settings)
        values, factored, _ = ours.values()
        return table(("n", "eigenvalues", "peak bytes a row", "factored Q", "peak bytes a row", "bytes a row of Q"),
                     [(f"{v['n']:,}", timed_with_first(v), number(v["peak_bytes"] / v["n"]), timed_with_first(q),
                       number(q["peak_bytes"] / q["n"]), number(q["bytes"] / q["n"]))
                      for v, q in zip(values[-3:], factored[-3:])])

    def threads_and_products(self) -> str:
        rows = []
        for matrix, n in (("ramp", 2**18), ("strip:16", 4096)):
            times = [[self.race.ours(matrix, self.order(n), "factored", threads=threads, turn=turn)["seconds"]
                      for threads in (1, 0)] for turn in range(TURNS)]
            gain = min(one for one, _ in times) / min(many for _, many in times)
            rows.append((name_of(matrix), f"{self.order(n):,}", f"{number(gain)}×",
                         *(timed(self.ours(matrix, n, f"apply:{vectors}")) for vectors in (1, 16))))
        return table(("matrix", "n", f"factored Q: {self.race.threads} threads against one", "Q times one vector",
                      "times 16"), rows)

    def choices(self, collection: list[str], key: str, choices: tuple[str, ...]) -> str:
        """The geometric mean, over each group, of each choice's time over the first choice's."""
        groups = {name_of(matrix): [matrix] for matrix in ("laplacian", "ramp", "random")}
        if collection:
            groups[f"STCollection, geometric mean of the {len(collection)} of order 1000 or more"] = collection
        rows = []
        for name, matrices in groups.items():
            times = [{(matrix, choice): self.race.ours(matrix, self.order(2**15), "factored", f"{key}={choice}",
                                                       seconds=0.1 / len(matrices), turn=turn)["seconds"]
                      for matrix in matrices for choice in choices} for turn in range(TURNS)]
            means = [geometric_mean(min(turn[matrix, choice] for turn in times) for matrix in matrices)
                     for choice in choices]
            rows.append((name, *(f"{mean / means[0]:.2f}" for mean in means)))
        return table(("matrices", *choices), rows)

    def page(self, collection: list[str]) -> str:
        ranks, others, growth = self.ranks(), self.others(), self.growth()
        failures = f" Left out for failing: {', '.join(sorted(self.race.failures))}." if self.race.failures else ""
        return f"""{self.machine()}

A time is the median of warm runs in a process of its own, with the first call in brackets; † marks a single call.
Ours include construction. The fastest peer is the best of `dsterf`, `dstevd`, `dstemr`, `dsbevd`, `dsyevd`, their
two-stage forms and ELPA's solvers, with answers checked.{failures} At n = {LARGE}, dense drivers are timed once,
on the {name_of(STAND_IN)}. No peer keeps Q factored, so a factored Q is set against their explicit one, which is more
work.

## Speed-up against rank

A strip of the square lattice has −1 between neighbours, and a diagonal uniform in (−½, ½). Its width is its rank. Here
n = {self.order(4096):,}; [the plot](index.md#what-to-expect) shows the ratios.

{ranks}

## Dense matrices

The entries are random, so there is no structure to find. The pencil's B is diagonally dominant.

{dense_races(self.race, self.contest, JOBS)}

The two cubic stages, at n = {ORDER // self.race.shrink:,}:

{stage_rates(self.race)}

## Other matrices

The ramp is (−1, 3, −1) with a slight slope on the diagonal, so that next to nothing deflates.

{others}

## A part of the spectrum

Both sides form the eigenvectors. The peers are SciPy's: ARPACK with shift and invert, which is told a good shift, and
for a tridiagonal matrix `dstebz` with `dstein`. The first three matrices are such; the well has half-bandwidth 5.

{parts(self.race)}

## Pencils

Linear elements are tridiagonal, and cubic splines have half-bandwidth 3. `dsygvd` forms Q in both of its rows.

{pencils(self.race, JOBS)}

## Diagonals

The Fermi function's width is a thousandth of the spectrum's, and the shifts lie 0.01 above the axis. The peers are
SciPy's, on one thread: a sparse LU solve for each row, and a Chebyshev expansion to the same accuracy, with as many
probes as make it exact. A small part of their work is timed.

{diagonal_races(self.race)}

## Singular values

Construction is included. Where superdc keeps U and V factored, the peer still forms them. The bands have a sloping
diagonal, so next to nothing deflates.

{svd_races(self.race)}

## Growth with n

![Time against n](time.svg)

![Memory against n](memory.svg)

{growth}

## Threads and products

{self.threads_and_products()}

## Methods and secular schemes

Times for a factored Q at n = {self.order(2**15):,}, relative to the first column; each the best of {TURNS} turns.

{self.choices(collection, "method", ("superdc", "arrowhead"))}

{self.choices(collection, "secular", SCHEMES)}"""
