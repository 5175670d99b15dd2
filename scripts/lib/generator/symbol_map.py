"""The linker's version script. Programs record each symbol's version, so a symbol never moves to another."""

import re

from header import Interface

from .layout import NOTICE

# The version that new functions get. Raise it once a release has shipped it.
UNRELEASED = "SUPERDC_0.3"


def updated(old_map: str, interface: Interface) -> list[str]:
    """The released versions of `old_map`, and then every other function."""
    declared = [function.name for function in interface.functions]
    versions = {version: re.findall(r"(sdc_\w+);", body)
                for version, body in re.findall(r"^(\S+) \{(.*?)\}", old_map, re.S | re.M) if version != UNRELEASED}
    released = [name for names in versions.values() for name in names]
    if lost := [name for name in released if name not in declared]:
        raise ValueError(f"the header lacks {', '.join(lost)}, and what has been released must stay")
    if new := [name for name in declared if name not in released]:
        versions[UNRELEASED] = new

    lines, previous = [f"/* {NOTICE} */"], ""
    for version, names in versions.items():
        lines += [f"{version} {{", "  global:", *(f"    {name};" for name in names)]
        lines += [f"}} {previous};"] if previous else ["  local:", "    *;", "};"]
        previous = version
    return lines
