"""scripts/generate, on a copy of the sources."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def sources(tmp_path: Path) -> None:
    for folder in ("bindings", "docs", "include", "scripts", "src"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("target", "__pycache__"))


def generate(root: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, root / "scripts/generate", *arguments], text=True, capture_output=True)


def replace(path: Path, old: str, new: str) -> None:
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def test_a_new_function_is_declared_everywhere_and_callable_from_fortran(tmp_path, shell):
    signature = "sdc_status sdc_novel(const char* word, int64_t n, const double* x, double* y, int64_t* count)"
    replace(tmp_path / "include/superdc.h", "SDC_API const char*", f"SDC_API {signature};\nSDC_API const char*")
    assert generate(tmp_path, "--check").returncode == 1
    assert "sdc_novel" not in (tmp_path / "src/superdc.map").read_text()
    assert generate(tmp_path).returncode == 0 and generate(tmp_path, "--check").returncode == 0
    for file in ("julia/src/declarations.jl", "python/superdc/_declarations.py", "rust/src/sys.rs"):
        assert "sdc_novel" in (tmp_path / "bindings" / file).read_text()

    (tmp_path / "novel.c").write_text(f"""#include "superdc.h"
        {signature} {{ y[n - 1] = x[n - 1]; *count = word[1]; return SDC_ERR_RANK; }}
        const char* sdc_version(void) {{ return ""; }}""")
    (tmp_path / "novel.f90").write_text("""use superdc_c
        real(c_double) :: y(2)
        integer(c_int64_t) :: count
        if (c_novel('ab', 2_c_int64_t, [1d0, 5d0], y, count) /= SDC_ERR_RANK) error stop
        if (y(2) /= 5 .or. count /= iachar('b')) error stop
        end""")
    symbols = shell("cc -shared -fPIC -Iinclude novel.c -Wl,--version-script=src/superdc.map -o novel.so\n"
                    "gfortran bindings/fortran/interfaces.f90 novel.f90 ./novel.so; ./a.out; nm -D novel.so")
    assert "sdc_version@@SUPERDC_0.1" in symbols
    assert "sdc_novel@@SUPERDC_" in symbols and "sdc_novel@@SUPERDC_0.1" not in symbols


def test_a_released_function_cannot_be_dropped(tmp_path):
    replace(tmp_path / "include/superdc.h", "SDC_API const char* sdc_version(void);", "")
    done = generate(tmp_path)
    assert done.returncode == 1 and "sdc_version" in done.stderr


def test_a_new_real_option_reaches_the_library_the_manual_and_the_bindings(tmp_path):
    with (tmp_path / "src/keys.toml").open("a") as table:
        table.write('[option.novel]\ntype = "real"\nabove = 0\nbelow = 2\ndefault = "1"\nmeaning = "New"\n')
    written = [Path(line.split()[1]).name for line in generate(tmp_path).stdout.splitlines()]
    assert sorted(written) == ["_declarations.py", "c-reference.md", "declarations.R", "declarations.jl", "options.cc",
                               "superdc.h"]
    assert "| `novel` | real in (0, 2) | 1 | New |" in (tmp_path / "docs/c-reference.md").read_text()


def test_the_man_page_and_the_python_reference_follow_their_sources(tmp_path):
    replace(tmp_path / "docs/command.md", "| `--toeplitz` |", "| `--novel` | See [that](x.md) ≤ 1 |\n| `--toeplitz` |")
    package = tmp_path / "bindings/python/superdc"
    replace(package / "_decomposition.py", "    def solve(",
            '    def novel(self, x: int, *, y: str = "a") -> None:\n        """New a_b."""\n\n    def solve(')
    assert generate(tmp_path).returncode == 0
    assert ".TP\n\\fB\\-\\-novel\\fR\nSee that \\[u2264] 1\n" in (tmp_path / "docs/superdc.1").read_text()
    reference = (tmp_path / "docs/python-reference.md").read_text()
    assert 'Decomposition.novel(x, *, y="a")\n```\n\nNew a\\_b.' in reference
    replace(package / "_decomposition.py", '"""New a_b."""', "pass")
    assert "Decomposition.novel is public" in generate(tmp_path).stderr
