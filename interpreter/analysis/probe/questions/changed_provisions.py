"""Which provisions differ between two versions of an amount, and rulebooks that have only some changes."""

from collections.abc import Iterable
from functools import cached_property

from attrs import frozen

from ....language.reads import reads
from ....timeline.model import Version, clause_order
from ....timeline.resolving.rulebook import Rulebook
from ....timeline.resolving.timeline import Timeline
from ..search.search_space import ProbedVersion

Group = tuple[str, ...]


class _Mixed(Timeline):
    """Rules that never were, for telling what one provision does apart from the others."""

    def __init__(self, like: Timeline, book: Rulebook) -> None:
        super().__init__(like.library, ())
        self._book = book

    def book(self, era: int) -> Rulebook:
        return self._book


@frozen(slots=False)
class ChangedProvisions:
    """`asked` is the amount's clause number or name. Both sides are held at one instant."""

    asked: str
    before: ProbedVersion
    after: ProbedVersion

    @cached_property
    def used(self) -> list[str]:
        """The provisions that the amount uses on either side."""
        return sorted(
            {
                side.book.version(name).clause
                for side in (self.before, self.after)
                for name in side.definitions
            }
        )

    @cached_property
    def clauses(self) -> list[str]:
        """Those of them whose wording is not the same on both sides."""
        differ = (c for c in self.used if _wording(self.before.book, c) is not _wording(self.after.book, c))
        return sorted(differ, key=clause_order)

    @cached_property
    def groups(self) -> list[Group]:
        """Provisions go together where one uses a name that another brings, takes away, moves or retypes."""
        joined: dict[str, set[str]] = {clause: {clause} for clause in self.clauses}
        for side, other in ((self.before, self.after), (self.after, self.before)):
            for name, definition in side.definitions.items():
                clause = side.book.version(name).clause
                links = [
                    side.book.version(each).clause for each in reads(definition).called if self._differs(each)
                ]
                if name in other.book.names():
                    links.append(other.book.version(name).clause)
                if other.name is None:
                    links += self.clauses
                for link in links:
                    if clause in joined and link in joined:
                        both = joined[clause] | joined[link]
                        joined.update(dict.fromkeys(both, both))
        groups = list(dict.fromkeys(tuple(sorted(joined[c], key=clause_order)) for c in self.clauses))
        fits = all(
            self._fits(self.mixed(applied))
            for group in groups
            for start in _starts(groups, group)
            for applied in (start, start + group)
        )
        return groups if fits else [tuple(self.clauses)]

    def _differs(self, name: str) -> bool:
        """Whether one side lacks a sound formula of this name, or gives it other parameters or units."""
        books = (self.before.book, self.after.book)
        if any(name not in book.names() or book.problems([name]) for book in books):
            return True
        return len({book.definition(name).signature for book in books}) > 1

    def _fits(self, side: ProbedVersion) -> bool:
        if side in (self.before, self.after):
            return True
        return side.name is not None and not side.book.problems([side.name])

    @cached_property
    def _mixtures(self) -> dict[frozenset[str], ProbedVersion]:
        return {frozenset(): self.before, frozenset(self.clauses): self.after}

    def mixed(self, applied: Iterable[str]) -> ProbedVersion:
        """The rules before, with these of the changes."""
        key = frozenset(applied)
        if key not in self._mixtures:
            timeline = self.before.timeline
            chosen = (
                (c, (self.after if c in key else self.before).book.provisions.get(c)) for c in self.used
            )
            book = Rulebook(timeline.schema, {c: p for c, p in chosen if p}, timeline.library.versions, set())
            self._mixtures[key] = ProbedVersion(_Mixed(timeline, book), book.name_of(self.asked))
        return self._mixtures[key]

    def steps(self, group: Group) -> list[tuple[ProbedVersion, ProbedVersion]]:
        """The rules without and with a group, when it is applied first, in its turn, and last."""
        return [(self.mixed(start), self.mixed(start + group)) for start in _starts(self.groups, group)]

    @cached_property
    def chain(self) -> list[ProbedVersion]:
        """The rules before, then with each group in turn."""
        return [self.mixed(sum(self.groups[:n], ())) for n in range(len(self.groups) + 1)]

    def authors(self, group: Group) -> list[str]:
        """The amendments that made the difference, whichever side is the later."""
        found = []
        for clause in group:
            sides = (side.book.provisions.get(clause) for side in (self.before, self.after))
            last = [p.wording if p.in_force else p.latest for p in sides if p]
            order = self.before.timeline.changes, self.after.timeline.changes
            found.append(max(last, key=lambda v: max(c.index(v) if v in c else -1 for c in order)).amendment)
        return list(dict.fromkeys(found))

    @cached_property
    def untouched(self) -> tuple[str, ...]:
        """The clauses that pay the amount's parts, and use no changed formula."""
        side, parts = self.after, []
        own = side.definitions.get(side.name or "")
        if own is None or not self.clauses:
            return ()
        for call in reads(own).calls:
            used = {side.book.version(name).clause for name in side.book.reachable([call.name])}
            if call.type == own.type and used.isdisjoint(self.clauses):
                parts.append(side.book.version(call.name).clause)
        return tuple(dict.fromkeys(parts))


def _starts(groups: list[Group], group: Group) -> list[Group]:
    """The changes that are already applied when a group is applied first, in its turn, and last."""
    turn = groups.index(group)
    earlier, later = sum(groups[:turn], ()), sum(groups[turn + 1 :], ())
    return list(dict.fromkeys([(), earlier, earlier + later]))


def _wording(book: Rulebook, clause: str) -> Version | None:
    provision = book.provisions.get(clause)
    return provision.wording if provision is not None and provision.in_force else None
