"""The code of every warning, with what the manual says of it.

A check in `analysis/checks` is named by its file, and documented by its docstring. Any other warning, such as
one from a reader, is listed in the `warnings.yaml` of the package that gives it.
"""

from functools import cache
from pathlib import Path

import yaml

_PACKAGE = Path(__file__).parents[1]
# Stored settings may still acknowledge these.
_RETIRED = ("ended-rows",)


@cache
def check_files() -> dict[str, Path]:
    paths = sorted((_PACKAGE / "analysis" / "checks").glob("*/[a-z]*.py"))
    return {path.stem.replace("_", "-"): path for path in paths}


def listed_warnings() -> dict[str, dict[str, str]]:
    """For each package that lists some, the description of each code."""
    paths = sorted(_PACKAGE.rglob("warnings.yaml"))
    return {path.parent.name: yaml.safe_load(path.read_text(encoding="utf-8")) for path in paths}


@cache
def warning_codes() -> list[str]:
    return sorted(set(check_files()).union(_RETIRED, *listed_warnings().values()))
