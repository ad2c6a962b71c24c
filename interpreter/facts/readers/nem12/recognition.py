"""Tells NEM12 from what only looks like it."""

import re

from ....language.diagnostics import Place, WemrulesError, refusal

_FIRST_RECORD = re.compile(
    r"100(?P<gap>[,;\t|]) *NEM ?(?P<version>1[23])\b"
    r"|2(?P<record>[05])0(?P<between>[,;\t|])\w{10,11}([,;\t|]\w*){2}[,;\t|]\w\w[,;\t|]",
    re.IGNORECASE,
)
AS_ISSUED = "give the CSV file as the meter data provider issued it"


def is_nem12(head: str, name: str) -> bool:
    """By the start of its text. Its kin, and copies that a spreadsheet has rewritten, are refused by name."""
    found = _FIRST_RECORD.match(head.replace('"', "").lstrip("\ufeff \t\r\n,"))
    if found and (found["version"] == "13" or found["record"] == "5"):
        raise nem13_refusal(name)
    if found and (found["gap"] or found["between"]) != ",":
        raise refusal(f"{name} is NEM12 meter data that has been saved without its commas", hint=AS_ISSUED)
    if not found and re.search(r'[\r\n]"?100"?,"?NEM1[23]\b', head):
        message = f"{name} is NEM12 or NEM13 meter data, but has other lines before its 100 record"
        raise refusal(message, hint="delete those lines")
    return bool(found)


def nem13_refusal(name: str, *places: Place) -> WemrulesError:
    return refusal(
        f"{name} holds NEM13 data: readings accumulated between visits to the meter, not interval data",
        *places,
        hint="ask the meter data provider for interval data, in NEM12",
    )
