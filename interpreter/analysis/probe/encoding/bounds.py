"""How large a world of unknown facts is, and which of its facts may be absent."""

from collections.abc import Sequence

from attrs import frozen

from ....language import tree
from ....language.calendar import Period
from ....language.reads import reads
from ....language.schema import Column
from ....language.tree import Definition
from ....timeline.resolving.timeline import NEVER


@frozen
class OptionalFacts:
    """What the formulas ask after, and so may be absent. Every other fact is taken to be given."""

    rows: frozenset[str]
    cells: frozenset[Column]
    supplied: frozenset[str]

    @classmethod
    def of(cls, definitions: Sequence[Definition]) -> "OptionalFacts":
        read = reads(*definitions)
        tests = [node.fact for node in read.nodes if isinstance(node, tree.IsGiven | tree.Related)]
        return cls(
            frozenset(test.table.name for test in tests + read.of(tree.HasRow)),
            frozenset(node.fact.column for node in read.of(tree.IsGiven)),
            frozenset(own.name for own in definitions if reads(own).is_supplied),
        )


@frozen
class Extent:
    """A small world, with at most `members` of each entity.

    Where formulas sum over periods, it is built round one known `period` of the kind `frame`. Within
    any such period the first and last of each finer kind have facts of their own, and the rest share
    theirs. Periods that end by the instant `begins` are supplied, not worked out. A date in the facts
    falls only between the three parts or, with `by_day`, between any two days.
    """

    members: int
    frame: Period | None = None
    period: int = 0
    begins: int = -NEVER
    by_day: bool = False

    def alike(self, grain: Period, ordinal: int) -> range:
        """The periods that share their facts with this one."""
        if self.frame is not None and grain.size < self.frame.size:
            outer = self.frame.containing(grain.start(ordinal))
            first, stop = (grain.containing(self.frame.start(outer + step)) for step in (0, 1))
            if first < ordinal < stop - 1:
                return range(first + 1, stop - 1)
        return range(ordinal, ordinal + 1)
