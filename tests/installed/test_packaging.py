"""The ways to build against superdc."""

import re
from pathlib import Path

import header
import pytest

ROOT = Path(__file__).parents[2]
CHAIN = ROOT / "tests/installed/chain"


def test_pkg_config_with_strict_c99(shell):
    shell(f"cc -std=c99 -Wall -Wextra -Wpedantic -Wstrict-prototypes -Werror '{CHAIN}/chain.c' "
          "$(pkg-config --cflags --libs superdc) -lm; ./a.out")


def test_static_linking(shell):
    shell(f"cc '{CHAIN}/chain.c' $(pkg-config --static --cflags --libs superdc | sed 's/-lsuperdc/-l:libsuperdc.a/')")
    assert "libsuperdc" not in shell("./a.out; ldd a.out")


def test_cmake(shell):
    shell(f"cmake -S '{CHAIN}' -B . -DCMAKE_PREFIX_PATH=$(pkg-config --variable=prefix superdc); make; ./chain")


def test_cmake_asks_for_cpp20(shell):
    shell(f"cp '{CHAIN}/chain.cc' .; sed 's/chain C)/chain CXX)/; s/chain.c)/chain.cc)/' '{CHAIN}/CMakeLists.txt' "
          ">CMakeLists.txt; cmake . -DCMAKE_PREFIX_PATH=$(pkg-config --variable=prefix superdc); make; ./chain")


def test_a_meson_subproject_configures_without_the_optional_parts(shell):
    """scripts/test-release also builds it."""
    shell(f"cp '{CHAIN}'/{{meson.build,chain.c}} .; mkdir subprojects; ln -s '{ROOT}' subprojects/superdc\n"
          "meson setup build --force-fallback-for=superdc -Dsuperdc:{fftw,command,mpi}=disabled")
    commands = shell("ninja -C build -t commands chain")
    assert "libsuperdc.so" in commands
    assert "-fopenmp" not in commands and "libfftw" not in commands


def test_the_fortran_module_has_no_variable_that_threads_would_share(shell):
    """gfortran makes some of its own. The tables that it keeps for each type are only read."""
    listing = shell("gfortran -c $(pkg-config --variable=fortran_source superdc) -o module.o; nm module.o")
    variables = re.findall(r" [bBdDC] (\S+)$", listing, re.M)
    assert variables and [name for name in variables if not re.search("_MOD___(vtab|def_init)_", name)] == []


def test_the_library_brings_no_openmp_runtime(shell):
    needed = re.findall(r"NEEDED +(\S+)", shell("objdump -p $(pkg-config --variable=libdir superdc)/libsuperdc.so.0"))
    assert needed and not [name for name in needed if "omp" in name]


def test_the_library_exports_the_header_and_nothing_else(shell):
    listing = shell("nm -D --defined-only $(pkg-config --variable=libdir superdc)/libsuperdc.so.0")
    exported = re.findall(r" [^A] (\S+)$", listing, re.M)
    assert all("@@SUPERDC_" in symbol for symbol in exported)
    declared = header.read(ROOT / "include/superdc.h").functions
    assert {symbol.split("@")[0] for symbol in exported} == {function.name for function in declared}


@pytest.mark.parametrize("system, name, linked", [("linux", "libsuperdc.so.0", "dylib=superdc"),
                                                  ("macos", "libsuperdc.0.dylib", "dylib=superdc"),
                                                  ("windows", "libsuperdc-0.dll", "=libsuperdc.dll.a")])
def test_the_crate_takes_each_systems_name(system, name, linked, shell):
    printed = shell(f"""export CARGO_PKG_VERSION=0.3.0; rustc --edition 2021 '{ROOT}/bindings/rust/build.rs'
        mkdir out; echo found >{name}
        sed "s|^shared_library=.*|shared_library=$PWD/{name}|" $(pkg-config --path superdc) >superdc.pc
        PKG_CONFIG_PATH=. OUT_DIR=out CARGO_CFG_TARGET_OS={system} ./build; cat out/{name}""")
    assert linked in printed and printed.endswith("found\n")


def test_every_package_has_the_library_version(shell):
    version = shell("pkg-config --modversion superdc").strip()
    for file in ("bindings/python/meson.build", "bindings/r/DESCRIPTION", "bindings/rust/Cargo.toml",
                 "bindings/julia/Project.toml", "CITATION.cff", "debian/changelog", "packaging/conda/recipe.yaml"):
        assert re.search(r"(?:(?<![-\w])[Vv]ersion\W+|^superdc \()([\d.]+)", (ROOT / file).read_text())[1] == version
