"""Which rival readings does the rulebook record?"""

from attrs import frozen

from ...timeline.loading.readings import declared_readings, settled_by
from ...timeline.model import clause_order
from ...timeline.selection import Rules, timeline_of
from ..results.records import Records


@frozen
class Reading:
    """Another way to read the text, which `Rules(readings=...)` follows in place of the rulebook's own.

    Attributes:
        reading: Its name.
        clauses: The provisions that it words differently.
        reason: Why the text may bear it.
        status: `chosen`, how your own corrections have settled the matter, or "".
    """

    reading: str
    clauses: tuple[str, ...]
    summary: str
    reason: str
    status: str


def readings(*, rules: Rules | None = None) -> Records[Reading]:
    """The rival readings that the rulebook records."""
    library = timeline_of(rules).library
    found = (
        Reading(
            reading=name,
            clauses=tuple(sorted({clause for _, clause in each.restates}, key=clause_order)),
            summary=each.summary,
            reason=each.reason,
            status="chosen" if name in library.readings else settled_by(library, each),
        )
        for name, each in declared_readings(library).items()
    )
    return Records(found, kind=Reading)
