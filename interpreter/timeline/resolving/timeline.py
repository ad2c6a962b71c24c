"""Puts a selection of amendments in legal order, and gives the rulebook for any instant."""

from bisect import bisect_right
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, groupby

from attrs import evolve

from ...language.calendar import as_date
from ...language.diagnostics import Diagnostic, WemrulesError, did_you_mean, warning
from ...runtime.options import option
from ..findings import new_finding
from ..model import ACTIONS, Amendment, Library, Version, is_within
from ..model import NEVER as NEVER
from ..model import legal_order as legal_order
from .conflicts import AmendmentConflict, find_conflicts
from .in_force import ProvisionInForce, apply_change, from_when, provisions_after
from .rulebook import Rulebook

Starts = Mapping[Version, int]
_MISFIT = "nothing-to-act-on"


class Timeline:
    """The rules over time under some of a library's amendments, or held as they stood `at` one instant.

    A change with no commencement applies throughout, on top of all the others. `starts` gives the instant
    from which each change applies here: -NEVER for throughout, and NEVER for not at all. `known` is the
    date after which amendments were left out for being made too late, if there is one.
    """

    def __init__(
        self,
        library: Library,
        amendments: Sequence[Amendment],
        at: int | None = None,
        *,
        starts: Starts | None = None,
        known: int | None = None,
    ) -> None:
        self.library, self.schema, self.at, self.known = library, library.schema, at, known
        self.amendments = tuple(sorted(amendments, key=lambda each: (legal_order(each), each.id)))
        self.changes = tuple(sorted((v for each in self.amendments for v in each.versions), key=legal_order))
        self.starts = self.starts_at(at) if starts is None else {c: starts[c] for c in self.changes}
        self.boundaries = sorted(set(self.starts.values()) - {-NEVER, NEVER})
        self.origin, self.held_at = self, at
        self._books: dict[int, Rulebook] = {}
        self._family_books: dict[Hashable, Rulebook] = {}

    def starts_at(self, at: int | None) -> dict[Version, int]:
        """When each change applies if the rules are held as at one instant or, with None, move in time."""
        own = {change: -NEVER if change.commences is None else change.commences for change in self.changes}
        return own if at is None else {c: -NEVER if start <= at else NEVER for c, start in own.items()}

    def varied(self, starts: Starts, *, without: Container[str] = (), at: int | None = None) -> "Timeline":
        """The same changes in the same order, but applying from other instants. It is for comparisons.

        Its `held_at` is the instant whose rules it stands for: `at`, or else that of these rules.
        """
        kept = [each for each in self.amendments if each.id not in without]
        variant = Timeline(self.library, kept, starts=starts, known=self.known)
        variant.origin, variant.held_at = self.origin, self.held_at if at is None else at
        return variant

    def extended(self, versions: Sequence[Version]) -> "Timeline":
        """The same rules in the same eras, with these among them throughout. No rule may use them."""
        library = evolve(self.library, base=(*self.library.base, *versions))
        return Timeline(library, self.amendments, self.at, starts=self.starts)

    def restated(self, library: Library) -> "Timeline":
        """The same choice of amendments, from a library that words some of their versions differently."""
        chosen = {each.id for each in self.amendments}
        return Timeline(library, [each for each in library.amendments if each.id in chosen], self.at)

    def book(self, era: int) -> Rulebook:
        """Era 0 runs until the first boundary, era 1 until the second, and so on."""
        if era not in self._books:
            instant = self.era_span(era)[0]
            applied = tuple(change for change in self.changes if self.starts[change] <= instant)
            # Variants share their books.
            shared, key = self.origin._family_books, (applied, self.amendments)
            if key not in shared:
                left_out = {each.id for each in self.library.amendments if each not in self.amendments}
                provisions = provisions_after(self.library.base, applied)
                shared.setdefault(key, Rulebook(self.schema, provisions, self.library.versions, left_out))
            self._books[era] = shared[key]
        return self._books[era]

    @property
    def eras(self) -> range:
        return range(len(self.boundaries) + 1)

    def era_at(self, instant: int) -> int:
        return bisect_right(self.boundaries, instant)

    def era_span(self, era: int) -> tuple[int, int]:
        """Its first instant, and the first instant after it."""
        edges = [-NEVER, *self.boundaries, NEVER]
        return edges[era], edges[era + 1]

    def book_at(self, instant: int) -> Rulebook:
        return self.book(self.era_at(instant))

    @property
    def latest(self) -> Rulebook:
        return self.book(self.eras[-1])

    def unmade_drafts(self) -> Iterator[Diagnostic]:
        """Warnings about the drafts: each that was made to fit, or left out for being made too late."""
        yield from self.library.cautions
        for each in self.library.amendments:
            if each.is_draft and each.made is not None and not each.is_known_on(self.known):
                yield warning(
                    f"the draft {each.id} is left out, as it was made on {as_date(each.made)}",
                    code="draft-left-out",
                    amendments=(each.id,),
                    hint=f"give {option('known_at')} that date or a later one to include it",
                )

    def require_sound(self) -> None:
        """Refuses changes that do not fit together, and drafts whose formulas are at fault."""
        if self.origin._blocking:
            raise WemrulesError(*self.origin._blocking)

    @cached_property
    def conflicts(self) -> tuple[AmendmentConflict, ...]:
        """Stale bases and wording never in force, among the chosen amendments."""
        return tuple(find_conflicts(self.library, self.changes))

    @cached_property
    def whole(self) -> "Timeline":
        """Every amendment and draft in the library, each from its own commencement."""
        is_plain = self.origin is self and self.at is None and self.known is None
        has_all = len(self.amendments) == len(self.library.amendments) and self.starts == self.starts_at(None)
        return self if is_plain and has_all else Timeline(self.library, self.library.amendments)

    @cached_property
    def _blocking(self) -> list[Diagnostic]:
        problems = self.structural_faults()
        moving = self if self.at is None else Timeline(self.library, self.amendments)
        for change in self.changes:
            if change.amendment in self.library.draft_ids and change.formulas:
                eras = moving.eras if change.commences is None else [moving.era_at(change.commences)]
                books = (moving.book(era) for era in reversed(eras))
                held = (
                    b
                    for b in books
                    if change.clause in b.provisions and b.provisions[change.clause].wording is change
                )
                found = (book.problems(formula.name for formula in change.formulas) for book in held)
                # A draft with no commencement need only be sound under the rules of some time.
                if (first := next(found, [])) and all(found):
                    problems += first
        return problems

    def structural_faults(self) -> list[Diagnostic]:
        """Changes with no defined order, and changes that have nothing to act on."""
        misfits = (fault for change, fault in self.whole._misfits() if change in self.starts)
        return [*self._unordered(), *misfits]

    def _unordered(self) -> Iterator[Diagnostic]:
        for _, group in groupby((each for each in self.changes if each.ends is None), key=legal_order):
            for first, second in _overlapping(list(group)):
                clause = max(first.clause, second.clause, key=len)
                message = f"{first.amendment} and {second.amendment} change {clause} in no defined order"
                hint = "give them different `commences` or `made` dates"
                yield new_finding(
                    "no-defined-order",
                    clause,
                    (first.amendment, second.amendment),
                    message,
                    first.place,
                    second.place,
                    hint=hint,
                )

    def _misfits(self) -> Iterator[tuple[Version, Diagnostic]]:
        provisions = provisions_after(self.library.base, ())
        expiring = {each.ends for each in self.changes}
        for change in self.changes:
            if change.new_number:
                for clause, held in provisions.items():
                    if is_within(clause, change.new_number) and not held.in_force and held.latest in expiring:
                        yield change, _number_is_kept(change, held.latest)
                        break
            before = provisions.get(change.clause)
            if (
                apply_change(provisions, change)
                or change.ends
                or quotes_unheld(change, provisions)
                or (before and _may_do_nothing(change, before.latest))
            ):
                continue
            fault, hint = _why_misfit(change, provisions)
            verb = "change" if change.action == "illegible" else change.action
            message = f"{change.amendment} cannot {verb} {change.clause}: {fault}"
            # A draft that takes away what a made amendment acts on is the cause of that one's fault.
            met = (
                x.latest.amendment for c, x in provisions.items() if c in (change.clause, change.new_number)
            )
            parties = [change.amendment, *(each for each in met if each in self.library.draft_ids)]
            yield change, new_finding(_MISFIT, change.clause, parties, message, change.place, hint=hint)


