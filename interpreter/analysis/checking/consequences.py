"""What else an amendment may have to change."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ...language import tree
from ...language.calendar import DAY, as_date, instant_text
from ...language.diagnostics import Diagnostic, counted, did_you_mean
from ...language.reads import reads
from ...language.tree import Definition
from ...language.types import Kind, Type
from ...timeline.findings import new_finding
from ...timeline.model import Amendment, Library, clause_order, is_within
from ...timeline.resolving.in_force import apply_change, provisions_after
from ...timeline.resolving.rulebook import Rulebook
from ...timeline.resolving.timeline import Timeline
from ..browse.declared import new_values
from .citations import stale_citations

Books = Sequence[tuple[Rulebook, Rulebook]]


def consequences(timeline: Timeline, subject: Amendment, *, only_citations: bool = False) -> list[Diagnostic]:
    """They are sought in the rules at its commencement, and in all the rules that come after."""
    library, books = timeline.library, _books(timeline, subject)
    found = [each for old, new in books for each in stale_citations(library, subject, old, new)]
    found += _unheld_repeals(timeline, subject)
    if not only_citations:
        found += [each for old, new in books for each in _unused(subject, old, new)]
        found += [*_new_values(library, subject, books), *_backdating(timeline, subject)]
    distinct = {(each.code, each.clause, each.message): each for each in reversed(found)}
    return list(reversed(distinct.values()))


def _books(timeline: Timeline, subject: Amendment) -> Books:
    """The rules without it and with it, in each era from its first commencement."""
    starts = timeline.starts_at(None)
    old, new = timeline.varied(starts, without=[subject.id]), timeline.varied(starts)
    first = min((each.commences for each in subject.versions if each.commences is not None), default=None)
    instants = [each for each in new.boundaries if first is not None and each >= first]
    return [(old.book_at(each), new.book_at(each)) for each in instants] or [(old.latest, new.latest)]


def _unheld_repeals(timeline: Timeline, subject: Amendment) -> Iterator[Diagnostic]:
    """One that quotes the clause's words is no error, but its number may be mistyped all the same."""
    quoting = [each for each in subject.versions if each.action == "repeal" and each.text_before]
    provisions = provisions_after(timeline.library.base, ())
    for change in timeline.whole.changes if quoting else ():
        clause = change.clause
        if change in quoting and not any(is_within(each, clause) for each in provisions):
            message = (
                f"{subject.id} repeals {clause}, which the rulebook does not hold, so that changes no amount"
            )
            hint = did_you_mean(clause, provisions) or "check its number"
            yield new_finding("repeal-not-held", clause, [subject.id], message, change.place, hint=hint)
        apply_change(provisions, change)


def _users(book: Rulebook) -> dict[str, str]:
    """For each formula that another uses, the clause of one that does."""
    return {
        used: book.version(name).clause
        for name, definition in book.reachable(book.names()).items()
        for used in reads(definition).called
        if used != name
    }


def _taken(node: tree.Expression) -> Iterator[str]:
    """The formulas whose values it takes in, and does not merely test."""
    if node.type.kind is not Kind.BOOLEAN:
        if isinstance(node, tree.Call):
            yield node.name
        for child in node.children:
            yield from _taken(child)


def _unused(subject: Amendment, old: Rulebook, new: Rulebook) -> Iterator[Diagnostic]:
    """Formulas that it brings and nothing uses, and payments that it leaves with nothing to add them in."""
    was, now = _users(old), _users(new)
    definitions = new.reachable(new.names()) if subject.is_draft else {}
    taken = {used for name, own in definitions.items() for used in _taken(own.body) if used != name}
    for name in new.names():
        own, version = new.checked(name), new.version(name)
        if own is None or own.is_requirement or not new.is_in_force(version.clause):
            continue
        is_money = new.schema.is_money(own.type)
        is_new = version.amendment == subject.id and name not in old.names()
        # A new paragraph's payment is not paid by being tested.
        is_payment = subject.is_draft and is_new and is_money and own.parameters and "(" in version.clause
        if name in now and not (is_payment and version.formulas[0].name == name and name not in taken):
            continue
        if version.formulas[0].name != name and not (is_new and is_money and subject.is_draft):
            continue
        wholes = [
            clause
            for clause, held in new.provisions.items()
            if held.in_force and held.wording.formulas and is_within(version.clause, clause)
            if clause != version.clause
        ]
        whole = max(wholes, key=len, default="")
        if name in now and not whole:
            continue
        if is_new and (whole or (subject.is_draft and (is_money or not own.parameters))):
            state, user = "", whole
        elif name in was and is_money and (whole or subject.is_draft):
            state, user = " any longer", was[name]
        else:
            continue
        what = f"{version.clause} ({name})"
        if is_money and user:
            message = f"nothing adds {what} into {user}{state}, so nobody is paid or charged it"
        else:
            message = f"no other formula uses {what}{state}, so it changes no other amount"
        hint = f"replace {user or 'the clause that should take it in'} with wording that uses {name}"
        names = [name, user] if user else [name]
        yield new_finding(
            "nothing-uses-it", version.clause, [subject.id], message, version.place, hint=hint, names=names
        )


