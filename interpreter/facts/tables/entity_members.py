"""An entity's members, gathered from the columns that list them."""

import re
from collections.abc import Collection, Sequence

from ...language.diagnostics import Diagnostic, Place, warning
from ..values.categoricals import SPREADSHEET_ERRORS
from ..values.cell_parsers import name_key
from .faults import MOST_GROUPS
from .raw_table import RawTable

_MOST_TO_COMPARE = 200


def listed_names(
    key: str, columns: Sequence[tuple[RawTable, str]], owners: Collection[str] = ()
) -> tuple[tuple[str, ...], list[Diagnostic]]:
    """The names in order, and any that may be one member spelt two ways, which would split its facts.

    In the tables among `owners` a name is written again for each thing owned, so one can be mistyped once.
    The other tables list each member.
    """
    listings = [set(sheet.words(column).texts) - {"", *SPREADSHEET_ERRORS} for sheet, column in columns]
    names = tuple(sorted(set[str]().union(*listings)))

    def place(name: str) -> Place:
        sheet, column = next(each for each, listed in zip(columns, listings, strict=True) if name in listed)
        return sheet.place_of(name, column)

    found, firsts = list[Diagnostic](), dict[str, str]()
    for name in names:
        if (first := firsts.setdefault(name_key(name), name)) != name and len(found) < MOST_GROUPS:
            message = f"one {key} is spelt both {first!r} and {name!r}"
            hint = "spell it one way; two different names must differ in more than case, spacing or a stop"
            found.append(Diagnostic(message, (place(first), place(name)), hint=hint))
    if found:
        return names, found
    # Many true names are a letter apart, so a name is doubted only if it is missing from a list of them all.
    registers = [
        listed for (sheet, _), listed in zip(columns, listings, strict=True) if sheet.table not in owners
    ]
    registered = set[str]().union(*registers)
    for near, name in slips(sorted(set(names) - registered), sorted(registered)):
        hint = columns[-1][0].settings.hint(
            f"are they one {key}? If so, spell them alike", "acknowledge: [similar-names]"
        )
        message = f"{name!r} and {near!r} are taken to be different, though only {name!r} is listed"
        found.append(
            warning(message, place(name), place(near), code="similar-names", hint=hint, names=(name, near))
        )
    return names, found


def _serial(name: str) -> list[str]:
    return re.findall(r"[0-9]+|(?<=[\s_-])\w$", name)


def slips(ours: Sequence[str], theirs: Sequence[str]) -> list[tuple[str, str]]:
    """Names in a series, such as UNIT_1 and UNIT_2 or PLANT_A and PLANT_B, are alike on purpose."""
    from difflib import get_close_matches

    return [
        (name, near)
        for name in ours[:_MOST_TO_COMPARE]
        for near in get_close_matches(name, theirs[:_MOST_TO_COMPARE], 1, 0.8)
        if _serial(name) == _serial(near)
    ][:MOST_GROUPS]
