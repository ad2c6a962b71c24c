"""What later rules make of an amendment, where a preview's figures leave that out."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ...language.calendar import instant_text
from ...language.diagnostics import Diagnostic, WemrulesError, warning
from ...runtime.options import option
from ...timeline.model import Amendment
from ...timeline.resolving.timeline import Timeline
from ..browse.dependents import Reached
from ..compare.assembly import Depth
from ..compare.changes import compared_scope
from ..compare.diff import compare
from ..compare.effects import Effect, Labelled
from ..compare.versions import Question


def goes_further(reached: Sequence[Reached], at_first: Sequence[Reached], without: Timeline) -> bool:
    """Whether later rules carry a change to further amounts, and can be worked without it."""
    further = {each.name for each in reached} - {each.name for each in at_first}
    names = [each.name for each in reached]
    return bool(further) and not any(without.book(era).problems(names) for era in without.eras)


def stages_left_out(applied: Timeline, subject: Amendment, worked: Sequence[Effect]) -> Iterator[Diagnostic]:
    """Its changes of formula that apply in none of the periods that were settled."""
    windows = [compared_scope(each.diff.rows).window for each in worked if each.diff]
    if not windows:
        return
    first, stop = min(each[0] for each in windows), max(each[1] for each in windows)
    own = [each for each in subject.versions if each.formulas or each.action == "repeal"]
    if late := [each for each in own if applied.starts[each] >= stop and each.commences is not None]:
        when = instant_text(min(each.commences or 0 for each in late))
        yield warning(
            f"{subject.id}'s changes from {when} apply to none of these facts, so the figures leave them out",
            code="stage-left-out",
            hint=f"{option('rules_at')} '{when}' settles all the facts under the rules of that time",
            amendments=(subject.id,),
        )
    expiries = [applied.starts[each] for each in subject.versions if each.ends in own]
    if over := [each for each in expiries if each <= first]:
        yield warning(
            f"what {subject.id} lets expire by {instant_text(max(over))} applies to none of these facts, "
            "so the figures leave it out",
            code="stage-left-out",
            hint=f"with {option('rules_at')} and a date before then, it does not expire",
            amendments=(subject.id,),
        )


def changed_later(
    worked: Sequence[Effect], asked: Question, followed: tuple[Labelled, Labelled], subject: Amendment
) -> Iterator[Diagnostic]:
    """Where later amendments, which the comparison leaves out, would change its answer on these facts."""
    later, moved, untried = followed[1][1], [], []
    for diff in (each.diff for each in worked if each.diff and each.diff.rows):
        if later.boundaries and compared_scope(diff.rows).window[1] > later.boundaries[0]:
            try:
                rows = compare(
                    evolve(asked, amount=diff.amount), *followed, diff.by, depth=Depth.VALUES
                ).rows.changed
            except WemrulesError:
                untried.append(diff.amount)
                continue
            with_later, shown = ({row.keys: row.change for row in each} for each in (rows, diff.rows.changed))
            if with_later != shown:
                moved.append(diff.amount)
    if moved:
        yield warning(
            f"later amendments, from {instant_text(later.boundaries[0])}, change what {subject.id} does to "
            f"{', '.join(moved)}; these figures leave them out",
            code="changed-later",
            hint=f"{option('from_commencement')} settles each period under its own rules",
            amendments=(subject.id,),
        )
    if untried:
        yield warning(
            f"later amendments, from {instant_text(later.boundaries[0])}, may change what {subject.id} does "
            f"to {', '.join(untried)}, but that could not be worked out; these figures leave them out",
            code="changed-later",
            hint=f"{option('from_commencement')} tries each period under its own rules",
            amendments=(subject.id,),
        )
