"""Runs each measurement, ours or a peer's, in a process of its own and on the same threads."""
from __future__ import annotations

import json
import os
import platform
import re
import subprocess
import sys
import time
from pathlib import Path

from bench_store import Result, Store

HERE = Path(__file__).resolve().parent
# A first call of more seconds than this is not repeated.
ONCE = 4.0
PEER_TIMEOUT = 300


def processor() -> str:
    info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    model, family = (re.search(rf"^{key}\s*: (.*)", info, re.MULTILINE) for key in ("model name", "cpu family"))
    return f"{model[1]} (family {family[1]})" if model and family else platform.machine()


def environment(threads: int, library: str = "") -> dict[str, str]:
    variables = dict(os.environ)
    # Forced kernels may be older than those that OpenBLAS would choose.
    if variables.pop("OPENBLAS_CORETYPE", None) is not None:
        variables.pop("OPENBLAS_L2_SIZE", None)
    variables |= {f"{name}_NUM_THREADS": str(threads) for name in ("OMP", "OPENBLAS", "MKL")}
    # A wheel's libraries need each other, and the build may point at another OpenBLAS than the system's choice.
    folders = [str(Path(library).parent)] if os.path.isabs(library) else []
    folders += [str(path.resolve().parent) for path in Path("/usr/lib").glob("*/libopenblas.so.0")]
    variables["LD_LIBRARY_PATH"] = os.pathsep.join(filter(None, [*folders, variables.get("LD_LIBRARY_PATH")]))
    return variables


def last_line(command: list[str], variables: dict[str, str], timeout: float | None = None) -> Result:
    with subprocess.Popen(command, env=variables, stdout=subprocess.PIPE) as process:
        try:
            output = process.communicate(timeout=timeout)[0]
        finally:
            # Unlike a kill, this lets mpiexec end its ranks.
            process.terminate()
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, command)
    result: Result = json.loads(output.splitlines()[-1])
    return result


class Race:
    def __init__(self, program: Path, libraries: dict[str, str], store: Store, scratch: Path, shrink: int) -> None:
        """A smoke run divides the orders by `shrink`."""
        self.program, self.store, self.scratch = str(program), store, scratch
        self.library = str(program.parents[2] / "src/libsuperdc.so")
        self.shrink, self.smoke = shrink, shrink > 1
        self.start = time.monotonic()
        self.failures: set[str] = set()
        # Saved, so that a later run adds to the same race.
        self.machine = store.get("machine", lambda: {
            "processor": processor(), "threads": len(os.sched_getaffinity(0)), "libraries": libraries})
        self.threads: int = self.machine["threads"]
        self.about = store.get("superdc", lambda: last_line([self.program, "about"], environment(self.threads)))
        described = {name: self._peer(name, name, ["about"]) for name in self.machine["libraries"]}
        self.peers = {name: about for name, about in described.items() if about}

    def ours(self, matrix: str, n: int, job: str, *options: str, threads: int = 0, seconds: float = 0.5,
             turn: int = 0) -> Result:
        threads = threads or self.threads
        words = [matrix, str(n), job, *options, f"threads={threads}"]
        name = " ".join(["superdc", *words]) + (f" turn={turn}" if turn else "")
        command = [self.program, *words, f"seconds={0 if self.smoke else seconds}", f"once={ONCE}"]
        return self.store.get(name, lambda: self._logged(name, last_line(command, environment(threads))))

    def stages(self, n: int, width: int) -> Result:
        command = [str(Path(self.program).with_name("stages")), str(n), str(width)]
        return self.store.get(f"superdc stages {n} {width}", lambda: last_line(command, environment(self.threads)))

    def peer(self, peer: str, driver: str, matrix: str, n: int, job: str, once: float) -> Result:
        """Empty if the driver fails or its answer is wrong."""
        name = f"{peer} {driver} {matrix} {n} {job} once={once:g}"
        file = self.scratch / f"{matrix}-{n}"
        if not (name in self.store.results or self.store.read_only or file.exists()):
            last_line([self.program, matrix, str(n), f"write:{file}"], environment(self.threads))
        seconds = 0 if self.smoke or once < ONCE else 0.5
        result = self._peer(name, peer, [driver, str(file), str(n), job, str(seconds), str(once)])
        return result and result | {"peer": peer, "driver": driver}

    def duel(self, side: str, library: str, *words: object, script: str = "bench_duel.py") -> Result:
        """One side in that script. `library` is superdc, SciPy or the name of a peer."""
        name = " ".join(map(str, [library, side, *words]))
        path = self.library if library == "superdc" else self.machine["libraries"].get(library, "")
        command = [sys.executable, "-B", str(HERE / script), side, path, *map(str, words), str(ONCE)]
        variables = environment(self.threads, path)
        return self.store.get(name, lambda: self._logged(name, last_line(command, variables, PEER_TIMEOUT)))

    def diagonal(self, *words: object) -> Result:
        """One job of bench_diagonal_job.py."""
        name = " ".join(map(str, ["superdc diagonal", *words]))
        command = [sys.executable, "-B", str(HERE / "bench_diagonal_job.py"), self.library, *map(str, words)]
        return self.store.get(name, lambda: self._logged(name, last_line(command, environment(self.threads))))

    def _peer(self, name: str, peer: str, words: list[str]) -> Result:
        library = self.machine["libraries"][peer]
        command, threads = [sys.executable, "-B", str(HERE / "bench_peer.py"), library, *words], self.threads
        if peer == "ELPA":
            # Debian's build has no threads, so it gets a process for each of ours.
            command, threads = [str(HERE.parent / "mpirun-here"), str(threads), *command], 1

        def measure() -> Result:
            try:
                return self._logged(name, last_line(command, environment(threads, library), PEER_TIMEOUT))
            except subprocess.SubprocessError as error:
                print(f"{name}: {error}", file=sys.stderr)
                return {}

        result = self.store.get(name, measure)
        if not result:
            self.failures.add(name.partition(" once=")[0])
        return result

    def _logged(self, name: str, result: Result) -> Result:
        figures = "".join(f" {key}={result[key]:.3g}" for key in ("seconds", "first", "error") if key in result)
        figures = figures or f" {result['about']}"
        print(f"[{time.monotonic() - self.start:4.0f} s] {name}:{figures}", file=sys.stderr, flush=True)
        return result
