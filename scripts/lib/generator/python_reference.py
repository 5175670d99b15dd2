"""The manual's Python reference, from the package's docstrings. It reads the source, so it needs no build."""

import ast
import copy
import re
from collections.abc import Iterator
from pathlib import Path

from .layout import NOTICE, wrapped

Definition = ast.FunctionDef | ast.ClassDef


def definitions_in(body: list[ast.stmt]) -> dict[str, Definition]:
    """Of a function with overloads, the last is the one that runs."""
    return {node.name: node for node in body if isinstance(node, (ast.FunctionDef, ast.ClassDef))}


def exported(module: ast.Module) -> list[str]:
    return next(list(ast.literal_eval(node.value)) for node in module.body
                if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__")


def description(node: Definition | ast.Module, name: str) -> list[str]:
    text = ast.get_docstring(node)
    if text is None:
        raise ValueError(f"{name} is public, and has no docstring")
    # Outside code, these characters would be markup.
    pieces = text.split("`")
    pieces[::2] = [re.sub(r"[*_|<\[]", r"\\\g<0>", piece) for piece in pieces[::2]]
    return ["`".join(pieces), ""]


def signature(function: ast.FunctionDef, name: str) -> list[str]:
    """Without the annotations, which are for type checkers."""
    if any(ast.unparse(decorator) == "property" for decorator in function.decorator_list):
        return [name]
    arguments = copy.deepcopy(function.args)
    arguments.args = [argument for argument in arguments.args if argument.arg not in ("self", "cls")]
    for node in ast.walk(arguments):
        if isinstance(node, ast.arg):
            node.annotation = None
    return wrapped(name + "(", filter(None, ast.unparse(arguments).replace("'", '"').split(", ")), ")", "    ")


class Package:
    def __init__(self, folder: Path) -> None:
        self.modules = {path.stem: ast.parse(path.read_text(encoding="utf-8")) for path in sorted(folder.glob("*.py"))}
        self.private = {name: node for stem, module in self.modules.items() if stem != "linalg"
                        for name, node in definitions_in(module.body).items()}

    def methods(self, owner: ast.ClassDef) -> dict[str, Definition]:
        """With those that it inherits from the package's own classes."""
        found = definitions_in(owner.body)
        for base in map(self.private.get, map(ast.unparse, owner.bases)):
            if isinstance(base, ast.ClassDef):
                found |= {name: node for name, node in self.methods(base).items() if name not in found}
        return {name: node for name, node in found.items() if not name.startswith("_")}

    def entry(self, node: Definition, name: str) -> Iterator[str]:
        if isinstance(node, ast.FunctionDef):
            yield from ["```text", *signature(node, name), "```", "", *description(node, name)]
            return
        yield from [f"## {name}", "", *description(node, name)]
        fields = [f"{ast.unparse(field.target)}={ast.unparse(field.value)}" for field in node.body
                  if isinstance(field, ast.AnnAssign) and field.value is not None]
        if fields:
            yield from ["```text", *wrapped(name + "(", fields, ")", "    "), "```", ""]
        for method, member in self.methods(node).items():
            yield from self.entry(member, f"{name}.{method}")


def page(folder: Path) -> list[str]:
    package = Package(folder)
    top, linalg = package.modules["__init__"], package.modules["linalg"]
    public = {name: package.private[name] for name in exported(top) if name in package.private}
    failures = {name: node for name, node in public.items() if name.endswith(("Error", "Warning"))}
    lines = [f"<!-- {NOTICE} -->", "# Python reference", "", *description(top, "superdc"), "## Functions", ""]
    for kind in (ast.FunctionDef, ast.ClassDef):
        lines += [line for name, node in public.items() if isinstance(node, kind) and name not in failures
                  for line in package.entry(node, name)]
    lines += ["## Errors and warnings", "", "| class | derives from | meaning |", "|---|---|---|"]
    for name, node in failures.items():
        bases = ", ".join(f"`{ast.unparse(base)}`" for base in getattr(node, "bases", []))
        lines.append(f"| `{name}` | {bases} | {description(node, name)[0]} |")
    lines += ["", "## superdc.linalg", "", *description(linalg, "superdc.linalg")]
    lines += [line for name, node in definitions_in(linalg.body).items() if name in exported(linalg)
              for line in package.entry(node, f"linalg.{name}")]
    return lines[:-1]
