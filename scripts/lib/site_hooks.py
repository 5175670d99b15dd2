"""What MkDocs needs to build the manual, whose pages are written as plain Markdown."""

import re
import shutil
from pathlib import Path
from typing import Any

KATEX = Path("/usr/share/javascript/katex")


def on_page_markdown(markdown: str, **_: Any) -> str:
    """The words after a block's language are for the tests. A file's name becomes the block's title."""
    markdown = re.sub(r"^```(\w+) (?:no-run|declarations)$", r"```\1", markdown, flags=re.M)
    return re.sub(r"^```(\w+) file=(\S+)$", r'```\1 title="\2"', markdown, flags=re.M)


def on_post_build(config: Any) -> None:
    """The site then loads nothing from other hosts."""
    shutil.copytree(KATEX, Path(config["site_dir"]) / "katex")
