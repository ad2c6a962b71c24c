"""Finds the amount that a user names, in every era of the timeline."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from attrs import frozen

from ...language.diagnostics import Diagnostic, WemrulesError, capped, did_you_mean, refusal
from ...language.looking_back import earlier_reads
from ...language.reads import Reads, reads
from ...language.schema import Table
from ...language.tree import Definition
from ...runtime.options import command_or_page, option
from ...timeline.loading.register import register_of
from ...timeline.model import Library, Version, is_within
from ...timeline.resolving.format_1 import former_name
from ...timeline.resolving.timeline import Timeline
from ...timeline.resolving.unsaid import unsaid


class NotInForce(WemrulesError):
    """The amount does not exist in any of the days asked for. `absence` says why."""

    absence: str


@frozen(slots=False)
class Amount:
    """`asked` is its clause number or name. `names` gives its formula in each era that has one."""

    timeline: Timeline
    asked: str
    names: Mapping[int, str]

    @cached_property
    def reachable(self) -> Mapping[int, Mapping[str, Definition]]:
        """All that it may use in each era. A long period reaches into the eras within it."""
        wanted = set(self.names.values())
        while True:
            found = {era: self.timeline.book(era).reachable(sorted(wanted)) for era in self.timeline.eras}
            reached = {name for definitions in found.values() for name in definitions}
            reached |= self._former_names(found)
            if reached <= wanted:
                return found
            wanted |= reached

    def _former_names(self, found: Mapping[int, Mapping[str, Definition]]) -> set[str]:
        """An amount that is looked back at may have had another name."""
        book, names = self.timeline.book, set[str]()
        for era, definitions in found.items():
            if any(map(earlier_reads, definitions.values())):
                now = book(era)
                for then in map(book, range(era)):
                    names |= {now.name_under(n, then) or former_name(n, now, then) for n in definitions}
        return names - {""}

    @cached_property
    def reads(self) -> Reads:
        """What it may read, in any era."""
        return reads(*(each for era in self.reachable.values() for each in era.values()))

    @property
    def tables(self) -> Mapping[str, Table]:
        return self.reads.tables

    def signature(self, era: int) -> Definition:
        try:
            signature = self.timeline.book(era).signature(self.names[era])
        except WemrulesError:
            self.require_sound([era])
            raise
        assert signature is not None
        if signature.takes_quantity:
            raise refusal(
                f"{self.asked} takes a value that only a formula can give it, so it cannot be run alone",
                hint=f"run an amount that uses it; {_entry_of(self.version(era).clause)} lists them",
            )
        return signature

    def version(self, era: int) -> Version:
        return self.timeline.book(era).version(self.names[era])

    def require_sound(self, eras: Iterable[int]) -> None:
        """If the amount is at fault in these eras, raises every fault that their rules have."""
        eras = [era for era in eras if era in self.names]
        books = [(self.timeline.book(era), self.names[era]) for era in eras]
        if problems := [problem for book, name in books for problem in book.problems([name])]:
            raise WemrulesError(*problems, *(problem for book, _ in books for problem in book.problems()))
        if problems := [each for era in eras for each in unsaid(self.timeline, era, [self.names[era]])]:
            raise WemrulesError(*dict.fromkeys(problems))

    def absence(self, era: int) -> str:
        return self.timeline.book(era).why_absent(self.asked) or "it has no formula then"

    def not_in_force(self, era: int) -> NotInForce:
        hint = f"choose other dates, or the rules of another date with {option('rules_at')}"
        message = f"{self.asked} is not in force: {self.absence(era)}"
        error = NotInForce(Diagnostic(message, hint=hint, code="not-in-force", names=(self.asked,)))
        error.absence = self.absence(era)
        return error


def amount_in(timeline: Timeline, asked: str) -> Amount:
    """Unlike `find_amount`, it allows for an amount that these rules never have."""
    names = {era: name for era in timeline.eras if (name := timeline.book(era).name_of(asked))}
    return Amount(timeline, asked, names)


def find_amount(timeline: Timeline, text: str) -> Amount:
    timeline.require_sound()
    asked = spelt_as_in(timeline.library, text)
    amount = amount_in(timeline, asked)
    if amount.names:
        return amount
    worked = [version for version in timeline.library.versions if version.formulas]
    if any(asked in (version.clause, *(formula.name for formula in version.formulas)) for version in worked):
        raise amount.not_in_force(timeline.eras[-1])
    provision = timeline.latest.provisions.get(asked)
    if provision is not None and not provision.in_force:
        raise amount.not_in_force(timeline.eras[-1])
    near = [v.clause for v in worked if is_within(v.clause, asked) or is_within(asked, v.clause)]
    hint = f"these have one: {', '.join(capped(list(dict.fromkeys(near)), 8))}" if near else ""
    raise refusal(
        f"{asked} has no formula to work out", hint=hint or f"{_entry_of(asked)} shows what it says"
    )


def spelt_as_in(library: Library, text: str) -> str:
    """A clause number, defined term or formula name as the rulebook spells it."""
    known = dict.fromkeys(n for v in library.versions for n in (v.clause, *(f.name for f in v.formulas)))
    if text in known:
        return text
    alike = [name for name in known if _loosely(name) == _loosely(text)]
    if len(alike) == 1:
        return alike[0]
    parts = [name for name in known if is_within(name, text)]
    hint = (
        f"choose one of {', '.join(capped(alike or parts, 8))}"
        if alike or parts
        else did_you_mean(text, known)
    )
    if text in library.schema.facts:
        hint = f"{text} is a fact that you give, in the {library.schema.facts[text].table} table"
    if any(is_within(change.clause, text) for change in register_of(library).changes):
        hint = f"only the register of amendments names it; {_entry_of(text)} shows the entry"
    hint = hint or f"{command_or_page('rules', 'Rules')} lists them"
    raise refusal(f"there is no clause or amount '{text}'", hint=hint)


def _entry_of(clause: str) -> str:
    return command_or_page(f"rules '{clause}'", "Rules")


def _loosely(name: str) -> str:
    return "".join(name.casefold().removeprefix("clause ").split()).rstrip(".")
