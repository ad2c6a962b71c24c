"""Puts a selection of amendments in legal order, and gives the rulebook for any instant."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from ..language.calendar import instant_text
from ..language.diagnostics import Diagnostic, WemrulesError, did_you_mean
from .model import Amendment, Library, Version
from .rulebook import Provision, Rulebook, apply_change

NEVER = 2**62


def legal_order(change: Version | Amendment) -> tuple[int, int]:
    """By commencement, then by date made. What has no date yet comes last."""
    return (
        NEVER if change.commences is None else change.commences,
        NEVER if change.made is None else change.made,
    )


class Timeline:
    """The rules over time under some of a library's amendments, or held as they stood `at` one instant.

    A change with no commencement applies throughout, on top of all the others.
    """

    def __init__(self, library: Library, amendments: Sequence[Amendment], at: int | None = None) -> None:
        self.library, self.schema, self.at = library, library.schema, at
        self.amendments = tuple(sorted(amendments, key=lambda each: (legal_order(each), each.id)))
        self.changes = tuple(sorted((v for each in self.amendments for v in each.versions), key=legal_order))
        commencements = sorted({change.commences for change in self.changes if change.commences is not None})
        self.boundaries: list[int] = commencements if at is None else []
        self._books: dict[int, Rulebook] = {}

    def book(self, era: int) -> Rulebook:
        """Era 0 runs until the first boundary, era 1 until the second, and so on."""
        if era not in self._books:
            instant = self.era_span(era)[0] if self.at is None else self.at
            provisions = self._base()
            for change in self.changes:
                if change.commences is None or change.commences <= instant:
                    apply_change(provisions, change)
            left_out = {each.id for each in self.library.amendments} - {each.id for each in self.amendments}
            book = Rulebook(self.schema, provisions, self.library.versions, left_out)
            self._books.setdefault(era, book)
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

    def require_sound(self) -> None:
        """Refuses changes that do not fit together, and drafts whose formulas are at fault."""
        if self._blocking:
            raise WemrulesError(*self._blocking)

    @cached_property
    def _blocking(self) -> list[Diagnostic]:
        problems = self.structural_faults()
        drafts = {each.id for each in self.amendments if each.is_draft}
        moving = self if self.at is None else Timeline(self.library, self.amendments)
        for change in self.changes:
            if change.amendment in drafts and change.formulas:
                eras = moving.eras if change.commences is None else [moving.era_at(change.commences)]
                books = (moving.book(era) for era in reversed(eras))
                held = (b for b in books if (p := b.provisions.get(change.clause)) and p.wording is change)
                found = (book.problems(formula.name for formula in change.formulas) for book in held)
                if (first := next(found, [])) and all(found):
                    problems += first
        return problems

    def structural_faults(self) -> list[Diagnostic]:
        """Changes with no defined order, and changes that have nothing to act on."""
        whole = Timeline(self.library, self.library.amendments)
        chosen = {each.id for each in self.amendments}
        return [
            *self._unordered(),
            *(fault for change, fault in whole._misfits() if change.amendment in chosen),
        ]

    def _base(self) -> dict[str, Provision]:
        return {version.clause: Provision(version, version) for version in self.library.base}

    def _unordered(self) -> Iterator[Diagnostic]:
        for first, second in pairwise(sorted(self.changes, key=lambda change: change.clause)):
            if first.clause == second.clause and legal_order(first) == legal_order(second):
                yield Diagnostic(
                    f"{first.amendment} and {second.amendment} change {first.clause} in no defined order",
                    (first.place, second.place),
                    hint="give them different `commences` or `made` dates",
                )

    def _misfits(self) -> Iterator[tuple[Version, Diagnostic]]:
        provisions = self._base()
        for change in self.changes:
            before = provisions.get(change.clause)
            # A provision may be repealed both by name and with its parent.
            repealed_here = before is not None and before.latest.amendment == change.amendment
            timeless = change.commences is None and before is not None and change.action != "insert"
            if apply_change(provisions, change) or repealed_here or timeless:
                continue
            if before is None:
                fault = "there is no such provision then"
                hint = did_you_mean(change.clause, provisions) or "a new provision takes `action: insert`"
            elif before.in_force:
                fault, hint = "it is already there", "use `action: replace`"
            else:
                when = (
                    ""
                    if before.latest.commences is None
                    else f" from {instant_text(before.latest.commences)}"
                )
                fault, hint = (
                    f"{before.latest.amendment} repealed it{when}",
                    "`action: insert` brings it back",
                )
            verb = "change" if change.action == "illegible" else change.action
            message = f"{change.amendment} cannot {verb} {change.clause}: {fault}"
            yield change, Diagnostic(message, (change.place,), hint=hint)
