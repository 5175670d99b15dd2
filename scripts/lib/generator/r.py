"""R calls the library from C that includes superdc.h. What is left to declare are that C's entry points."""

import re

from header import Interface

from .keys import Keys
from .layout import NOTICE, quoted, wrapped


def registration(glue: str) -> list[str]:
    """An entry point is a function that takes and returns nothing but SEXP."""
    found = re.findall(r"^static SEXP (\w+)\((void|SEXP \w+(?:,\s+SEXP \w+)*)\)", glue, re.M)
    return [f"      ENTRY({name}, {parameters.count('SEXP')})," for name, parameters in found]


def declarations(interface: Interface, keys: Keys) -> list[str]:
    constants = (f"{name} = {value}" for name, value in interface.constants.items())
    return [
        f"# The constants of superdc.h. {NOTICE}",
        "",
        *wrapped("constants <- c(", constants, ")", " " * 15),
        "",
        *wrapped("real_options <- c(", quoted(keys.options_of_type("real")), ")", " " * 18),
    ]
