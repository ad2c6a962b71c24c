"""What is wrong within the rules of one time."""

from collections.abc import Iterator

from ...language.diagnostics import Diagnostic, choose_from
from ...language.formula import ABSENT_REFERENCE, CYCLE, FAULTY_FORMULA
from ...language.typecheck.cycles import find_cycles
from ...timeline.findings import new_finding
from ...timeline.model import BASE, Version
from ...timeline.resolving.rulebook import Rulebook


def book_faults(book: Rulebook) -> Iterator[Diagnostic]:
    """Each one's `amendments` are the author of the faulty wording, and then any that may be the cause."""
    wordings = [each.wording for each in book.provisions.values() if each.in_force]
    owners = {formula.context: wording for wording in wordings for formula in wording.formulas}
    if problems := book.problems():
        problems += _every_cycle(book)
    for problem in problems:
        owner = owners.get(problem.context)
        clause, author = (owner.clause, owner.amendment) if owner else ("", BASE)
        writers = (book.version(name).amendment for name in problem.names if name in book.names())
        parties = [author, *problem.amendments, *writers]
        yield new_finding(
            problem.code,
            clause,
            parties,
            problem.message,
            *problem.places,
            hint=problem.hint,
            names=problem.names,
        )
    for wording in wordings:
        yield from _other_references(book, wording)


def _every_cycle(book: Rulebook) -> Iterator[Diagnostic]:
    """The search stops at the first circle, so break each one that it finds and look again."""
    definitions = book.reachable(book.names())
    while found := [each for each in find_cycles(definitions) if each.code == CYCLE]:
        yield from found
        for problem in found:
            definitions.pop(problem.names[0], None)


def _other_references(book: Rulebook, wording: Version) -> Iterator[Diagnostic]:
    """Lists that name a repealed provision, and totals across a key that is not declared."""
    clause, author, place = wording.clause, wording.amendment, wording.place
    for entry in wording.lists or ():
        if entry in book.provisions and not book.is_in_force(entry):
            change = book.provisions[entry].latest
            message = f"{clause} lists {entry}, which {_fate(entry, change)}"
            hint = "take it off the list, or give its new number"
            yield new_finding(
                ABSENT_REFERENCE, clause, [author, change.amendment], message, place, hint=hint, names=[entry]
            )
    for key in wording.adds_over or ():
        if key not in book.schema.keys:
            message = f"adds_over names no key '{key}'"
            yield new_finding(
                FAULTY_FORMULA, clause, [author], message, place, hint=choose_from(key, book.schema.keys)
            )


def _fate(clause: str, change: Version) -> str:
    if change.new_number:
        return f"{change.amendment} renumbers as {change.renumbered(clause)}"
    return f"expires with {change.amendment}" if change.ends else f"{change.amendment} repeals"
