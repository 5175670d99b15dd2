"""Reads the declarations of superdc.h. As a program, header.py HEADER prints an empty C definition of each function."""

import os
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pycparser import CParser, c_ast  # type: ignore[import]


@dataclass(frozen=True)
class Type:
    """A named type under zero or more pointers. `const` tells, from the name outwards, whether each target is const."""

    name: str
    const: tuple[bool, ...] = ()

    @property
    def is_string(self) -> bool:
        return self == Type("char", (True,))

    def __str__(self) -> str:
        return self.name + "".join(" const*" if const else "*" for const in self.const)


@dataclass(frozen=True)
class Function:
    name: str
    result: Type
    parameters: dict[str, Type]


@dataclass
class Interface:
    """Everything is in the header's order."""

    functions: list[Function] = field(default_factory=list)
    callbacks: dict[str, Function] = field(default_factory=dict)
    handles: list[str] = field(default_factory=list)
    constants: dict[str, int] = field(default_factory=dict)
    # Such as sdc_status, which is int32_t.
    aliases: dict[str, str] = field(default_factory=dict)

    def base(self, kind: Type) -> str:
        """The name under the pointers, with an alias resolved."""
        return self.aliases.get(kind.name, kind.name)

    @property
    def statuses(self) -> dict[str, int]:
        return {name: value for name, value in self.constants.items() if name.startswith(("SDC_OK", "SDC_ERR_"))}


def _preprocessed(header: Path) -> str:
    """Plain C99, with no system header and none of GCC's attributes, neither of which pycparser can read."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "stdint.h").write_text("typedef int int32_t;\ntypedef long int64_t;\n")
        command = [*shlex.split(os.environ.get("CC", "cc")), "-E", "-undef", "-nostdinc", "-I", folder, str(header)]
        return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE).stdout


def _type(node: Any) -> Type:
    if isinstance(node, c_ast.PtrDecl):
        target = _type(node.type)
        return Type(target.name, (*target.const, "const" in node.type.quals))
    if isinstance(node, c_ast.TypeDecl) and isinstance(node.type, c_ast.IdentifierType):
        return Type(" ".join(node.type.names))
    raise ValueError(f"{node.coord}: the interface may use only named types and pointers to them")


def _function(name: str, node: Any) -> Function:
    parameters = {each.name: _type(each.type) for each in node.args.params if _type(each.type) != Type("void")}
    if None in parameters:
        raise ValueError(f"{node.coord}: every parameter of {name} needs a name")
    return Function(name, _type(node.type), parameters)


def read(header: Path) -> Interface:
    interface = Interface()
    for node in CParser().parse(_preprocessed(header)).ext:
        declared = node.type
        if node.coord.file.endswith("stdint.h"):
            continue
        if isinstance(declared, c_ast.Enum):
            interface.constants |= {each.name: int(each.value.value) for each in declared.values.enumerators}
        elif isinstance(declared, c_ast.FuncDecl):
            interface.functions.append(_function(node.name, declared))
        elif not isinstance(node, c_ast.Typedef):
            raise ValueError(f"{node.coord}: the interface may declare only functions, types and constants")
        elif isinstance(declared.type, c_ast.FuncDecl):
            interface.callbacks[node.name] = _function(node.name, declared.type)
        elif isinstance(declared.type, c_ast.Struct) and declared.type.decls is None:
            interface.handles.append(node.name)
        else:
            interface.aliases[node.name] = str(_type(declared))
    return interface


if __name__ == "__main__":
    print('#include "superdc.h"')
    for function in read(Path(sys.argv[1])).functions:
        listed = ", ".join(f"{kind} {name}" for name, kind in function.parameters.items()) or "void"
        body = "" if function.result == Type("void") else "return 0;"
        print(f"{function.result} {function.name}({listed}) {{ {body} }}")
