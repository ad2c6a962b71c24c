"""Faults in a rulebook's readings, expectations, register, titles and payments, for `check`."""

from collections.abc import Iterable, Iterator
from itertools import product

from ...language.diagnostics import Diagnostic, WemrulesError, did_you_mean
from ...language.formula import FAULTY_FORMULA
from ...language.types import Kind
from ...timeline.findings import new_finding
from ...timeline.loading.declarations import entries_in
from ...timeline.loading.readings import declared_readings, with_readings
from ...timeline.loading.register import register_of
from ...timeline.resolving.expectations import expectations_of, with_expectations
from ...timeline.resolving.payments import payment_signs
from ...timeline.resolving.row_expectations import expectations_of_rows
from ...timeline.resolving.timeline import Timeline
from ...timeline.resolving.titles import titles_of


def certainty_faults(timeline: Timeline) -> Iterator[Diagnostic]:
    """A draft is not blamed for outdating a reading or an expectation, so only its own are tried with it."""
    library, whole = timeline.library, timeline.whole
    made = Timeline(library, library.made) if library.draft_ids else whole
    try:
        register_of(library)
        yield from _readings(made)
        yield from _expectations(made, whole)
        yield from _row_expectations(whole)
        yield from _titles(whole)
    except WemrulesError as error:
        yield from _findings("", "", error.diagnostics)


def _findings(clause: str, lead: str, problems: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
    for each in dict.fromkeys(problems):
        yield new_finding(FAULTY_FORMULA, clause, (), lead + each.message, *each.places, hint=each.hint)


def _problems(timeline: Timeline, names: Iterable[str]) -> list[Diagnostic]:
    return timeline.structural_faults() + [
        problem for era in timeline.eras for problem in timeline.book(era).problems(names)
    ]


def _readings(made: Timeline) -> Iterator[Diagnostic]:
    for name, reading in declared_readings(made.library).items():
        clauses = {clause for _, clause in reading.restates}
        try:
            library = with_readings(made.library, name)
            other = Timeline(library, library.made)
            # Only what it restates, and what uses that, can have gone wrong.
            versions = [v for v in (*made.library.versions, *library.versions) if v.clause in clauses]
            names = {formula.name for version in versions for formula in version.formulas}
            users = (f for v in library.versions for f in v.formulas if any(n in f.text for n in names))
            names = {formula.name for formula in users}
            if problems := _problems(other, names):
                known = set(_problems(made, names))
                problems = [problem for problem in problems if problem not in known]
        except WemrulesError as error:
            problems = list(error.diagnostics)
        yield from _findings(min(clauses), f"under the reading {name}, ", problems)


def _known_names(timeline: Timeline) -> set[str]:
    formulas = {formula.name for version in timeline.library.versions for formula in version.formulas}
    return {*formulas, *timeline.schema.facts, *timeline.schema.row_tests}


def _expectations(made: Timeline, whole: Timeline) -> Iterator[Diagnostic]:
    known = _known_names(whole) | {version.clause for version in whole.library.versions}
    stated = {each.version.place: (each, eras, whole) for each, eras in expectations_of(whole).items()}
    stated |= {each.version.place: (each, eras, made) for each, eras in expectations_of(made).items()}
    for expectation, eras, timeline in stated.values():
        version, wider = expectation.version, with_expectations(timeline, [expectation])
        # It need only be sound in one era, and its declared type is the same in all.
        books = map(wider.book, reversed(eras))
        sound = next((book for book in books if not book.problems([expectation.name])), None)
        problems = [] if sound else wider.book(eras[-1]).problems([expectation.name])
        if sound and sound.definition(expectation.name).type.kind is not Kind.BOOLEAN:
            problems.append(Diagnostic("its first formula must be a requirement", (version.place,)))
        for name in (each for each in expectation.of if each not in known):
            message = f"{name} is no amount or fact"
            problems.append(Diagnostic(message, (version.place,), hint=did_you_mean(name, known)))
        yield from _findings("", f"in {version.clause}, ", problems)


def _row_expectations(timeline: Timeline) -> Iterator[Diagnostic]:
    for each in expectations_of_rows(timeline):
        try:
            if each.version is not None:
                each.checked(timeline)
        except WemrulesError as error:
            yield from _findings("", f"in the expectation {each.label}, ", error.diagnostics)


def _titles(timeline: Timeline) -> Iterator[Diagnostic]:
    known = _known_names(timeline)
    titles_of(timeline)
    payment_signs(timeline)
    sections = {"titles": "has a title", "payments": "is listed under `payments`"}
    for file, section in product(timeline.library.all_files, sections):
        for name, node in entries_in(file, section).items():
            if name not in known:
                message = f"{name} {sections[section]}, but is no formula or fact"
                yield new_finding(
                    FAULTY_FORMULA, "", (), message, node.key_place, hint=did_you_mean(name, known)
                )
