"""Prints libzip's sources whose names do not match the argument. Without one, prints its tables of messages as C."""

import re
import sys
from pathlib import Path

LIB = Path(__file__).resolve().parent / "lib"
KINDS = {"L": "ZIP_ET_LIBZIP", "N": "ZIP_ET_NONE", "S": "ZIP_ET_SYS", "Z": "ZIP_ET_ZLIB",
         "E": "ZIP_DETAIL_ET_ENTRY", "G": "ZIP_DETAIL_ET_GLOBAL"}


def print_table(name: str, header: str) -> None:
    """Each code's comment holds a letter for its kind, and its message."""
    codes = re.findall(r"#define ZIP_ER_\w+ \d+\s+/\* (\w) (.*?) *\*/", (LIB / header).read_text(encoding="utf-8"))
    rows = ", ".join(f'{{{KINDS[kind]}, "{message}"}}' for kind, message in codes)
    print(f"const struct _zip_err_info {name}[] = {{{rows}}};\nconst int {name}_count = {len(codes)};")


if len(sys.argv) > 1:
    print(*sorted(f"lib/{path.name}" for path in LIB.glob("*.c") if not re.search(sys.argv[1], path.name)))
else:
    print('#include "zipint.h"')
    print_table("_zip_err_str", "zip.h")
    print_table("_zip_err_details", "zipint.h")
