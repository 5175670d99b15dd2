"""Holds what is written by hand against superdc.h and the table of keys, where no compiler does."""

import ast
import graphlib
import re
from pathlib import Path

import header
import pytest
import superdc
from generator import keys

ROOT = Path(__file__).parents[2]
INTERFACE = header.read(ROOT / "include/superdc.h")
KEYS = keys.read(ROOT / "src/keys.toml")
REFERENCE = (ROOT / "docs/c-reference.md").read_text()


def test_the_reference_has_every_function_and_status():
    assert {function.name for function in INTERFACE.functions} <= set(re.findall(r"(sdc_\w+)\(", REFERENCE))
    listed = re.findall(r"(SDC_OK|SDC_ERR_\w+)` \| (\d+)", REFERENCE)
    assert {name: int(number) for name, number in listed} == INTERFACE.statuses


@pytest.mark.parametrize("handle", keys.HANDLES)
def test_the_library_has_the_statistics_of_the_table(handle):
    a = superdc.Matrix.tridiagonal([1, 2], [0])
    made = {"matrix": a, "decomposition": a.eig(), "projector": a.projector(1.5),
            "general matrix": superdc.General.dense([[1, 2]])}[handle]
    # The message for an unknown key ends with the known ones.
    with pytest.raises(ValueError) as refusal:
        made.statistic("?")
    assert sorted(re.search(r"\w+(, \w+)+$", str(refusal.value))[0].split(", ")) == sorted(KEYS.statistics_of(handle))


def count_arguments(code: str, start: int) -> int:
    """Of the parenthesised list that opens just before code[start]."""
    depth = commas = 0
    for end, letter in enumerate(code[start:], start):
        depth += (letter in "([{") - (letter in ")]}")
        commas += depth == 0 and letter == ","
        if depth < 0:
            return commas + 1 if end > start else 0
    raise ValueError("unbalanced parentheses")


def test_julia_passes_each_function_its_number_of_arguments():
    expected = {function.name: len(function.parameters) for function in INTERFACE.functions}
    expected |= dict.fromkeys(INTERFACE.callbacks, 0)
    code = "".join(path.read_text() for path in ROOT.glob("bindings/julia/src/*.jl") if path.stem != "declarations")
    calls = [(call[1], count_arguments(code, call.end())) for call in re.finditer(r"\b(sdc_\w+)\(", code)]
    assert calls and calls == [(name, expected[name]) for name, _ in calls]


def python_imports(path: Path) -> set[str]:
    imports = [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)]
    return {node.module or name.name for node in imports if node.level == 1 for name in node.names}


def rust_imports(path: Path) -> set[str]:
    """An item that is named through the crate's root comes from lib."""
    used = re.findall(r"crate::(\{[^;]*\}|\w+)", path.read_text())
    names = {name for listed in used for name in re.findall(r"(?<!::)\b\w+", re.sub(r"::\{.*?\}", "", listed))}
    declared = re.findall(r"^mod (\w+);", path.read_text(), re.M)
    return {name if path.with_stem(name).exists() else "lib" for name in names} | set(declared)


@pytest.mark.parametrize("files, imports", [("python/superdc/*.py", python_imports), ("rust/src/*.rs", rust_imports)])
def test_no_module_imports_itself_through_others(files, imports):
    graph = {path.stem: imports(path) for path in (ROOT / "bindings").glob(files)}
    assert any(graph.values())
    graphlib.TopologicalSorter(graph).prepare()


def test_the_manual_of_the_command_has_every_flag(shell):
    commands = ("eig", "demo", "count", "resolvent", "info", "apply", "solve", "function", "diagonal")
    flags = set(re.findall(r"--[a-z][a-z-]*", shell("; ".join(f"superdc help {command}" for command in commands))))
    assert len(flags) > 30
    assert flags - {"--help"} <= set(re.findall(r"--[a-z][a-z-]*", (ROOT / "docs/command.md").read_text()))
