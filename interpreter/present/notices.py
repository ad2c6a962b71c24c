"""A notice, and quotations from one, as text."""

from collections import Counter
from collections.abc import Iterator

from ..language.diagnostics import counted
from ..notices.model import AMENDED, DELETED, INSERTED, UNCHANGED, UNCLEAR, Notice
from ..notices.words import marked_words
from .redlines import LEGEND, quotation_lines
from .terminal import wrapped


def notice_text(notice: Notice) -> Iterator[str]:
    dates = [
        f"made {notice.made or 'on a date not found'}",
        f"commences {notice.commences or 'on a date not found'}",
    ]
    yield f"{notice.id}, {', '.join(dates)}" if notice.id else f"{notice.path.name}, with no id or dates"
    for each in notice.passages:
        name = each.clause if each.is_placed else " ".join(filter(None, [each.clause, each.number, "?"]))
        marks = ", ".join(
            [each.change, *each.labels, *[f"was {each.old_number}"] * bool(each.old_number), each.where]
        )
        yield from ("", f"{name}   [{marks}]")
        yield from quotation_lines(marked_words(each.pieces), "  ")
        for doubt in each.doubts:
            yield from wrapped(doubt, "  Doubt: ")
    counts = Counter(each.change for each in notice.passages)
    tally = ", ".join(
        f"{counts[x]:,} {x}" for x in (INSERTED, DELETED, AMENDED, UNCHANGED, UNCLEAR) if counts[x]
    )
    yield from ("", *wrapped(f"{counted(len(notice.passages), 'passage')}: {tally}. {LEGEND}"))
    if not all(each.is_placed for each in notice.passages):
        yield from wrapped("A ? marks a passage whose clause number is not known for certain.")
    if notice.cited:
        yield from wrapped(", ".join(notice.cited), "Only cited: ")
    if notice.left_out:
        yield from wrapped("; ".join(notice.left_out) + ".", "Left out: ")
