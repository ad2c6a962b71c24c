"""An entity's members, gathered from the columns that list them."""

import re
from collections.abc import Sequence

import numpy as np

from ...language.diagnostics import Diagnostic, Place, warning
from ..values.categoricals import SPREADSHEET_ERRORS
from ..values.cell_parsers import name_key
from .faults import MOST_GROUPS
from .raw_table import RawTable

_MOST_TO_COMPARE = 200


def listed_names(
    key: str, columns: Sequence[tuple[RawTable, str]]
) -> tuple[tuple[str, ...], list[Diagnostic]]:
    """The names in order, and any that may be one member spelt two ways, which would split its facts."""
    listings = [set(sheet.words(column).texts) - {"", *SPREADSHEET_ERRORS} for sheet, column in columns]
    names = tuple(sorted(set[str]().union(*listings)))

    def place(name: str) -> Place:
        sheet, column = next(each for each, listed in zip(columns, listings, strict=True) if name in listed)
        words = sheet.words(column)
        return sheet.place(int(np.argmax(words.holds(name))), column)

    found, firsts = list[Diagnostic](), dict[str, str]()
    for name in names:
        if (first := firsts.setdefault(name_key(name), name)) != name and len(found) < MOST_GROUPS:
            message = f"one {key} is spelt both {first!r} and {name!r}"
            hint = "spell it one way; two different names must differ in more than case, spacing or a stop"
            found.append(Diagnostic(message, (place(first), place(name)), hint=hint))
    if not found and len(listings) > 1:
        others = set[str]().union(*listings[1:])
        for name, near in slips(sorted(listings[0] - others), sorted(others - listings[0])):
            message = f"{name!r} and {near!r} are taken to be different, though each is listed only once"
            found.append(warning(message, place(name), place(near), hint=f"are they one {key}?"))
    return names, found


def slips(ours: Sequence[str], theirs: Sequence[str]) -> list[tuple[str, str]]:
    """Names in a series, such as UNIT_1 and UNIT_2 or PLANT_A and PLANT_B, are alike on purpose."""
    from difflib import get_close_matches

    def serial(name: str) -> list[str]:
        return re.findall(r"[0-9]+|(?<=[\s_-])\w$", name)

    return [
        (name, near)
        for name in ours[:_MOST_TO_COMPARE]
        for near in get_close_matches(name, theirs[:_MOST_TO_COMPARE], 1, 0.8)
        if serial(name) == serial(near)
    ][:MOST_GROUPS]
