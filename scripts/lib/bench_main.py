"""Races superdc against its peers, and rewrites docs/performance.md, its plots and the README's table."""
from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench_contest import Contest
from bench_format import rewrite
from bench_install import find_peers, install_wheels
from bench_race import Race
from bench_report import Report
from bench_store import NotMeasured, Store

ROOT = Path(__file__).resolve().parents[2]
WHEELS = ROOT / "build-peers"
PAGE, README = "docs/performance.md", "README.md"
MODES = {"resume": "measure only what has not been saved",
         "ours": "measure superdc again, and keep the peers' saved times",
         "render": "measure nothing: rewrite the pages from the saved times",
         "smoke": "tiny orders, to check the harness and each peer's answers; the pages go to the build folder"}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__, epilog="BUILD_DIR names the build "
                                     "folder (build-release), in which bench-results.json holds every time.")
    modes = parser.add_mutually_exclusive_group()
    for mode, meaning in MODES.items():
        modes.add_argument(f"--{mode}", dest="mode", action="store_const", const=mode, help=meaning)
    parser.add_argument("collection", nargs="?", type=Path, metavar="STCOLLECTION_FOLDER",
                        help="also race the methods and schemes on its .dat files")
    given = parser.parse_args()
    if given.collection and not given.collection.is_dir():
        parser.error(f"{given.collection} is not a folder")
    return given


def prepare(build: Path) -> None:
    subprocess.run([ROOT / "scripts/install-deps", "build", "bench"], check=True)
    install_wheels(WHEELS)
    if not (build / "build.ninja").exists():
        subprocess.run(["meson", "setup", build, ROOT], check=True)
    subprocess.run(["meson", "compile", "-C", build, "race", "stages", "src/superdc:shared_library"], check=True)


def large_files(collection: Path) -> list[str]:
    return [str(path.resolve()) for path in sorted(collection.glob("*.dat"))
            if int(path.read_text().split()[0]) >= 1000]


def main() -> None:
    given, start = arguments(), time.monotonic()
    build = Path(os.environ.get("BUILD_DIR", ROOT / "build-release")).resolve()
    smoke = given.mode == "smoke"
    pages = build / "bench-smoke" if smoke else ROOT
    if given.mode != "render":
        prepare(build)
    if smoke:
        (pages / "docs").mkdir(parents=True, exist_ok=True)
        for name in (PAGE, README):
            shutil.copy(ROOT / name, pages / name)
    store = Store((pages if smoke else build) / "bench-results.json", read_only=given.mode == "render")
    if given.mode != "resume" and given.mode != "render":
        store.forget("superdc" if given.mode == "ours" else "")
    if given.collection:
        store.results["collection"] = {"files": large_files(given.collection)}

    with tempfile.TemporaryDirectory() as scratch:
        race = Race(build / "bench/race/race", find_peers(WHEELS), store, Path(scratch), 16 if smoke else 1)
        report = Report(race, Contest(race), pages / "docs")
        print(report.machine(), file=sys.stderr)
        rewrite(pages / README, report.headline())
        rewrite(pages / PAGE, report.page(store.results.get("collection", {}).get("files", [])))
    print(f"Wrote {pages / PAGE} and {pages / README} in {time.monotonic() - start:.0f} s.", file=sys.stderr)
    if race.failures:
        sys.exit("These failed or gave a wrong answer, and were left out: " + ", ".join(sorted(race.failures)))


if __name__ == "__main__":
    try:
        main()
    except (NotMeasured, subprocess.CalledProcessError) as error:
        sys.exit(f"scripts/bench: {error}")
