"""Reads the table of option and statistic keys, whose opening comment explains the fields."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

HANDLES = ("matrix", "general matrix", "decomposition", "projector")
OWNERS = (*HANDLES, "diagonal")


@dataclass(frozen=True)
class Option:
    type: str
    default: str
    meaning: str
    least: float | None = None
    above: float | None = None
    most: float | None = None
    below: float | None = None
    choices: list[str] | None = None


@dataclass(frozen=True)
class Statistic:
    of: list[str]
    meaning: str
    stored: bool = False


@dataclass(frozen=True)
class Keys:
    options: dict[str, Option]
    statistics: dict[str, Statistic]

    def options_of_type(self, kind: str) -> dict[str, Option]:
        return {key: option for key, option in self.options.items() if option.type == kind}

    def statistics_of(self, handle: str) -> list[str]:
        return [key for key, statistic in self.statistics.items() if handle in statistic.of]


def _is_complete(option: Option) -> bool:
    if option.type == "real":
        return option.below is not None and option.most is None and (option.least is None) != (option.above is None)
    if option.type == "int":
        return option.below is None and option.above is None
    return option.type == "string" and bool(option.choices)


def read(path: Path) -> Keys:
    table = tomllib.loads(path.read_text(encoding="utf-8"))
    keys = Keys({key: Option(**fields) for key, fields in table["option"].items()},
                {key: Statistic(**fields) for key, fields in table["statistic"].items()})
    for key, option in keys.options.items():
        if not _is_complete(option):
            raise ValueError(f"{path}: the range or choices of option {key} do not fit its type")
    for key, statistic in keys.statistics.items():
        if not statistic.of or not set(statistic.of) <= set(OWNERS):
            raise ValueError(f"{path}: statistic {key} must be of some of {', '.join(OWNERS)}")
    return keys
