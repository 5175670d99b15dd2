"""The keys as the library looks them up, as the header lists them, and as the manual explains them."""

from .keys import HANDLES, OWNERS, Keys, Option
from .layout import quoted, wrapped


def _arrays(arrays: dict[str, list[str]]) -> list[str]:
    lines = ["// clang-format off"]
    for name, rows in arrays.items():
        lines += [f"inline constexpr std::array {name}{{", *(f"    {row}," for row in rows), "};"]
    return [*lines, "// clang-format on"]


def option_tables(keys: Keys) -> list[str]:
    """Each key sets the member of Options that has its name."""
    real, integer, string = [], [], []
    for key, option in keys.options.items():
        start = f'"{key}", store<&Options::{key}>'
        if option.type == "real":
            end = f"{option.least}, End::kClosed" if option.above is None else f"{option.above}, End::kOpen"
            real.append(f"RealKey{{{start}, {end}, {option.below}}}")
        elif option.type == "int":
            least = "kLowest" if option.least is None else option.least
            integer.append(f"IntegerKey{{{start}, {least}, {'kHighest' if option.most is None else option.most}}}")
        else:
            string.append(f'StringKey{{{start}, "{", ".join(option.choices or [])}"}}')
    return _arrays({"kRealKeys": real, "kIntegerKeys": integer, "kStringKeys": string})


def statistic_table(keys: Keys) -> list[str]:
    rows = [f'StatisticKey{{"{key}", &Statistics::{key}}}' for key, each in keys.statistics.items() if each.stored]
    return _arrays({"kStatisticKeys": rows})


def header_comment(keys: Keys) -> list[str]:
    """Lines within a C comment."""
    lists = {"real options": list(keys.options_of_type("real")), "int options": list(keys.options_of_type("int"))}
    lists |= {f"string option {key}": quoted(each.choices) for key, each in keys.options.items() if each.choices}
    lists |= {f"statistics of a {owner}": keys.statistics_of(owner) for owner in OWNERS}
    return [line for title, items in lists.items() for line in wrapped(f" * {title}: ", items, "", " *     ")]


def _values(option: Option) -> str:
    if option.choices:
        return "string: " + ", ".join(f'`"{choice}"`' for choice in option.choices)
    if option.type == "real":
        return f"real in {f'[{option.least}' if option.above is None else f'({option.above}'}, {option.below})"
    ends = [f" {word} {end}" for word, end in (("from", option.least), ("to", option.most)) if end is not None]
    return "int" + "".join(ends)


def manual_options(keys: Keys) -> list[str]:
    rows = [f"| `{key}` | {_values(each)} | {each.default} | {each.meaning} |" for key, each in keys.options.items()]
    return ["", "| key | values | default | meaning |", "|---|---|---|---|", *rows, ""]


def manual_statistics(keys: Keys) -> list[str]:
    """One table for each set of handles."""
    tables: dict[str, list[str]] = {}
    for key, each in keys.statistics.items():
        owners = "any handle" if len(each.of) == len(HANDLES) else "a " + " or ".join(each.of)
        table = tables.setdefault(owners, ["", f"| of {owners} | meaning |", "|---|---|"])
        table.append(f"| `{key}` | {each.meaning} |")
    return [line for table in tables.values() for line in table] + [""]
