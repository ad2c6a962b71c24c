"""A report: a result in full, with the rules that it used and its receipt. It says what it leaves out.

The layouts of diffs and previews are imported where they are used, as a report of one amount needs none.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, TypeVar

from attrs import evolve

from ...analysis.audit.ledger import Ledger
from ...analysis.browse.redline import Revision
from ...analysis.browse.references import References
from ...analysis.derivation.steps import Step, flattened, title
from ...analysis.views.report import AmountReport, DiffReport, OptionsReport, PreviewReport, Report
from ...language.diagnostics import counted
from ...language.numbers import respelt
from ...timeline.choices import choices_text
from ...timeline.selection import timeline_of
from ..document import blocks as b
from ..document.spans import Phrase, Span, Styled
from ..document.tables import DataSheet, TableColumn
from ..figures import heading, selection_text, titled
from .account import account_section, acknowledged_section, estimate_blocks
from .amount import amount_breakdown, amount_headlines, values_sheet
from .ledger import FEW_LINES, lines_sheet, lines_table

if TYPE_CHECKING:
    from ...analysis.compare.diff_result import Diff

T = TypeVar("T")
Blocks = list[b.DocumentBlock]
# A step takes about 700 bytes and a line about 300, so these keep a page well under 10 MB.
_MOST_STEPS, _MOST_LINES = 6_000, 500
_MOST_VALUES = 50
_LEFT_OUT = Styled("strong", "Left out of this page:")
_IN_FULL = "which a report written as .xlsx holds in full"


def report_document(report: Report, receipt: b.ReceiptCopy) -> b.ResultDocument:
    revisions: Sequence[Revision] = ()
    note = ""
    if isinstance(report, AmountReport):
        own = _amount(report)
    elif isinstance(report, DiffReport):
        own = _diff(report)
    elif isinstance(report, OptionsReport):
        from .options import options_document

        own, account = options_document(report.options, is_page=True), report.options.account
        own = evolve(own, blocks=[*estimate_blocks(account), *own.blocks, account_section(account)])
    else:
        assert isinstance(report, PreviewReport)
        own, revisions = _preview(report), report.preview.revisions
        note = f" These are the rules with {report.preview.amendment}; the redline shows what they replace."
    blocks = [
        *own.blocks,
        acknowledged_section(report.diagnostics),
        *_rules_used(report, note),
        _assumptions(report, revisions),
        receipt,
    ]
    return evolve(own, rulebook=report.rulebook, terms=[*own.terms, *question_terms(report)], blocks=blocks)


def question_terms(report: Report) -> Iterator[tuple[str, Phrase]]:
    brief = report.brief
    if chosen := choices_text(timeline_of(brief.rules)):
        yield "Rules chosen", (chosen,)
    if brief.facts:
        mark = " ", Styled("mark", "synthetic"), " No name or figure in them is real."
        yield "Facts", (brief.facts_name, *(mark if report.is_synthetic else ()))
    if brief.selection.only:
        yield "Only", (selection_text(brief.selection.only),)
    if brief.days:
        yield "Asked for", (brief.days,)


def _amount(report: AmountReport) -> b.ResultDocument:
    found, lines = report.overview, report.lines
    steps = cache(lambda: _as_many_as_fit(report.derivations(), lambda step: [step]))
    count = lines.line_count if isinstance(lines, Ledger) else 0

    def left_out() -> Blocks:
        parts: list[Span] = []
        if count > _MOST_LINES:
            parts.append(f" {count - _MOST_LINES:,} of the ledger’s {counted(count, 'line')}, {_IN_FULL}")
        if (others := found.value_count - len(steps())) > 0:
            which = (
                f" the derivations of {others:,} of the {counted(found.value_count, 'value')}, any of which "
            )
            parts += [f";{which}" if parts else which, Styled("code", "wemrules explain"), " gives"]
        end = ". The totals count everything." if found.ledger else "."
        return [b.Paragraph((_LEFT_OUT, *parts, end), "note")] if parts else []

    def derivations() -> Blocks:
        how = "Open a value to follow it down to its inputs. A long sum lists its largest terms."
        trees = [b.DerivationTree(step, is_open=not at) for at, step in enumerate(steps())]
        return [b.Section("Derivations", _introduced(how, trees))]

    def working() -> Blocks:
        blocks: Blocks = [] if found.derivation else derivations()
        if isinstance(lines, Ledger) and count:
            summary = (f"The first {_MOST_LINES} of " if count > _MOST_LINES else "") + counted(count, "line")
            folded = b.Folded(summary, [lines_table(lines, _MOST_LINES)], is_open=count <= FEW_LINES)
            blocks.append(b.Section("Ledger", [folded]))
        return blocks

    periods = [period.key for period in timeline_of(report.brief.rules).schema.calendar.periods]
    redlines = report.basis.redlines
    return b.ResultDocument(
        title=heading(found.amount, found.clause, found.title),
        lead=found.summary,
        terms=[("Rules", report.brief.rules_label)],
        blocks=[
            *amount_headlines(found),
            b.Warnings(report.warnings),
            b.Excerpt(left_out),
            b.Excerpt(lambda: derivations() if found.derivation else []),
            *amount_breakdown(found),
            b.Excerpt(working),
            b.InFull(
                lambda: (
                    lines_sheet(lines) if isinstance(lines, Ledger) else values_sheet(found, lines, periods)
                )
            ),
            b.Section("How the wording was amended", [b.Redlines(redlines)] if redlines else []),
        ],
    )


def _diff(report: DiffReport) -> b.ResultDocument:
    from .diff import changes_sheet, diff_breakdown, diff_headlines, redlines_of_diff, sides

    found, main = report.contrast, report.contrast.main
    compared = "on two sets of facts" if main.facts else "under two versions of the rules"
    diffs = cache(lambda: _as_many_as_fit(report.derivations(), lambda each: each.derivations))

    def left_out() -> Blocks:
        others = len(found.moved) - len(diffs())
        text = (
            _LEFT_OUT,
            f" the derivations of {others:,} of the {counted(len(found.moved), 'value')} that change,",
            " any of which ",
            Styled("code", "wemrules diff"),
            f" gives; and the rows that a table says are left out, {_IN_FULL}. The totals count everything.",
        )
        return [b.Paragraph(text, "note")] if others > 0 else []

    def working() -> Blocks:
        values = [b.Folded(_one_value(x), [b.SideBySide(x)], is_open=not at) for at, x in enumerate(diffs())]
        how = "Open a value to see where its two derivations part."
        return [b.Section("The derivations, side by side", _introduced(how, values))]

    return b.ResultDocument(
        title=f"{heading(main.amount, main.clause, main.title)}, {compared}",
        lead=found.summary,
        terms=sides(main.sides, main.facts),
        blocks=[
            *estimate_blocks(main.account),
            *diff_headlines(found),
            b.Excerpt(left_out),
            *diff_breakdown(found, _MOST_VALUES),
            b.Excerpt(working),
            b.InFull(lambda: changes_sheet([report.lines()])),
            redlines_of_diff(found),
            account_section(main.original_account, "Account of the original facts"),
            account_section(main.account),
        ],
    )


def _preview(report: PreviewReport) -> b.ResultDocument:
    from .diff import changes_sheet
    from .preview import consequences, effect_section, findings_section, redline_section
    from .preview_answer import answer_blocks

    found = report.preview
    diffs = [effect.diff for effect in found.effects or () if effect.diff]

    def working() -> Blocks:
        return [
            b.Section(f"{titled(each.amount, each.title)}, side by side", [b.SideBySide(each)])
            for each in _as_many_as_fit(report.derivations(), lambda each: each.derivations)
        ]

    return b.ResultDocument(
        title=f"What {found.amendment} changes",
        lead=found.title,
        terms=[
            ("Made", found.made or "Not yet: it is a draft"),
            ("Commences", found.commences or "No date is set"),
        ],
        blocks=[
            *estimate_blocks(found.account),
            *answer_blocks(found),
            b.Warnings(report.warnings),
            effect_section(found),
            findings_section(found),
            b.Excerpt(working),
            b.InFull(lambda: changes_sheet(diffs, names_amounts=True)),
            redline_section(found),
            *consequences(found),
            account_section(found.account),
        ],
    )


def _one_value(diff: "Diff") -> Phrase:
    step = next(each for each in diff.derivations if each)
    before, after = (Styled("strong", respelt(each.shown) if each else "none") for each in diff.derivations)
    name = Styled("code", title(step.name, step.keys))
    return diff.title and f"{diff.title} ", name, " ", before, " → ", after


def _introduced(how: str, blocks: Sequence[b.DocumentBlock]) -> Blocks:
    return [b.Paragraph(f"{how} Only what is open is printed.", "aside"), *blocks] if blocks else []


def _as_many_as_fit(derivations: Iterable[T], roots: Callable[[T], Sequence[Step | None]]) -> list[T]:
    kept, room = [], _MOST_STEPS
    for each in derivations:
        room -= sum(1 for _ in flattened([step for step in roots(each) if step]))
        if room < 0:
            break
        kept.append(each)
    return kept


def _rules_used(report: Report, note: str) -> Blocks:
    wordings = b.Wordings(report.basis.wordings, References(report.brief.rules))
    if not wordings.wordings:
        return [wordings]
    which = f"Every wording that could be read in these periods, whether or not the facts led to it.{note}"
    defaults: list[Span] = []
    for need in report.basis.defaults:
        defaults += [
            ", " if defaults else " ",
            Styled("code", f"{need.table}.{need.column}"),
            f" ({need.default})",
        ]
    exceptions = [
        b.Paragraph(("A missing fact is an error, except that these have defaults:", *defaults, "."))
    ]
    before, after = (
        b.Excerpt(lambda: [b.Paragraph(which, "aside")]),
        b.Excerpt(lambda: exceptions if defaults else []),
    )
    return [b.Section("Rules used", [before, wordings, after])]


def _assumptions(report: Report, revisions: Sequence[Revision]) -> b.InFull:
    rows = [("warning", "", "", text) for text in report.warnings]
    assumed = [(w.evidence, w.clause, w.amendment, w.assumes) for w in report.basis.wordings]
    assumed += [(r.evidence, r.clause, r.amendment, r.assumes) for r in revisions]
    rows += [row for row in dict.fromkeys(assumed) if row[-1]]
    for name, clause in report.basis.supplied:
        rows.append(
            ("supplied", name, "", f"The facts give it, as it is defined outside this rulebook: {clause}.")
        )
    for need in report.basis.defaults:
        meaning = f"Where it is blank or absent, it is {need.default}."
        rows.append(("default", f"{need.table}.{need.column}", "", meaning))
    columns = [*map(TableColumn, ("Kind", "Of", "Amendment")), TableColumn("What is assumed", "prose")]
    return b.InFull(lambda: DataSheet("Assumptions", columns, lambda: rows, is_appendix=True))
