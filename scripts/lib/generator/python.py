"""The types of each function for ctypes, and the constants."""

from header import Interface, Type

from .keys import Keys
from .layout import NOTICE, quoted, wrapped

VALUES = {"void": "None", "char": "c_char", "int32_t": "c_int32", "int64_t": "c_int64", "double": "c_double"}


def _type(kind: Type, interface: Interface) -> str:
    if kind.is_string:
        return "c_char_p"
    return "c_void_p" if kind.const or kind.name in interface.callbacks else VALUES[interface.base(kind)]


def declarations(interface: Interface, keys: Keys) -> list[str]:
    lines = [
        f'"""superdc.h for ctypes. {NOTICE}"""',
        "",
        "from ctypes import c_char, c_char_p, c_double, c_int32, c_int64, c_void_p",
        "from typing import Any",
        "",
        *(f"{name} = {value}" for name, value in interface.constants.items()),
        "",
        *wrapped("REAL_OPTIONS = [", quoted(keys.options_of_type("real")), "]", " " * 16),
        "",
        "# The type of the result, then that of each argument.",
        "SIGNATURES: dict[str, list[Any]] = {",
    ]
    for function in interface.functions:
        opening = f'    "{function.name}": ['
        types = (_type(kind, interface) for kind in (function.result, *function.parameters.values()))
        lines += wrapped(opening, types, "],", " " * len(opening))
    return [*lines, "}"]
