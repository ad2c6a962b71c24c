"""Values and phrases as documents spell them."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..language.diagnostics import Diagnostic
from ..language.numbers import shown_text
from ..timeline.model import BASE

if TYPE_CHECKING:
    from ..analysis.browse.provisions import Provision

LEGEND = "[-removed-] {+added+}"


def figure(value: Fraction | str | None, places: int, *, signed: bool = False, unit: str = "") -> str:
    """Money keeps its cents; other numbers lose their spare zeros."""
    return shown_text(value, places, unit=unit, signed=signed, trimmed=True, absent="none")


def spare_zeros(value: Fraction, places: int) -> str:
    """What `figure` leaves off. A table keeps the room for it, so that decimal points line up."""
    return shown_text(value, places).removeprefix(figure(value, places))


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def titled(name: str, title: str) -> str:
    """What people call an amount or fact, with the name that formulas and files use beside it."""
    return f"{title} ({name})" if title and title.lower() != name.lower() else title or name


def author(amendment: str) -> str:
    return "base rules" if amendment == BASE else amendment


def key_name(key: str) -> str:
    return key.replace("_", " ")


def clause_name(clause: str) -> str:
    return f"Clause {clause}" if clause[:1].isdigit() else clause


def by_chapter(provisions: Iterable["Provision"]) -> dict[str, list["Provision"]]:
    chapters: dict[str, list[Provision]] = {}
    for each in provisions:
        chapters.setdefault(_chapter(each.clause), []).append(each)
    return chapters


def _chapter(clause: str) -> str:
    if number := re.match(r"(\d+[A-Z]*)(\.?)", clause):
        return f"Chapter {number[1]}" if number[2] else "Clauses"
    appendix = re.match(r"[A-Za-z]+ \d+[A-Z]*", clause)
    return appendix[0] if appendix else "Defined terms"


def origin(text: str) -> str:
    """Facts in memory have rows, where files have lines."""
    return text.replace(" (data frame):", ", row ")


def selection_text(only: Mapping[str, Any]) -> str:
    def listed(values: str | Iterable[str]) -> str:
        return values if isinstance(values, str) else ", ".join(values)

    return "; ".join(f"{key_name(key)} {listed(values)}" for key, values in only.items())


def heading(name: str, clause: str, title: str = "") -> str:
    name = titled(name, title)
    if clause == title:
        return name
    return f"{name}, clause {clause}" if clause[:1].isdigit() else f"{name}, {clause}"


def dates_text(made: str, commences: str) -> str:
    return ", ".join(
        [f"made {made}" if made else "not made", f"commences {commences}" if commences else "no commencement"]
    )


def bracketed(*notes: str) -> str:
    """As in `[in force, legible]`, without the notes that are empty."""
    return f"[{', '.join(filter(None, notes))}]"


def acknowledged_texts(found: Iterable[Diagnostic]) -> list[str]:
    """Each code that was acknowledged, with its reason, as in `rows-out-of-force (kept for the audit)`."""
    return list(dict.fromkeys(f"{each.code} ({each.reason})" for each in found if each.acknowledged_by))
