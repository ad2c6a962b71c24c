"""A warning that someone says is meant leaves a result's `warnings`, but not its `diagnostics`."""

from collections.abc import Iterable, Mapping
from contextvars import ContextVar
from typing import TypedDict

from attrs import evolve

from ..language.diagnostics import Diagnostic
from .options import flag

# The reason for each code that the command in progress was given with --acknowledge.
by_option: ContextVar[Mapping[str, str] | None] = ContextVar("acknowledged", default=None)


class Advice(TypedDict):
    """The two fields in which a result holds its warnings."""

    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]


def acknowledged(found: Diagnostic, reasons: Mapping[str, str], source: str) -> Diagnostic:
    """Marks a warning as meant, if `source` gives a reason for its code. An error cannot be acknowledged."""
    if found.severity != "warning" or found.acknowledged_by or found.code not in reasons:
        return found
    return evolve(found, acknowledged_by=source, reason=reasons[found.code])


def advice(found: Iterable[Diagnostic]) -> Advice:
    """Each warning once, and the text of those that are not acknowledged."""
    reasons = by_option.get() or {}
    distinct: dict[tuple[str, str], Diagnostic] = {}
    for each in found:
        distinct.setdefault(
            (each.text, each.acknowledged_by), acknowledged(each, reasons, flag("acknowledge"))
        )
    diagnostics = tuple(distinct.values())
    return Advice(
        warnings=tuple(each.text for each in diagnostics if not each.acknowledged_by), diagnostics=diagnostics
    )
