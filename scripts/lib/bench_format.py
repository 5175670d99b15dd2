"""Numbers, tables and plots for the manual, and their place in a page."""
from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from bench_store import Result

BEGIN, END = "<!-- begin measured: scripts/bench rewrites this part -->", "<!-- end measured -->"


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(seconds * 1e3)} ms"


def timed(result: Result) -> str:
    return duration(result["seconds"]) + ("" if result["warm_runs"] else "†")


def timed_with_first(result: Result) -> str:
    return timed(result) + (f" ({duration(result['first'])})" if result["warm_runs"] else "")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def plot(path: Path, across: str, up: str, curves: dict[str, list[tuple[int, float]]], settings: str) -> None:
    """A log-log plot. A peer's curve is dashed."""
    colours = ("#0072b2", "#009e73", "#cc79a7", "#d55e00", "#e69f00")
    lines = [f"'-' title '{name}' with linespoints pointtype 7 pointsize 0.5 linewidth 2 linecolor '{colour}'"
             f" dashtype {2 if name.startswith('fastest peer') else 1}" for name, colour in zip(curves, colours)]
    data = "".join("".join(f"{x} {y}\n" for x, y in points) + "e\n" for points in curves.values())
    script = f"""set terminal svg size 720,420 font 'sans-serif,13' background 'white'
set logscale xy
set grid linecolor '#cccccc'
set xlabel '{across}'
set ylabel '{up}'
{settings}
plot {", ".join(lines)}
{data}"""
    path.write_bytes(subprocess.run(["gnuplot"], input=script.encode(), stdout=subprocess.PIPE, check=True).stdout)


def rewrite(page: Path, text: str) -> None:
    """Replaces what lies between the markers."""
    before, _, rest = page.read_text(encoding="utf-8").partition(BEGIN)
    _, found, after = rest.partition(END)
    if not found:
        sys.exit(f"{page} needs the lines {BEGIN} and {END}")
    page.write_text(f"{before}{BEGIN}\n\n{text}\n\n{END}{after}", encoding="utf-8")
