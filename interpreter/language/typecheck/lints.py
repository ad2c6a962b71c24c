"""Wording that checks and runs, but probably does not mean what its writer meant."""

import re
from collections.abc import Iterator
from fractions import Fraction

from .. import tree
from ..calendar import DAY, clock_text
from ..constructs import ROUNDING, MomentPart
from ..diagnostics import Diagnostic
from ..formula import Formula, without_comments
from ..numbers import exact_text
from ..reads import reads
from ..schema import Schema
from ..tree import Definition, Expression
from ..types import Kind

_JOINED_DIGITS = re.compile(r"(?<![\w.:])(?<!\d-)\d+(?:,\d+)+(?:\.\d+)?(?![\d:]|-\d\d-)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d+)?")
# A list with no spaces that holds such a number, as in 5000,1,500.
_INNER_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d?,\d{3}(?!\d)|(?<![\d.])[1-9]\d\d,0\d\d(?!\d)")
_NUMBERS = re.compile(r"(?:[1-9]\d{0,2}(?:,\d{3}(?!\d))+|\d+)(?:\.\d+)?")
_SPACED_THOUSANDS = re.compile(r"(?<![\w.:])(?<!\d-)[1-9]\d{0,2}(?:,\s+0\d\d)+(?!\d)")
_MOST_PLACES = 12


def lint_warnings(definition: Definition, schema: Schema) -> list[Diagnostic]:
    """What is doubtful in a checked definition. None of it stops a run."""
    formula, operations = definition.formula, reads(definition).of(tree.Operation)
    found = list(commas_in_numbers(formula))
    for node in operations:
        if node.operator in ROUNDING:
            found += _places_for_a_step(node, formula)
    for node in operations:
        if node.operator is MomentPart.DATE and schema.calendar.day_starts:
            found += _calendar_date(node, formula, schema)
    return list(dict.fromkeys(found))


def commas_in_numbers(formula: Formula) -> Iterator[Diagnostic]:
    """Thousands, as in 1,000, and a decimal comma where the formula's other commas have a space."""
    text = without_comments(formula.text)
    for found in _JOINED_DIGITS.finditer(text):
        written, parts = found[0], found[0].split(",")
        before, after = text[: found.start()], text[found.end() :]
        among_spaced = re.search(r",\s+-?$", before) or re.match(r"[^(),]*,\s", after)
        if _THOUSANDS.fullmatch(written):
            meant = "".join(parts)
        elif _INNER_THOUSANDS.search(written):
            meant = ", ".join(each.replace(",", "") for each in _NUMBERS.findall(written))
        elif re.search(r"\bdate\s*\([^()]*$", before) or len(parts) > 2 or "." in written:
            continue
        elif among_spaced or re.match(r"0\d", parts[1]):
            meant = ".".join(parts)
        else:
            continue
        message = f"{written} is read as separate values, {' and '.join(parts)}"
        what = "thousands" if " " in meant else "one number"
        hint = f"for {what}, write {meant}; if they are separate, put a space after the comma"
        yield formula.warning(message, found.span(), code="comma-in-a-number", hint=hint)
    for found in _SPACED_THOUSANDS.finditer(text):
        parts = [part.strip() for part in found[0].split(",")]
        message = f"{', '.join(parts)} is read as separate values, {' and '.join(parts)}"
        hint = f"for one number, write {''.join(parts)}; if they are separate, leave out the leading zeros"
        yield formula.warning(message, found.span(), code="comma-in-a-number", hint=hint)


def decimal_places_meant(step: Expression) -> int | None:
    """The number of places that a bare step such as the 2 in `round(x, 2)` would be in a spreadsheet."""
    sign, literal = tree.signed_literal(step)
    if literal is None or literal.unit or not isinstance(literal.value, Fraction):
        return None
    return sign * int(literal.value) if literal.value in range(_MOST_PLACES + 1) else None


def step_for(places: int) -> str:
    return exact_text(Fraction(10) ** -places)


def _places_for_a_step(node: tree.Operation, formula: Formula) -> Iterator[Diagnostic]:
    step = node.arguments[-1]
    places, written = decimal_places_meant(step), formula.quote(step.span)
    # A step of 1, 10 or 12 is the usual way to ask for whole numbers, tens or dozens.
    if places is None or places in (1, 10, 12) or not written.strip("- ").isdigit():
        return
    message = f"`{formula.quote(node.span)}` gives a multiple of {written}, not {written} decimal places"
    hint = f"for {written} places, write {step_for(places)}"
    if places:
        hint += f"; if a multiple of {written} is meant, write {written}.0"
    yield formula.warning(message, node.span, code="rounding-step", hint=hint)


def _calendar_date(date: tree.Operation, formula: Formula, schema: Schema) -> Iterator[Diagnostic]:
    """Between midnight and the start of the rulebook's day, a period's calendar date is a day ahead."""
    (given,) = date.arguments
    if given.type.kind is not Kind.PERIOD or schema.period(given.type).size >= DAY:
        return
    day = next((period for period in schema.calendar.periods if period.seconds == DAY), None)
    period, label = formula.quote(given.written), day.label if day else "rulebook's day"
    message = (
        f"`date of {period}` is the calendar date, which changes at midnight, "
        f"but each {label} starts at {clock_text(schema.calendar.day_starts)}"
    )
    hint = f"for the {label}, write `date of {day.name} of {period}`; " if day else ""
    hint += f"if the calendar date is meant, write `date of start of {period}`"
    yield formula.warning(message, date.span, code="calendar-date", hint=hint)
