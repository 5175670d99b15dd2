"""Lays out generated text, and puts it into files that are otherwise written by hand."""

import re
from collections.abc import Iterable

NOTICE = "Written by scripts/generate: do not edit."
WIDTH = 120


def wrapped(opening: str, items: Iterable[str], closing: str, indent: str, continued: str = "") -> list[str]:
    """A list with commas, in lines that fit. A broken line ends in `continued`; the next starts with `indent`."""
    listed = list(items)
    if not listed:
        return [opening + closing]
    first, *others = [item + "," for item in listed[:-1]] + [listed[-1] + closing]
    lines = [opening + first]
    for word in others:
        if len(f"{lines[-1]} {word}{continued}") <= WIDTH:
            lines[-1] += " " + word
        else:
            lines[-1] += continued
            lines.append(indent + word)
    return lines


def quoted(words: Iterable[str]) -> list[str]:
    return [f'"{word}"' for word in words]


def with_region(text: str, name: str, lines: list[str]) -> str:
    """Replaces what lies between the lines that hold "begin generated NAME" and "end generated NAME"."""
    found = re.search(rf"begin generated {name}\b[^\n]*\n(.*?)^[^\n]*end generated {name}\b", text, re.S | re.M)
    if found is None:
        raise ValueError(f'no lines "begin generated {name}" and "end generated {name}"')
    return text[:found.start(1)] + "".join(line + "\n" for line in lines) + text[found.end(1):]
