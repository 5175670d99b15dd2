"""Measurements by name, saved as they are made."""
from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

Result = dict[str, Any]


class NotMeasured(Exception):
    pass


class Store:
    def __init__(self, path: Path, read_only: bool) -> None:
        self.path, self.read_only = path, read_only
        self.results: dict[str, Result] = json.loads(path.read_text()) if path.exists() else {}

    def forget(self, prefix: str) -> None:
        self.results = {name: result for name, result in self.results.items() if not name.startswith(prefix)}

    def get(self, name: str, measure: Callable[[], Result]) -> Result:
        if name not in self.results:
            if self.read_only:
                raise NotMeasured(f"{self.path} lacks '{name}'; --resume measures what is missing")
            self.results[name] = measure()
            # An interrupted write must not lose the earlier results.
            draft = self.path.with_suffix(".new")
            draft.write_text(json.dumps(self.results, indent=1))
            draft.replace(self.path)
        return self.results[name]
