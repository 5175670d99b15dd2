"""Prints the names of BLAS and LAPACK that the sources use, for a BLAS that puts a prefix before them."""

import re
from pathlib import Path

NAME = re.compile(r"\b(?:cblas_[dz]\w+|LAPACKE_\w+|[dz][a-z]{4,5}_(?=\())")
ROOT = Path(__file__).resolve().parents[1]

sources = (path for folder in ("src", "tests", "bench") for path in (ROOT / folder).rglob("*")
           if path.suffix in (".h", ".cc") and "drop_in" not in path.relative_to(ROOT).parts)
print(*sorted({name for path in sources for name in NAME.findall(path.read_text(encoding="utf-8"))}))
