"""A Julia function for each C function, a pointer for each callback, and the constants."""

from header import Function, Interface, Type

from .keys import Keys
from .layout import NOTICE, quoted, wrapped

VALUES = {"void": "Cvoid", "char": "Cchar", "int32_t": "Int32", "int64_t": "Int64", "double": "Float64"}


def _type(kind: Type, interface: Interface) -> str:
    if kind.is_string:
        return "Cstring"
    if kind.name in interface.callbacks:
        target = "Ptr{Cvoid}"
    else:
        target = "Cvoid" if kind.name in interface.handles else VALUES[interface.base(kind)]
    return "Ptr{" * len(kind.const) + target + "}" * len(kind.const)


def _argument_types(function: Function, interface: Interface, closing: str) -> list[str]:
    types = [_type(kind, interface) for kind in function.parameters.values()]
    # Without its comma, a tuple of one is no tuple.
    return wrapped("        (", types, ("," if len(types) == 1 else "") + ")" + closing, " " * 9)


def _handles_used(function: Function, interface: Interface) -> list[str]:
    """A handle that is only read may be shared, and so closed by someone else."""
    return [name for name, kind in function.parameters.items()
            if kind.name in interface.handles and kind.name != "sdc_options" and tuple(kind.const) == (True,)]


def declarations(interface: Interface, keys: Keys) -> list[str]:
    lines = [f"# superdc.h. {NOTICE}", ""]
    lines += [f"const {name} = Int32({value})" for name, value in interface.constants.items()]
    lines += ["", *wrapped("const REAL_OPTIONS = [", quoted(keys.options_of_type("real")), "]", " " * 4)]
    lines += ["", "# sdc_NAME_fn() is a C pointer to on_NAME, whose method is in callbacks.jl."]
    for name, callback in interface.callbacks.items():
        target = "on_" + name.removeprefix("sdc_").removesuffix("_fn")
        lines += ["", f"function {target} end", f"{name}() ="]
        lines += [f"    @cfunction({target}, {_type(callback.result, interface)},"]
        lines += _argument_types(callback, interface, ")")
    for function in interface.functions:
        lines += ["", *wrapped(f"{function.name}(", function.parameters, ") =", " " * 8)]
        retaining = "".join(f"@retaining {name} " for name in _handles_used(function, interface))
        lines += [f"    {retaining}ccall((:{function.name}, libsuperdc), {_type(function.result, interface)},"]
        lines += _argument_types(function, interface, "," if function.parameters else ")")
        if function.parameters:
            lines += wrapped(" " * 8, function.parameters, ")", " " * 8)
    return lines
