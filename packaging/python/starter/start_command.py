#!python
"""The wheel's `superdc`: becomes the real program, which must stay beside the libraries that it loads."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    scripts = Path(__file__).resolve().parent
    # The copy that was installed with this file comes first: by --target, or by --user, --prefix or in an environment.
    python = "python{}.{}".format(*sys.version_info)
    folders = [scripts.parent, *scripts.parent.glob(f"lib*/{python}*/*-packages"), *map(Path, filter(None, sys.path))]
    for program in (folder / "superdc" / "superdc" for folder in folders):
        if program.is_file():
            # Python ignores these, and the program would inherit that.
            for number in (signal.SIGPIPE, signal.SIGXFSZ):
                signal.signal(number, signal.SIG_DFL)
            os.execv(program, [str(program), *sys.argv[1:]])
    sys.exit("superdc: the package is missing; install it again or add its place to PYTHONPATH")


if __name__ == "__main__":
    main()
