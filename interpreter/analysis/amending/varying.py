"""Gives other values to a definition that has no parameters."""

import re
from collections.abc import Mapping

from attrs import evolve

from ...language.diagnostics import did_you_mean, refusal
from ...language.formula import Formula, without_comments
from ...runtime.options import option
from ...timeline.model import Amendment, Version
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import NEVER, Timeline
from .baseline import turn_of

_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?")
_PRICE = re.compile(r"([-+]?)\$ ?(\d+(?:\.\d+)?)(/\S+)?")


def listed_values(text: str) -> list[str]:
    """Commas part the values. Among `40, 60` or `$40,$60`, the comma of `1,500` may not be meant to."""
    if (grouped := re.search(r"\d+,\d{3}\b", text)) and re.search(r", |\$\d", text):
        hint = "write 1000, not 1,000, and put a space after each comma between values"
        raise refusal(f"'{grouped[0]}' could be one value or two", hint=hint)
    return text.split(",")


def with_values(
    timeline: Timeline, subject: Amendment, values: Mapping[str, str]
) -> tuple[Timeline, Amendment]:
    """The amendment with these values: in its own wording, or else in a further change that it makes."""
    versions, turn = list(subject.versions), turn_of(subject)[0]
    moving = Timeline(timeline.library, timeline.amendments)
    found, book = moving.book_at(turn), moving.book_at(turn if timeline.at is None else timeline.at)
    for name, value in values.items():
        own = [each for each in versions if any(formula.name == name for formula in each.formulas)]
        if len(own) > 1:
            raise refusal(
                f"{subject.id} gives {name} a value in each of several stages, so it cannot be varied"
            )
        if own:
            varied = _varied(own[0], name, value, book)
            versions = [
                varied if v is own[0] else evolve(v, ends=varied) if v.ends is own[0] else v for v in versions
            ]
            continue
        if name not in book.names() or book.version(name).clause not in book.provisions:
            raise refusal(f"{option('vary')} names {name}, which is not defined", hint=_choices(name, book))
        held = book.provisions[book.version(name).clause]
        change = evolve(
            _varied(held.wording, name, value, book),
            amendment=subject.id,
            action="replace",
            summary=held.summary,
            made=subject.made,
            commences=None if turn == NEVER else turn,
            drafted_against=found.provisions.get(held.wording.clause, held).latest.amendment,
            fingerprint="",
        )
        expiries = [each for each in versions if each.ends and "expires" in subject.sections]
        versions += [change, *(evolve(each, clause=change.clause, ends=change) for each in expiries[-1:])]
    changed = evolve(subject, versions=tuple(versions))
    library, chosen = (
        tuple(changed if each is subject else each for each in amendments)
        for amendments in (timeline.library.amendments, timeline.amendments)
    )
    return Timeline(
        evolve(timeline.library, amendments=library), chosen, timeline.at, known=timeline.known
    ), changed


def _choices(name: str, book: Rulebook) -> str:
    plain = [each for each in book.names() if (own := book.checked(each)) and not own.parameters]
    how = "give the figure a definition of its own, such as `rate: number = 2`"
    return did_you_mean(name, plain) or (f"choose from {', '.join(plain)}, or {how}" if plain else how)


def _varied(version: Version, name: str, value: str, book: Rulebook) -> Version:
    old = next(each for each in version.formulas if each.name == name)
    head = re.match(r"\w+\s*:\s*([^=]*?)\s*=", without_comments(old.text))
    if head is None:
        raise refusal(f"{name} has parameters, so it has no one value to vary", hint=_choices("", book))
    if not value or "\n" in value or re.match(r"0\d\d\b", value):
        hint = "put a comma between values, and none within one: 1000, not 1,000"
        raise refusal(f"{option('vary')} gives {name} the value '{value}'", hint=hint)
    if price := _PRICE.fullmatch(value):
        # `$40` of a price in $/kg is 40 $/kg. Of anything but dollars it stays dollars, and is refused.
        sign, number, per = price.groups("")
        value = sign + number if head[1].startswith("$") and not per else f"{sign}{number} ${per}"
    unit = book.schema.read_type(head[1])
    text = f"{old.text[: head.end()]} {value}"
    if _NUMBER.fullmatch(value) and unit is not None and book.schema.unit_text(unit):
        text += f" {head[1]}"
    new = Formula(name, text, option("vary"), context=old.context)
    return evolve(
        version,
        formulas=tuple(new if each is old else each for each in version.formulas),
        formula_text=version.formula_text.replace(old.text, text, 1),
    )
