"""Compiles and runs the code blocks of the manual; docs/contributing.md explains how they are marked."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))]
FLAGS = "$(pkg-config --cflags --libs superdc)"
MODULE = "$(pkg-config --variable=fortran_source superdc)"
CARGO_TOML = f"""[package]
name = "snippet"
version = "0.0.0"
edition = "2021"
[[bin]]
name = "snippet"
path = "snippet.rs"
[dependencies]
superdc = {{ path = "{ROOT}/bindings/rust" }}
"""
# The file that a block is written to, and the commands that run it.
RUNNERS = {
    "c": ("snippet.c", f"cc -std=c99 -Wall -Werror snippet.c {FLAGS} -lm; ./a.out"),
    "c declarations": ("snippet.c", f"cc -std=c11 -Werror -include superdc.h -c snippet.c {FLAGS}"),
    "cpp": ("snippet.cc", f"c++ -std=c++20 -Wall -Werror snippet.cc {FLAGS}; ./a.out"),
    "fortran": ("snippet.f90", f"gfortran {MODULE} snippet.f90 {FLAGS}; ./a.out"),
    "python": ("snippet.py", f"'{sys.executable}' snippet.py"),
    "r": ("snippet.R", "Rscript snippet.R"),
    "rust": ("snippet.rs", f"echo '{CARGO_TOML}' >Cargo.toml; cargo run --offline"),
    "sh": ("snippet.sh", "bash -e snippet.sh"),
    "sh no-run": ("snippet.sh", "bash -n snippet.sh"),
}
# Julia may be missing, so its blocks have a test of their own.
NOT_RUN = ("text", "julia")
JULIA = shutil.which(os.environ.get("JULIA", "julia"))


def blocks(page: Path) -> list[tuple[str, str]]:
    found = re.findall(r"^( *)```(.*?)\n(.*?)^\1```$", page.read_text(), re.S | re.M)
    return [(label.strip(), re.sub(f"^{indent}", "", code, flags=re.M)) for indent, label, code in found]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_page(page, shell, tmp_path, monkeypatch):
    # The Python that has the package; and Open MPI's leave to run as root, on few cores.
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for name in ("ALLOW_RUN_AS_ROOT", "ALLOW_RUN_AS_ROOT_CONFIRM", "MCA_rmaps_base_oversubscribe"):
        monkeypatch.setenv(f"OMPI_{name}", "1")
    for label, code in blocks(page):
        if " file=" in label:
            (tmp_path / label.split(" file=")[1]).write_text(code)
        elif label not in NOT_RUN:
            assert label in RUNNERS, f"a block is marked {label!r}:\n{code}"
            file, commands = RUNNERS[label]
            (tmp_path / file).write_text(code)
            shell(f"cat {file}; {commands}")


@pytest.mark.skipif(JULIA is None, reason="there is no Julia")
def test_julia_blocks_run(shell, tmp_path):
    programs = [code for page in PAGES for label, code in blocks(page) if label == "julia"]
    assert programs
    for code in programs:
        (tmp_path / "snippet.jl").write_text(code)
        shell(f"cat snippet.jl; '{JULIA}' --startup-file=no snippet.jl")


def test_julia_blocks_use_only_names_that_the_package_defines():
    source = "".join(path.read_text() for path in ROOT.glob("bindings/julia/src/*.jl"))
    used = {name for page in PAGES for label, code in blocks(page) if label == "julia"
            for name in re.findall(r"SuperDC\.(\w+)", code)}
    assert used and used <= set(re.findall(r"^(?:function |struct |const )?(\w+)", source, re.M))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(), flags=re.S)
    for target, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