def _new_values(library: Library, subject: Amendment, books: Books) -> Iterator[Diagnostic]:
    for enumeration, values in new_values(library, subject).items():
        for value in values:
            position = library.schema.enumerations[enumeration].index(value)
            tests: dict[str, dict[str, None]] = {}
            for _, book in books:
                for name, definition in book.reachable(book.names()).items():
                    for test in _tests_without(definition, Type(Kind.ENUMERATION, enumeration), position):
                        tests.setdefault(book.version(name).clause, {})[test] = None
            if tests:
                clauses = sorted(tests, key=clause_order)
                verb = "tests" if len(clauses) == 1 else "test"
                message = (
                    f"{subject.id} adds {value} to {enumeration}, which "
                    f"{counted(len(clauses), 'clause')} {verb} without naming it"
                )
                place = subject.sections["enumerations"].mapping()[enumeration].key_place
                hint = f"replace any that should not treat {value} like the other values that it omits"
                found = new_finding(
                    "new-value", enumeration, [subject.id], message, place, hint=hint, names=[value, *clauses]
                )
                yield evolve(
                    found, details=tuple(f"{clause}: {'; '.join(tests[clause])}" for clause in clauses)
                )


def _tests_without(definition: Definition, enumeration: Type, position: int) -> Iterator[str]:
    """Its comparisons with values of an enumeration, but for those that name this value."""
    for node in reads(definition).of(tree.Operation):
        values = {
            each.value
            for each in node.arguments
            if isinstance(each, tree.Literal) and each.type == enumeration
        }
        if node.type.kind is Kind.BOOLEAN and values and position not in values:
            yield definition.formula.quote(node.span)


def _backdating(timeline: Timeline, subject: Amendment) -> Iterator[Diagnostic]:
    """A draft with no date made cannot be made before the amendments that it has seen."""
    seen = [each for each in timeline.amendments if not each.is_draft and each.made is not None]
    latest = max(seen, key=lambda each: each.made or 0, default=None)
    made = subject.made if subject.made is not None or latest is None else latest.made
    calendar = timeline.schema.calendar
    changes = [each for each in subject.versions if each.formulas or each.action == "repeal"]
    starts = [each.commences for each in changes if each.commences is not None]
    if made is None or not starts or min(starts) >= made * DAY:
        return
    expiries = {each.ends: each.commences or 0 for each in subject.versions if each.ends}
    stop = calendar.start_of_day(made)
    stop = min(stop, max(expiries.get(each, stop) for each in changes))
    period = next((each for each in calendar.periods if each.months), calendar.periods[-1])
    first, last = period.containing(min(starts)), period.containing(stop - 1)
    which = " to ".join(dict.fromkeys(map(period.text, (first, last))))
    periods = f"{counted(last - first + 1, period.label)} would be settled again: {which}"
    if subject.made is not None or latest is None:
        reason = f"before it is made on {as_date(made)}, so {periods}"
    else:
        reason = f"but comes after {latest.id}, which was made on {as_date(made)}, so at least {periods}"
    clause = next(each.clause for each in changes if each.commences == min(starts))
    message = f"{subject.id} commences {instant_text(min(starts))}, {reason}"
    place = subject.sections.get("commences", subject).place
    hint = "say in the instrument how those periods are adjusted, or commence it later"
    yield new_finding("backdated", clause, [subject.id], message, place, hint=hint)
