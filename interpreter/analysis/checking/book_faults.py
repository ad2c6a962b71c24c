"""What is wrong within the rules of one time."""

from collections.abc import Callable, Iterator

from ...language.diagnostics import Diagnostic, choose_from
from ...language.typecheck import cycles
from ...timeline import findings as kinds
from ...timeline.findings import Finding
from ...timeline.model import BASE, Library, Version
from ...timeline.resolving.rulebook import Rulebook

# Finds what is wrong within one rulebook. Its findings need only name the amendment that wrote the wording.
BookCheck = Callable[[Rulebook, Library], Iterator[Finding]]


def _formula_faults(book: Rulebook, library: Library) -> Iterator[Finding]:
    problems = book.problems()
    if not problems:
        return
    wordings = [each.wording for each in book.provisions.values() if each.in_force]
    owners = {formula.context: wording for wording in wordings for formula in wording.formulas}
    for problem in dict.fromkeys([*problems, *_every_cycle(book)]):
        owner = owners.get(problem.context)
        clause, author = (owner.clause, owner.amendment) if owner else ("", BASE)
        yield Finding(
            kind=_kind(problem),
            clause=clause,
            amendments=(author,),
            message=problem.message,
            places=problem.places,
            hint=problem.hint,
        )


def _every_cycle(book: Rulebook) -> Iterator[Diagnostic]:
    """The search stops at the first circle, so break each one that it finds and look again."""
    definitions = book.reachable(book.names())
    while found := [each for each in cycles.find_cycles(definitions) if _kind(each) == kinds.CYCLE]:
        yield from found
        for problem in found:
            definitions.pop(problem.message.split()[0], None)


def _kind(problem: Diagnostic) -> str:
    if problem.message.endswith(" is not in force") or problem.message.startswith("unknown name "):
        return kinds.ABSENT_REFERENCE
    return kinds.CYCLE if " depends on itself" in problem.message else kinds.FAULTY_FORMULA


def _other_references(book: Rulebook, library: Library) -> Iterator[Finding]:
    """Lists that name a repealed provision, and totals across a key that is not declared."""
    for clause, provision in book.provisions.items():
        wording = provision.wording
        if not provision.in_force:
            continue
        author, places = (wording.amendment,), (wording.place,)
        for entry in wording.lists or ():
            if entry in book.provisions and not book.provisions[entry].in_force:
                message = f"{clause} lists {entry}, which {_fate(entry, book.provisions[entry].latest)}"
                yield Finding(
                    kind=kinds.ABSENT_REFERENCE,
                    clause=clause,
                    amendments=author,
                    message=message,
                    places=places,
                    hint="take it off the list, or give its new number",
                )
        for key in wording.adds_over or ():
            if key not in book.schema.keys:
                message, hint = f"adds_over names no key '{key}'", choose_from(key, book.schema.keys)
                yield Finding(
                    kind=kinds.FAULTY_FORMULA,
                    clause=clause,
                    amendments=author,
                    message=message,
                    places=places,
                    hint=hint,
                )


def _fate(clause: str, change: Version) -> str:
    if change.new_number:
        return f"{change.amendment} renumbers as {change.renumbered(clause)}"
    return f"expires with {change.amendment}" if change.ends else f"{change.amendment} repeals"


BOOK_CHECKS: tuple[BookCheck, ...] = (_formula_faults, _other_references)
