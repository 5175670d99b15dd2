"""Checks that includes point one way, and that only the folders named system call the operating system.

Prints each breach.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

SYSTEM_HEADERS = re.compile(r"(sys/.*|mach-o/.*|unistd|fcntl|pthread|sched|dlfcn|signal|omp|windows|io|link|spawn)\.h"
                            r"|csignal")
RUNTIME_HEADERS = ("filesystem", "fstream", "thread")


def modules_of(root: Path) -> list[str]:
    """In the order of src/meson.build."""
    listed = re.search(r"^modules = \[(.*?)\]", (root / "src" / "meson.build").read_text(), re.S | re.M)
    return re.findall(r"'(\w+)'", listed[1]) if listed else []


def includes_under(folder: Path) -> Iterator[tuple[Path, str]]:
    for path in sorted(folder.rglob("*")):
        if path.suffix in (".h", ".cc", ".c"):
            for name in re.findall(r'^#\s*include\s*["<](.*?)[">]', path.read_text(), re.M):
                yield path, name


def breaches(root: Path) -> Iterator[str]:
    modules = modules_of(root)
    for folder in sorted((root / "src").iterdir()):
        if folder.is_dir() and folder.name not in (*modules, "pch"):
            yield f"{folder} is not in the list of modules"
    for position, module in enumerate(modules):
        for path, name in includes_under(root / "src" / module):
            if name.split("/")[0] in modules[position + 1:] or ".." in name:
                yield f"{path} includes {name}, which is not in a module before {module}"
            if module != "runtime" and name in RUNTIME_HEADERS:
                yield f"{path} includes <{name}>, but files and threads belong in runtime/"
    for path, name in (*includes_under(root / "src"), *includes_under(root / "tools" / "command")):
        if path.parent.name != "system" and SYSTEM_HEADERS.fullmatch(name):
            yield f"{path} includes <{name}>, but calls to the operating system belong in system/"
    for path, name in includes_under(root / "tools"):
        if name.split("/")[0] in modules or "src/" in name:
            yield f"{path} includes {name}, but a tool may use the public headers alone"


if __name__ == "__main__":
    sys.exit("\n".join(breaches(Path(sys.argv[1]))) or None)
