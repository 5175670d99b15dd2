"""The module superdc_c: an interface body for each function, and the constants."""

from header import Function, Interface, Type

from .layout import NOTICE, wrapped

NUMBERS = {
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "double": "real(c_double)",
    # As a number: gfortran 12 passes the wrong byte when a character function's result goes by value.
    "char": "integer(c_signed_char)",
}
# C does not say whether `double* x` is one number or many. Outputs of these names are one; all others are arrays.
SINGLE_OUTPUTS = {"value", "size", "count", "bytes", "residual", "orthogonality", "former"}


def _value(kind: Type, interface: Interface) -> str:
    if kind.const:
        return "type(c_ptr)"
    return "type(c_funptr)" if kind.name in interface.callbacks else NUMBERS[interface.base(kind)]


def _dummy(name: str, kind: Type, interface: Interface) -> tuple[str, str]:
    """What stands left and right of the double colon."""
    if kind.is_string:
        return "character(kind=c_char), intent(in)", name + "(*)"
    if not kind.const or len(kind.const) == 1 and kind.name in ("void", *interface.handles):
        return _value(kind, interface) + ", value", name
    target = _value(Type(kind.name, kind.const[:-1]), interface)
    if kind.const[-1]:
        return target + ", intent(in)", name + "(*)"
    return target + ", intent(out)", name if name in SINGLE_OUTPUTS or target.startswith("type") else name + "(*)"


def _body(function: Function, interface: Interface) -> list[str]:
    is_subroutine = function.result == Type("void")
    opening = "subroutine" if is_subroutine else _value(function.result, interface) + " function"
    # These only look a text up. Being pure lets them give the length of a character result.
    if function.result.is_string:
        opening = "pure " + opening
    dummies: dict[str, list[str]] = {}
    for name, kind in function.parameters.items():
        attributes, dummy = _dummy(name, kind, interface)
        dummies.setdefault(attributes, []).append(dummy)
    return [
        *wrapped(f"    {opening} c_{function.name.removeprefix('sdc_')}(", function.parameters, ") &", " " * 6, " &"),
        f"      bind(c, name='{function.name}')",
        "      import",
        *(f"      {attributes} :: {', '.join(names)}" for attributes, names in dummies.items()),
        "    end subroutine" if is_subroutine else "    end function",
    ]


def declarations(interface: Interface) -> list[str]:
    return [
        f"! superdc.h, with c_ in place of each function's prefix sdc_. {NOTICE}",
        "module superdc_c",
        "  use, intrinsic :: iso_c_binding",
        "  implicit none",
        "",
        *(f"  integer, parameter :: {name} = {value}" for name, value in interface.constants.items()),
        "",
        "  interface",
        *(line for function in interface.functions for line in _body(function, interface)),
        "  end interface",
        "end module superdc_c",
    ]


def public_statuses(interface: Interface) -> list[str]:
    return wrapped("  public :: ", interface.statuses, "", " " * 4, " &")
