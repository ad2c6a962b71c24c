"""Options side by side."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from ...analysis.amending.options import VARIED, OptionsPreview, PreviewedOption
from ...analysis.compare.changes import Change
from ...analysis.compare.diff_result import Diff
from ...language.diagnostics import counted
from ..document import blocks as b
from ..document.spans import AmountName, ExactValue, Phrase
from ..document.tables import DataSheet, RowBar, RowTable, TableColumn, TableRow
from ..figures import key_name, sentence
from ..previews import obstacle_text
from .diff import changes_sheet
from .preview import declarations_section, findings_section, redline_section
from .preview_answer import (
    amount_named,
    attention_block,
    baseline_sentences,
    basis_text,
    changed_wordings,
    joined,
    movements,
    needs_attention,
    what_changes,
)

Blocks = list[b.DocumentBlock]
Keys = tuple[str, ...]
_MOST_ROWS, _MOST_CHARTED, _MOST_ACROSS = 40, 12, 6


def options_document(found: OptionsPreview, *, is_page: bool = False, full: bool = False) -> b.ResultDocument:
    """A page has charts, and folds away the detail that the command gives only in `full`."""
    first, labels = found.options[0].preview, [each.label for each in found.options]
    moved = [
        name for name in found.amounts if any((d := o.diff(name)) and d.is_changed for o in found.options)
    ]
    is_one_draft = len({(each.preview.amendment, each.preview.title) for each in found.options}) == 1
    blocks: Blocks = [*_answer(found), attention_block(list(_attention(found)), found.warnings)]
    if is_page:
        blocks.append(b.Warnings(found.warnings))
    blocks.append(b.Section("Effect", [_amount(found, name, has_chart=is_page) for name in moved]))
    blocks.append(b.Section("Not worked out", list(_unworked(found)) if is_page or full else []))
    if found.amounts:
        blocks.append(b.InFull(lambda: _sheet(found)))
    details = [
        b.Folded(each.label, [findings_section(own), redline_section(own), declarations_section(own)])
        for each in found.options
        for own in [each.preview]
    ]
    blocks.append(b.Section("Each option in detail", details if is_page or full else []))
    if not is_page and not full:
        blocks.append(b.Paragraph("--full adds the redline and the findings of each option.", "aside"))
    return b.ResultDocument(
        title=f"{counted(len(labels), 'option')} side by side",
        lead=first.title if is_one_draft else "",
        terms=[("Baseline", found.baseline)],
        blocks=blocks,
    )


def _answer(found: OptionsPreview) -> Iterator[b.DocumentBlock]:
    # Where one value is the present one, that option alone changes no wording.
    if found.options[0].preview.amendment == VARIED:
        clauses = joined([each.clause for each in found.options[0].preview.revisions])
        yield b.Paragraph(f"Each option changes a figure in {clauses}, and nothing else.")
    else:
        changing = [each for each in found.options if changed_wordings(each.preview)] or found.options
        yield from b.paragraphs(*dict.fromkeys(what_changes(each.preview) for each in changing))
    first = found.options[0].preview
    if first.effects is None:
        yield b.Paragraph("The effect of each cannot be said without facts.")
        return
    worked = (diff for name in found.amounts for each in found.options if (diff := each.diff(name)))
    basis = next((basis_text(first, diff) for diff in worked), "On these facts")
    yield b.ItemList(f"{basis}:", [f"{each.label}: {' '.join(_sentences(each))}" for each in found.options])


def _sentences(option: PreviewedOption) -> Iterator[str]:
    if option.alone:
        yield "Amendments that commence after it alter its effect. Against the rules that it finds:"
        yield from movements(option.alone, option.alone.effects or ())
        yield from baseline_sentences(option.alone)
        yield "Against the baseline, which has those amendments:"
    yield from movements(option.preview, option.preview.effects or ())
    yield from baseline_sentences(option.preview)


def _attention(found: OptionsPreview) -> Iterator[str]:
    points = {each.label: list(needs_attention(each.preview)) for each in found.options}
    for point in dict.fromkeys(point for own in points.values() for point in own):
        labels = [label for label, own in points.items() if point in own]
        yield point if len(labels) == len(points) else f"under {joined(labels)}, {point}"


def _unworked(found: OptionsPreview) -> Iterator[b.DocumentBlock]:
    reasons: dict[str, list[str]] = {}
    for each in found.options:
        for effect in (e for e in each.preview.effects or () if e.diff is None):
            reasons.setdefault(
                f"{amount_named(each.preview, effect.amount)}: {obstacle_text(effect)}", []
            ).append(each.label)
    for reason, labels in reasons.items():
        yield b.Paragraph(
            reason if len(labels) == len(found.options) else f"{reason} (under {joined(labels)})"
        )


def _amount(found: OptionsPreview, name: str, *, has_chart: bool) -> b.Section:
    diffs = [each.diff(name) for each in found.options]
    if is_within_totals := not any(each and each.rows.changed for each in diffs):
        diffs = [each and each.offsetting for each in diffs]
    model = next(each for each in diffs if each)
    changes = [{} if diff is None else {row.keys: row for row in diff.rows.changed} for diff in diffs]
    rows = {keys: row for own in changes for keys, row in own.items()}
    order = sorted(
        rows, key=lambda keys: -max(abs(own[keys].change or Fraction(0)) for own in changes if keys in own)
    )

    def cell(each: PreviewedOption, row: Change | None) -> Phrase:
        if any(e.amount == name and e.diff is None for e in each.preview.effects or ()):
            return "not worked out"
        if each.alone and not (row and row.changed):
            return "overtaken"
        if row is not None and row.change is None:
            return ("to ", ExactValue(row.after, model.places))
        return ExactValue(row.change if row else Fraction(0), model.places, signed=True)

    grid = {
        keys: [cell(o, own.get(keys)) for o, own in zip(found.options, changes, strict=True)]
        for keys in order
    }
    totals = [cell(o, diff.total if diff else None) for o, diff in zip(found.options, diffs, strict=True)]
    labels = [each.label for each in found.options]
    blocks: Blocks = []
    for first in range(0, len(labels), _MOST_ACROSS):
        part = slice(first, first + _MOST_ACROSS)
        body = [
            TableRow([*keys, ExactValue(rows[keys].before, model.places), *grid[keys][part]]) for keys in grid
        ]
        total = None
        if model.total and model.by and not is_within_totals:
            lead = ["Total", *[""] * (len(model.by) - 1)]
            total = TableRow([*lead, ExactValue(model.total.before, model.places), *totals[part]])
        blocks.append(RowTable(_columns(model, labels[part]), body, total, partial(_rest, body), _MOST_ROWS))
    notes = [f"Each option's column is its change from the baseline{model.unit and f', in {model.unit}'}."]
    if same := len({row.keys for diff in diffs if diff for row in diff.rows.unchanged} - set(rows)):
        notes.append(f"Left out: {counted(same, 'row')} that every option leaves the same.")
    blocks.append(b.Paragraph(" ".join(notes), "aside"))
    if has_chart and model.total:
        blocks.append(b.Excerpt(lambda: _chart(model, labels, order, grid)))
    return b.Section(AmountName(name, model.clause, model.unit, model.title), blocks)


def _rest(rows: Sequence[TableRow], shown: int) -> TableRow | None:
    others = rows[shown:]
    return TableRow([f"{len(others):,} more, left out", *[""] * (len(rows[0].cells) - 1)]) if others else None


def _columns(model: Diff, labels: Sequence[str]) -> list[TableColumn]:
    return [
        *(TableColumn(sentence(key_name(key)), "key") for key in model.by),
        *(
            TableColumn(label, "figure" if model.rows.is_number else "word", places=model.places, short=short)
            for label, short in [("Baseline", "baseline"), *zip(labels, labels, strict=True)]
        ),
    ]


def _chart(
    model: Diff, labels: Sequence[str], order: Sequence[Keys], grid: dict[Keys, list[Phrase]]
) -> Blocks:
    """A group of bars for each row, one for each option, all on one scale."""
    rows = []
    for keys in order[:_MOST_CHARTED]:
        for label, cell in zip(labels, grid[keys], strict=True):
            size = cell.value if isinstance(cell, ExactValue) and isinstance(cell.value, Fraction) else None
            bar = None if size is None else RowBar(Fraction(0), size, "change")
            rows.append(TableRow([label, cell], bar, group=", ".join(keys) or "Total"))
    columns = [
        TableColumn("Option", "key"),
        TableColumn("Change", "figure", model.unit, model.places, is_main=True),
    ]
    note = (
        [b.Paragraph(f"The {_MOST_CHARTED} largest are drawn.", "aside")]
        if len(order) > _MOST_CHARTED
        else []
    )
    return [b.Together([b.Section("The change under each option", [RowTable(columns, rows), *note])])]


def _sheet(found: OptionsPreview) -> DataSheet:
    pairs = [(each.label, e.diff) for each in found.options for e in each.preview.effects or () if e.diff]
    return changes_sheet([diff for _, diff in pairs], names_amounts=True, options=[name for name, _ in pairs])
