"""Starts an amendment from a notice. It writes no formula from prose."""

from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from ...language.calendar import DAY, read_moment
from ...language.diagnostics import Diagnostic, capped, counted, refusal, warning
from ...notices.directions import INSERT
from ...notices.model import Notice, Passage
from ...notices.reading import read_notice
from ...runtime.acknowledgements import advice
from ...runtime.options import either, flag, option
from ...timeline.loading.rule_files import FORMAT
from ...timeline.resolving import drafts
from ...timeline.resolving.drafts import Draft
from ...timeline.resolving.in_force import provisions_after
from ...timeline.resolving.timeline import NEVER, legal_order
from ...timeline.selection import PathLike, Rules, When, read_when, timeline_of
from .draft import commencement_line, provision_lines, scalar, unused_draft_id
from .notice_entries import Held, comment_lines, entries_for


@frozen
class NoticeDraft(Draft):
    """A `Draft` that was started from a notice.

    Attributes:
        warnings: What could not be read for certain, and what has no entry. Its comments say more.
        diagnostics: The same warnings as records with codes.
    """

    warnings: tuple[str, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()


def draft_from_notice(
    notice: PathLike,
    *,
    name: str | None = None,
    title: str = "",
    commences: When | None = None,
    rules: Rules | None = None,
) -> NoticeDraft:
    """An amendment with a notice's id, dates and new words, and each formula as it stood before.

    Every entry whose words changed has `reviewed: no`, which `check` and runs report until it is changed.

    Args:
        notice: A text, Markdown, Word or PDF file.
        name: Its id, in place of the notice's own or of DRAFT_1. Likewise `commences`.
    """
    rules = rules or Rules()
    timeline, found = timeline_of(rules), read_notice(notice, rules=rules)
    timeline.require_sound()
    library, calendar = timeline.library, timeline.schema.calendar
    if not any(each.clause for each in found.passages):
        unread = [f"{each.where}: {each.direction}" for each in found.passages if each.direction]
        raise refusal(
            f"no clause number stands at the head of a line in {found.path}",
            details=[f"a direction is not carried out at {each}" for each in capped(unread, 10)],
        )
    # Later instruments have a title and a commencement, but no id.
    if not (name := name or found.id or (found.commences and unused_draft_id(library))):
        raise refusal(
            f"{found.path} has no heading that gives its id",
            hint=f"give one with {either(command=flag('id'), python='`name`')}",
        )
    instant = read_moment(found.commences, calendar.day_starts)
    instant = instant if commences is None else read_when(commences, calendar, option("commences"))
    made = read_moment(found.made, 0)
    order = NEVER if instant is None else instant, NEVER if made is None else made // DAY
    earlier = (x for x in timeline.changes if x.amendment != found.id and legal_order(x) <= order)
    provisions = provisions_after(library.base, (x for x in earlier if timeline.starts[x] != NEVER))
    found = evolve(found, passages=tuple(_doubted_if_held(each, provisions) for each in found.passages))
    entries, omitted = entries_for(found, provisions)
    changed = [
        clause for clause, stages in entries.items() if len(stages) > 1 or "action: reprint" not in stages[0]
    ]
    lines = [
        "# Started from a notice. Each formula is as it stood before. Make it say what the new text does,",
        "# correct the summary, and then change `reviewed: no` to `reviewed: yes`.",
        f"format: {FORMAT}",
        f"id: {scalar(name)}",
        f"title: {scalar(title or 'Amends ' + (', '.join(capped(changed, 6)) or 'nothing'))}",
        f"made: {found.made}" if found.made else "# made: YYYY-MM-DD",
        commencement_line(instant),
        *provision_lines(entries),
    ]
    for note in omitted:
        lines += [*comment_lines(note), ""]
    warnings = [*found.diagnostics, *_warnings(found, omitted)]
    result = Draft("\n".join(lines), f"{name}.yaml")
    others = tuple(each for each in library.amendments if each.id != name or name != found.id)
    drafts.with_drafts(evolve(library, amendments=others), result)  # refuses an id that is unfit or taken
    if any(each.id == found.id for each in library.amendments):
        message = (
            f"the rules already have {found.id}, so this starts from the wording before it, "
            "and can take the place of its rule file but not run beside it"
        )
        warnings.append(warning(message, code="notice-already-encoded", amendments=(found.id,)))
    return NoticeDraft(result.text, result.name, **advice(warnings))


def _doubted_if_held(passage: Passage, provisions: Held) -> Passage:
    held = provisions.get(passage.clause)
    if passage.action != INSERT or not passage.is_placed or held is None or not held.in_force:
        return passage
    doubt = "The direction inserts it as new, but the rules already have it, and this would take its place."
    return evolve(passage, doubts=(*passage.doubts, doubt))


def _warnings(notice: Notice, omitted: Sequence[str]) -> Iterator[Diagnostic]:
    if doubted := [each.where for each in notice.passages if each.doubts]:
        places = ", ".join(capped(list(dict.fromkeys(doubted)), 5))
        count = counted(len(doubted), "passage")
        message = f"{notice.path}: there is doubt about {count} ({places}), as the comments say"
        yield warning(message, code="doubtful-passages")
    if omitted:
        message = f"{notice.path}: some of it has no entry, and the draft's last comments say what and why"
        yield warning(message, code="passages-left-out")
