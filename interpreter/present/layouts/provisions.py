"""The rules themselves: provisions, their history, the facts that they need, and amending notices."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ...analysis.browse.needs import SUPPLIED, Need
from ...analysis.browse.provisions import IN_FORCE, NOT_HELD, Provision, changes_by_amendment
from ...analysis.browse.redline import marked
from ...language.calendar import instant_text
from ...language.diagnostics import counted, in_words
from ...timeline.loading.register import register_of
from ...timeline.model import ACTIONS, BASE, is_within
from ...timeline.resolving.titles import titles_of
from ...timeline.selection import Rules, timeline_of
from ..document import blocks as b
from ..document.spans import whole_number
from ..document.tables import RowTable, TableColumn, TableRow, listing
from ..figures import LEGEND, author, bracketed, dates_text, sentence, titled
from ..terminal import unbroken

if TYPE_CHECKING:
    from ...analysis.browse.history import Edition
    from ...notices.model import Notice

HISTORY_COLUMNS = (
    *("clause", "amendment", "action", "made", "commences", "until", "status", "evidence"),
    *("summary", "formula", "lists", "note", "text", "notice", "unencoded"),
)
_DEFINED = re.compile(r"^(\w+)(?:\([^()]*:[^()]*\))?:", re.MULTILINE)
_MOST_IN_DETAIL = 40


def provision_blocks(
    found: Sequence[Provision], asked: str | None, rules: Rules
) -> Iterator[b.DocumentBlock]:
    """`asked` is the clause, amendment or word that found them."""
    timeline = timeline_of(rules)
    in_detail = timeline.library.notices is not None or (asked is not None and len(found) <= _MOST_IN_DETAIL)
    yield from _details(found, titles_of(timeline)) if in_detail else _summaries(found)
    if counts := {name: own for name, own in changes_by_amendment(rules).items() if asked in (None, name)}:
        yield _change_counts(counts)
    register = register_of(timeline.library)
    if asked is None and register.changes:
        yield b.Paragraph(
            "These amendments were made too, but are not encoded. "
            "`wemrules rules ID` shows what each touched."
        )
        rows = dict.fromkeys((x.amendment, instant_text(x.commences), x.title) for x in register.changes)
        yield listing(["Amendment", "Commenced", "Title"], rows)
    if asked is None or (in_detail and any(each.unencoded for each in found)):
        yield from b.paragraphs(register.note)


def _summaries(provisions: Sequence[Provision]) -> Iterator[RowTable]:
    for heading, is_number in (("Clause", True), ("Term", False)):
        rows = [
            [
                p.clause,
                p.amendment,
                p.evidence,
                p.summary if p.status == IN_FORCE else f"({p.status}) {p.summary}",
            ]
            for p in provisions
            if p.clause[0].isdigit() == is_number
        ]
        if rows:
            yield listing([heading, "Amendment", "Evidence", "Summary"], rows)


def _details(provisions: Sequence[Provision], titles: Mapping[str, str]) -> Iterator[b.DocumentBlock]:
    listed: tuple[str, ...] = ()
    whole = ""
    for each in provisions:
        defined = [titled(name, titles[name]) for name in _DEFINED.findall(each.formula) if name in titles]
        details: list[b.DocumentBlock] = [
            *b.paragraphs(
                each.summary,
                f"It defines {in_words(defined)}." if defined else "",
                each.note and f"{sentence(each.change)}: {each.note}",
                each.assumes and f"Assumed: {each.assumes}",
                f"Rival readings: {', '.join(each.readings)}." if each.readings else "",
                *each.unencoded,
            ),
            *b.labelled("Lists: ", ", ".join(each.lists)),
            *b.labelled("Text: ", *each.text.splitlines()),
            b.QuotedWords(each.notice),
            b.Preformatted([f"    {line}".rstrip() for line in each.formula.splitlines()]),
        ]
        # The parts of a clause are on the same lists as it is, so say so once.
        if each.listed and not (each.listed == listed and is_within(each.clause, whole)):
            details.append(b.Paragraph(". ".join(each.listed) + "."))
            listed, whole = each.listed, each.clause
        yield b.entry(f"{each.clause}   [{_standing(each)}]", *details, hanging=len(each.clause) + 3)


def _standing(provision: Provision) -> str:
    if provision.status == NOT_HELD:
        return NOT_HELD
    text = (
        provision.status + (" by " if provision.status == "repealed" else ", ") + author(provision.amendment)
    )
    if provision.commences:
        text += f" from {provision.commences}"
    later = "" if provision.change.endswith(f" {provision.amendment}") else provision.change
    return "; ".join(filter(None, [f"{text}, {provision.evidence}", later, provision.remark]))


def _change_counts(counts: Mapping[str, Counter[str]]) -> RowTable:
    rare = {ACTIONS["renumber"], ACTIONS["expire"]}
    kinds = [kind for kind in ACTIONS.values() if kind not in rare or any(c[kind] for c in counts.values())]
    rows = [
        TableRow([name, *(whole_number(count[kind]) for kind in kinds), whole_number(count.total())])
        for name, count in counts.items()
    ]
    return RowTable([TableColumn("Amendment"), *(TableColumn(x, "count") for x in (*kinds, "total"))], rows)


def history_blocks(editions: Sequence["Edition"]) -> Iterator[b.DocumentBlock]:
    groups = {clause: list(own) for clause, own in groupby(editions, lambda each: each.revision.clause)}
    amended = {clause: own for clause, own in groups.items() if own[-1].revision.amendment != BASE} or groups
    for clause, (first, *later) in amended.items():
        yield b.Together([b.Preformatted([clause, "─" * len(clause)]), _edition(first)])
        yield from map(_edition, later)
    closing = b.labelled("Never amended: ", ", ".join(clause for clause in groups if clause not in amended))
    # The last of each clause's notes is the same one, on how complete the register is.
    notes = [each.unencoded for each in editions if each.unencoded]
    for note in dict.fromkeys([*(n for own in notes for n in own[:-1]), *(own[-1] for own in notes)]):
        closing.append(b.Paragraph(note, hanging=2))
    if not editions:
        closing.append(b.Paragraph("It has no version in these rules."))
    elif any(edition.revision.changes_words for edition in editions):
        closing.append(b.Paragraph(f"Each version is marked against the one before it: {LEGEND}"))
    yield b.Together(closing)


def _edition(edition: "Edition") -> b.Together:
    own = edition.revision
    dates = f"at {own.commences}" if own.action == "expire" else dates_text(own.made, own.commences)
    source = "Base rules" if own.amendment == BASE else f"{own.amendment}: {own.verb}, {dates}"
    status = edition.status
    if status == "superseded" and edition.until:
        status = f"in force until {edition.until}"
    elif status == "never in force":
        status = f"NEVER IN FORCE, superseded at once by {edition.ended_by}"
    heading = f"{source}   {unbroken(bracketed(status, own.evidence, edition.remark))}"
    return b.entry(heading, b.Redlines([own], has_headings=False), b.QuotedWords(edition.notice), hanging=2)


def history_rows(editions: Sequence["Edition"]) -> Iterator[list[str]]:
    for each in editions:
        own = each.revision
        dates = own.made, own.commences, each.until
        redlines = map(marked, (own.summary, own.formula, own.lists))
        words = *redlines, own.note, marked(own.text), each.notice, " ".join(each.unencoded)
        yield [own.clause, own.amendment, own.action, *dates, each.status, own.evidence, *words]


def needs_blocks(needs: Sequence[Need], amount: str, rules: Rules) -> Iterator[b.DocumentBlock]:
    timeline = timeline_of(rules)
    if not (tables := list(dict.fromkeys(need.table for need in needs))):
        yield b.Paragraph(f"{amount} reads no facts.")
        return
    name = titled(amount, titles_of(timeline).get(amount, ""))
    yield b.Paragraph(f"{name} may read {counted(len(tables), 'table')}: {in_words(tables)}.")
    for name, group in groupby(needs, lambda need: need.table):
        if name == SUPPLIED:
            about = f"{name}: Columns: clause (a name below), subject, period, value."
        else:
            table = timeline.schema.tables[name]
            about = f"{name}{' (may be absent)' if table.optional else ''}: {table.summary}"
        columns = listing(["  column", "Unit", "If blank", "Meaning"], map(_need_row, group))
        yield b.entry(about, columns, hanging=2)
    yield b.Paragraph("A fact is needed only where a branch that is taken reads it.")


def _need_row(need: Need) -> list[str]:
    sentences = [
        "Key" if need.role == "key" else "",
        need.summary,
        f"One of: {', '.join(need.values)}" if need.values else "",
        f"Read by {', '.join(need.clauses)}" if need.clauses else "",
    ]
    return [f"  {need.column}", need.unit, need.default, ". ".join(filter(None, sentences))]


def notice_blocks(notice: "Notice") -> Iterator[b.DocumentBlock]:
    from ...notices.model import AMENDED, DELETED, INSERTED, UNCHANGED, UNCLEAR
    from ...notices.words import marked_words

    made, commences = (each or "on a date not found" for each in (notice.made, notice.commences))
    name = notice.id or f"{notice.path.name}, with no id"
    has_dates = notice.id or notice.commences
    yield b.Paragraph(f"{name}, made {made}, commences {commences}" if has_dates else f"{name} or dates")
    direction = ""
    for each in notice.passages:
        name = each.clause if each.is_placed else " ".join(filter(None, [each.clause, each.number, "?"]))
        marks = bracketed(each.change, *each.labels, each.old_number and f"was {each.old_number}", each.where)
        said = (
            [] if each.direction == direction else b.labelled(f"Direction ({each.action}): ", each.direction)
        )
        direction = each.direction
        words = [b.QuotedWords(marked_words(each.pieces), edge="")] if each.pieces else []
        yield b.entry(f"{name}   {marks}", *said, *words, *b.labelled("Doubt: ", *each.doubts))
    counts = Counter(each.change for each in notice.passages)
    tally = (f"{counts[x]:,} {x}" for x in (INSERTED, DELETED, AMENDED, UNCHANGED, UNCLEAR) if counts[x])
    closing = [b.Paragraph(f"{counted(len(notice.passages), 'passage')}: {', '.join(tally)}. {LEGEND}")]
    if not all(each.is_placed for each in notice.passages):
        closing.append(b.Paragraph("A ? marks a passage whose clause number is not known for certain."))
    closing += b.labelled("Only cited: ", ", ".join(notice.cited))
    if notice.left_out:
        closing += b.labelled("Left out: ", "; ".join(notice.left_out) + ".")
    yield b.Together(closing)