def quotes_unheld(change: Version, provisions: Mapping[str, ProvisionInForce]) -> bool:
    """Whether it repeals or reprints a clause of which the rulebook holds nothing, and gives the words."""
    if change.clause in provisions:
        return False
    if change.action == "repeal" and change.text_before:
        return not any(is_within(c, change.clause) and held.in_force for c, held in provisions.items())
    return change.action == "reprint" and bool(change.text)


def _may_do_nothing(change: Version, last: Version) -> bool:
    """Whether it is no fault that a change has no effect on a provision, whose `last` change is given.

    A part may be repealed both by name and with its whole. An undated change serves the times that have it.
    """
    if change.action == "repeal" and last.amendment == change.amendment:
        return True
    return (
        change.commences is None and change.action != "insert" and not (change.new_number or last.new_number)
    )


def _why_misfit(change: Version, provisions: Mapping[str, ProvisionInForce]) -> tuple[str, str]:
    """Why a change has nothing to act on, and a hint."""
    if change.clause not in provisions:
        hint = did_you_mean(change.clause, provisions) or "a new provision takes `action: insert`"
        return "there is no such provision then", hint
    held = provisions[change.clause]
    last = held.latest
    if held.in_force and change.new_number:
        hint = "changes apply in the order written, so repeal or renumber that one further up"
        return f"{change.new_number}, or a part of it, is already there", hint
    if held.in_force:
        return "it is already there", "use `action: replace`"
    if last.new_number:
        return f"{last.amendment} renumbered it as {last.renumbered(change.clause)}", "use its new number"
    return f"{last.amendment} {ACTIONS[last.action]} it{from_when(last)}", "`action: insert` brings it back"


def _number_is_kept(change: Version, repeal: Version) -> Diagnostic:
    message = (
        f"{change.amendment} cannot renumber {change.clause} as {change.new_number}: "
        f"{repeal.clause} returns when {repeal.amendment}'s repeal expires"
    )
    hint = "choose another number, or let the repeal stand"
    return new_finding(
        _MISFIT,
        change.clause,
        (change.amendment, repeal.amendment),
        message,
        change.place,
        repeal.place,
        hint=hint,
    )


def _overlapping(changes: Sequence[Version]) -> Iterator[tuple[Version, Version]]:
    """Pairs from different amendments that act on one provision. Repealing a clause acts on its parts."""
    if len({change.amendment for change in changes}) > 1:
        for first, second in combinations(changes, 2):
            overlap = first.acts_on(second.clause) or second.acts_on(first.clause)
            if overlap and first.amendment != second.amendment:
                yield first, second
