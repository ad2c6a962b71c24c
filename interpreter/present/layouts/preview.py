"""What one amendment changes."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...analysis.amending.preview import Preview
from ...analysis.compare.diff_result import Diff
from ...analysis.compare.effects import Effect
from ...language.diagnostics import Diagnostic, counted
from ...timeline.model import BASE
from ..document import blocks as b
from ..document.spans import AmountName, ClauseLink, Styled
from ..document.tables import RowTable, TableColumn, TableRow
from ..previews import obstacle_text
from ..probes import probes_text
from ..redlines import dates_text
from ..results import heading
from .diff import brief_changes, gainers, sides

Blocks = list[b.DocumentBlock]
_MOST_ROWS, _MOST_VALUES, _FEW_AMOUNTS = 20, 8, 12


def preview_document(found: Preview) -> b.ResultDocument:
    """As the command gives it: the wording first, and a word under each heading that has nothing."""
    none = [b.Paragraph("None.")]
    effects = _effects(found, is_brief=True) or [b.Paragraph("Give --facts to see who gains and who loses.")]
    untouched = [b.Paragraph("It touches none.")] * (found.protected is not None)
    return b.ResultDocument(
        title=found.amendment + (found.title and f": {found.title}"),
        lead=("A draft, " if found.is_draft else "An amendment, ") + dates_text(found.made, found.commences),
        blocks=[
            b.Section("Redline", [b.Redlines(found.revisions, found.commences)]),
            b.Section("Amounts that it reaches", _affected(found) or none),
            b.Section("Effect", effects),
            b.Section("Scenarios", _scenarios(found)),
            b.Section("Facts that it newly needs", _new_facts(found) or none),
            b.Section("Protected Provisions", _protected(found) or untouched),
            b.Section("Findings", _findings(found) or none),
        ],
    )


def findings_section(found: Preview) -> b.Section:
    return b.Section("Findings", _findings(found))


def effect_section(found: Preview) -> b.Section:
    return b.Section("Effect", [] if found.effects is None else _effects(found, is_brief=False))


def redline_section(found: Preview) -> b.Section:
    return b.Section("Redline", [b.Redlines(found.revisions, found.commences)] if found.revisions else [])


def consequences(found: Preview) -> Blocks:
    summary, table = f"{counted(len(found.affected), 'formula')}, innermost first", _affected(found)
    folded = [b.Folded(summary, table, is_open=len(found.affected) <= _FEW_AMOUNTS)] if table else []
    return [
        b.Section("Scenarios", _scenarios(found)),
        b.Section("Protected provisions", _protected(found)),
        b.Section("Facts that it newly needs", _new_facts(found)),
        b.Section("Amounts that it reaches", folded),
    ]


def instrument_blocks(found: Preview) -> Blocks:
    """For the workbench's page on an amendment."""
    first: Blocks = [b.Warnings(found.warnings), findings_section(found), effect_section(found)]
    return [*first, *consequences(found), redline_section(found)]


def trial_blocks(found: Preview, obstacles: Sequence[Diagnostic]) -> Blocks:
    """For an edit in the workbench. `obstacles` say why its effect cannot be worked out."""
    effect = effect_section(found)
    if obstacles:
        effect = b.Section(
            "Effect", [b.Paragraph("The effect cannot be worked out."), b.Diagnostics(obstacles)]
        )
    elif found.effects is None:
        how = "To see who gains and who loses, start the workbench with ", Styled("code", "--facts"), "."
        effect = b.Section("Effect", [b.Paragraph(how)])
    return [
        findings_section(found),
        b.Warnings(found.warnings),
        effect,
        redline_section(found),
        *consequences(found),
    ]


def _findings(found: Preview) -> Blocks:
    return [b.FindingList(found.findings)] if found.findings else []


def _affected(found: Preview) -> Blocks:
    rows = [
        TableRow(
            [
                ClauseLink(each.clause),
                Styled("code", each.amount),
                each.unit,
                f"uses {', '.join(each.uses)}" if each.how == "downstream" else each.how,
            ]
        )
        for each in found.affected
    ]
    columns = [
        TableColumn("Clause", "key"),
        TableColumn("Amount"),
        TableColumn("Unit"),
        TableColumn("How", "prose"),
    ]
    return [RowTable(columns, rows)] if rows else []


