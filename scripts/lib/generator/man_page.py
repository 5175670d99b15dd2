"""The man page, from docs/command.md. It knows only the Markdown which that page uses."""

import re
from collections.abc import Iterator

from .layout import NOTICE

SUMMARY = "eigenvalues and eigenvectors of structured Hermitian matrices"


def escaped(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    text = re.sub(r"[^\x00-\x7f]", lambda letter: f"\\[u{ord(letter[0]):04X}]", text)
    return r"\&" + text if text.startswith(".") else text


def inline(text: str) -> str:
    text = escaped(re.sub(r"\[([^\]]*)\]\([^)]*\)", r"\1", text))
    return re.sub(r"`([^`]*)`", r"\\fB\1\\fR", text)


def block(lines: list[str]) -> Iterator[str]:
    if lines[0].startswith("```"):
        yield from [".PP", ".nf", *map(escaped, lines[1:-1]), ".fi"]
    elif heading := re.match(r"(##+) (.*)", lines[0]):
        yield f'.SH "{inline(heading[2].upper())}"' if heading[1] == "##" else f'.SS "{inline(heading[2])}"'
    elif lines[0].startswith("|"):
        for row in lines[2:]:
            term, meaning = row.strip("| ").split(" | ")
            yield from [".TP", inline(term), inline(meaning)]
    else:
        yield from [".PP", *map(inline, lines)]


def page(markdown: str) -> list[str]:
    """The Markdown has a title, then the synopsis as a block of code, and then the description."""
    _, synopsis, *others = [found.splitlines() for found in re.findall(r"```.*?```|\S.*?(?=\n\n|\Z)", markdown, re.S)]
    return [f'.\\" {NOTICE}', '.TH SUPERDC 1 "" superdc "User Commands"', ".SH NAME", rf"superdc \- {SUMMARY}",
            ".SH SYNOPSIS", *block(synopsis), ".SH DESCRIPTION", *(line for lines in others for line in block(lines)),
            '.SH "SEE ALSO"', r"The manual, in \fIdocs\fR of the source distribution."]
