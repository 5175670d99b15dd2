"""Finds the fastest peer and driver for a job, without spending long on the losers."""
from __future__ import annotations

from math import inf
from typing import NamedTuple

from bench_race import ONCE, Race
from bench_store import NotMeasured, Result

# By the form in which a driver takes the matrix, and the job.
LAPACK = {("tridiagonal", "values"): ("dsterf",), ("tridiagonal", "explicit"): ("dstevd", "dstemr"),
          ("band", "values"): ("dsbevd", "dsbevd_2stage"), ("band", "explicit"): ("dsbevd",),
          ("dense", "values"): ("dsyevd", "dsyevd_2stage"), ("dense", "explicit"): ("dsyevd",)}
ELPA = {("tridiagonal", "explicit"): ("solve_tridiagonal",),
        ("dense", "values"): ("1stage", "2stage"), ("dense", "explicit"): ("1stage", "2stage")}

# At this order dense drivers are timed on one matrix for all. From it on, the others are first tried at a smaller one.
LARGE = 4096
STAND_IN = "strip:16"
SCREEN_DIVISOR = 4
HOPELESS = 1.5
# A heat repeats only calls shorter than this. The runner-up is in the final if it comes this close.
HEAT_ONCE = 0.25
CLOSE = 1.05


class Entry(NamedTuple):
    peer: str
    driver: str
    matrix: str


def form_of(matrix: str) -> str:
    if matrix in ("laplacian", "ramp", "random") or matrix.endswith(":1"):
        return "tridiagonal"
    return "band" if ":" in matrix else "dense"


class Contest:
    def __init__(self, race: Race) -> None:
        self.race = race
        self.large = LARGE // race.shrink

    def fastest(self, matrix: str, n: int, job: str) -> Result:
        """No peer keeps Q factored, so that job is set against an explicit Q."""
        job = "values" if job == "values" else "explicit"
        heats = self._heats(matrix, n, job)
        leaders = sorted(heats, key=heats.__getitem__)[:2]
        finals = [self._final(entry, n, job) for entry in leaders if heats[entry] <= CLOSE * heats[leaders[0]] < inf]
        # A disturbed final must not flatter us, so a heat that has a median counts too.
        finals += [heat for entry in heats if (heat := self.race.peer(*entry, n, job, HEAT_ONCE)).get("warm_runs")]
        if not any(finals):
            raise NotMeasured(f"no peer solved {matrix} of order {n}")
        return min(filter(None, finals), key=lambda result: float(result["seconds"]))

    def fastest_on_this(self, matrix: str, n: int, job: str) -> Result:
        """The same, but a driver that won on the stand-in is timed again, on this matrix."""
        winner = self.fastest(matrix, n, job)
        entry = Entry(winner["peer"], winner["driver"], matrix)
        return self._final(entry, n, job if job == "values" else "explicit") or winner

    def _entries(self, form: str, matrix: str, job: str) -> list[Entry]:
        return [Entry(peer, driver, matrix) for peer in self.race.peers
                for driver in (ELPA if peer == "ELPA" else LAPACK).get((form, job), ())]

    def _heat(self, entry: Entry, n: int, job: str) -> float:
        return float(self.race.peer(*entry, n, job, HEAT_ONCE).get("seconds", inf))

    def _final(self, entry: Entry, n: int, job: str) -> Result:
        return self.race.peer(*entry, n, job, HEAT_ONCE if self._heat(entry, n, job) > ONCE else ONCE)

    def _heats(self, matrix: str, n: int, job: str) -> dict[Entry, float]:
        form = form_of(matrix)
        # Dense drivers are never screened: a small matrix fits the cache, which hides what two stages gain.
        timed = STAND_IN if n == self.large else matrix
        dense = [] if form == "tridiagonal" else self._entries("dense", timed, job)
        heats = {entry: self._heat(entry, n, job) for entry in dense}
        # Band drivers rotate all of Q, in cubic time. The others take at least quadratic time.
        growth = SCREEN_DIVISOR ** (3 if (form, job) == ("band", "explicit") else 2)
        hopes = {entry: growth * self._heat(entry, n // SCREEN_DIVISOR, job) if n >= self.large else 0
                 for entry in ([] if form == "dense" else self._entries(form, matrix, job))}
        for entry in sorted(hopes, key=hopes.__getitem__):
            if hopes[entry] <= HOPELESS * min(heats.values(), default=inf):
                heats[entry] = self._heat(entry, n, job)
        return heats
