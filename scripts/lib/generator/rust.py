"""The module sys: the handles, callbacks, constants and functions."""

from header import Function, Interface, Type

from .layout import NOTICE, wrapped

VALUES = {"void": "c_void", "char": "c_char", "int32_t": "i32", "int64_t": "i64", "double": "f64"}


def _type_name(name: str) -> str:
    """sdc_progress_fn becomes ProgressFn."""
    return name.removeprefix("sdc_").title().replace("_", "")


def _type(kind: Type, interface: Interface) -> str:
    if kind.name in interface.callbacks:
        target = f"Option<{_type_name(kind.name)}>"
    else:
        target = _type_name(kind.name) if kind.name in interface.handles else VALUES[interface.base(kind)]
    return "".join("*const " if const else "*mut " for const in reversed(kind.const)) + target


def _signature(opening: str, function: Function, interface: Interface) -> list[str]:
    # The underscore keeps names such as `type` apart from Rust's keywords.
    parameters = (f"{name}_: {_type(kind, interface)}" for name, kind in function.parameters.items())
    result = "" if function.result == Type("void") else f" -> {_type(function.result, interface)}"
    return wrapped(opening + "(", parameters, f"){result};", " " * 8)


def declarations(interface: Interface) -> list[str]:
    lines = [f"//! superdc.h. {NOTICE}", "#![allow(dead_code)]", "", "use std::os::raw::{c_char, c_void};", ""]
    lines += [f"pub const {name}: i32 = {value};" for name, value in interface.constants.items()]
    for handle in interface.handles:
        lines += ["", "#[repr(C)]", f"pub struct {_type_name(handle)}([u8; 0]);"]
    for name, callback in interface.callbacks.items():
        opening = f'pub type {_type_name(name)} = unsafe extern "C" fn'
        lines += ["", "#[rustfmt::skip]", *_signature(opening, callback, interface)]
    lines += ["", "#[rustfmt::skip]", 'extern "C" {']
    for function in interface.functions:
        lines += _signature(f"    pub fn {function.name}", function, interface)
    return [*lines, "}"]