def _effects(found: Preview, *, is_brief: bool) -> Blocks:
    if not found.affected and not found.effects:
        return [b.Paragraph("No change: it alters no formula.")]
    if not found.effects:
        is_money = found.effects is None and any(each.is_money for each in found.affected)
        return [] if is_money else [b.Paragraph("It reaches no amount of money.")]
    worked = [(each, each.diff) for each in found.effects if each.diff and each.diff.rows]
    blocks: Blocks = [b.Terms(sides(found.sides))]
    if not is_brief:
        # Amounts that have a total say most, so they come first.
        worked.sort(key=lambda each: each[1].total is None)
    for effect, diff in worked:
        notes = list(_relations(effect))
        body: Blocks
        if is_brief:
            most = _MOST_ROWS if len(found.effects) > 1 else None
            body = [b.Together([*_brief_rows(diff, effect.amount, most), *notes]), b.SideBySide(diff)]
        else:
            body = [*gainers(diff, None if diff.total else _MOST_VALUES), *notes]
        blocks.append(b.Together([b.Section(AmountName(diff.amount, diff.clause, diff.unit), body)]))
    if len(worked) > 1:
        blocks.append(
            b.Paragraph(Styled("strong", "These are different amounts, and are not to be added together."))
        )
    if empty := [each.amount for each in found.effects if each.diff and not each.diff.rows]:
        blocks.append(b.Paragraph(f"Nothing on either side, in these facts: {', '.join(empty)}."))
    if unworked := [
        f"{heading(x.amount, x.clause)}: {obstacle_text(x)}" for x in found.effects if not x.diff
    ]:
        how = " (--amount NAME gives the whole reason)" * is_brief
        blocks.append(b.ItemList(f"Not worked out{how}:", unworked, "caution"))
    return blocks


def _brief_rows(diff: Diff, amount: str, most: int | None) -> Iterator[b.DocumentBlock]:
    yield brief_changes(diff, most)
    if most is not None and len(diff.rows.changed) > most + 1:
        yield b.Paragraph(f"--amount {amount} lists every row.")


def _relations(effect: Effect) -> Iterator[b.DocumentBlock]:
    for label, names, remark in (
        ("Includes", effect.holds, ""),
        ("Part of", effect.part_of, ", not worked out here, which may limit it"),
        ("Gathers", effect.gathers, ", found on both sides: not all of this is the amendment's doing"),
        ("Overlaps", effect.overlaps, ": some of the same money is in both"),
    ):
        if names:
            yield b.Paragraph(f"{label} {', '.join(names)}{remark}.", "aside")


def _scenarios(found: Preview) -> Blocks:
    blocks: Blocks = [b.Preformatted(list(probes_text(found.probes)))] if found.probes else []
    if found.unprobed:
        choice = "--draft FILE" if found.is_draft else f"--amendment {found.amendment}"
        which = b.Paragraph(f"Not probed, for want of time: {', '.join(found.unprobed)}.")
        how = b.Preformatted([f"For one of them, run: wemrules probe {found.unprobed[0]} {choice}"])
        blocks.append(b.Together([which, how]))
    return blocks


def _new_facts(found: Preview) -> Blocks:
    rows = []
    for name, group in groupby(found.new_facts, lambda need: need.table):
        read = [need for need in group if need.role != "key" and need.clauses]
        for need in read:
            unit = need.unit + (need.default and f" [{need.default}]")
            rows.append(TableRow([Styled("code", f"{name}.{need.column}"), unit, ", ".join(need.clauses)]))
        rows += [] if read else [TableRow([Styled("code", name), "its rows", ""])]
    columns = [TableColumn("Fact", "key"), TableColumn("Unit [default]"), TableColumn("Read by", "prose")]
    return [RowTable(columns, rows)] if rows else []


def _protected(found: Preview) -> Blocks:
    sentences = []
    for certain, verb in ((True, "Touches"), (False, "May touch, as part of the list is lost,")):
        if touched := [each for each in found.protected or () if each.certain == certain]:
            author = "the base rules" if touched[0].list_from == BASE else touched[0].list_from
            clauses, listed_by = ", ".join(each.clause for each in touched), ClauseLink(touched[0].listed_by)
            sentences.append(
                b.Paragraph((f"{verb} {clauses}: protected by ", listed_by, f", as worded by {author}."))
            )
    return [b.Together(sentences)] if sentences else []
