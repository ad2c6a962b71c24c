"""What one amendment changes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

from ...analysis.amending.preview import Preview, preview_titles
from ...analysis.compare.diff_result import Diff
from ...analysis.compare.effects import Effect
from ...language.diagnostics import Diagnostic, counted
from ...timeline.model import ACTIONS, BASE, is_within
from ..document import blocks as b
from ..document.spans import AmountName, ClauseLink, Styled, titled_code
from ..document.tables import listing
from ..figures import dates_text, heading
from ..previews import obstacle_text
from .diff import brief_changes, gainers, offsets, sides
from .preview_answer import (
    amount_named,
    answer_blocks,
    baseline_sentences,
    effect_sentences,
    is_restated,
    joined,
    possible_moves,
    wholes_in_doubt,
)
from .probes import probe_blocks

Blocks = list[b.DocumentBlock]
_MOST_ROWS, _MOST_VALUES, _FEW_AMOUNTS, _FEW_PROBES = 20, 8, 12, 3


def preview_document(found: Preview, *, full: bool = False) -> b.ResultDocument:
    """As the command gives it. Unless it is `full`, a long list is only counted, and says how to see it."""
    return b.ResultDocument(
        title=found.amendment + (found.title and f": {found.title}"),
        lead=("A draft, " if found.is_draft else "An amendment, ") + dates_text(found.made, found.commences),
        blocks=[
            *answer_blocks(found),
            b.Section("Effect", _effects(found, is_brief=True, full=full) if found.effects else []),
            findings_section(found, full=full),
            b.Section("Redline", _redline(found, full=full)),
            *_reach(
                found,
                lambda blocks, count: blocks if full else [b.Paragraph(f"{count}, which --full shows.")],
            ),
            scenarios_section(found, full=full),
        ],
    )


def scenarios_section(found: Preview, *, full: bool) -> b.Section:
    count = len(found.probes or ())
    if full or count <= _FEW_PROBES:
        return b.Section("Scenarios", _scenarios(found))
    rest = f"--full shows what the solver found for each of {counted(count, 'amount')}."
    if found.unprobed:
        rest += f" It had no time for {joined(found.unprobed)}."
    return b.Section("Scenarios", [b.Paragraph(" ".join([*possible_moves(found), rest]))])


def _reach(found: Preview, abridged: Callable[[Blocks, str], Blocks]) -> Iterator[b.Section]:
    """`abridged` gives what stands for a long list, from the list and its count in words."""
    facts = sum(need.role != "key" and bool(need.clauses) for need in found.new_facts)
    yield declarations_section(found)
    for title, blocks, count, noun in (
        ("Amounts that it reaches", _affected(found), len(found.affected), "formula"),
        ("Facts that it newly needs", _new_facts(found), facts, "fact"),
    ):
        yield b.Section(title, blocks if count <= _FEW_AMOUNTS else abridged(blocks, counted(count, noun)))
    yield b.Section("Protected provisions", _protected(found))


def findings_section(found: Preview, *, full: bool = True) -> b.Section:
    excused = [each for each in (*found.findings, *found.consequences) if each.reason]
    blocks: Blocks = [
        b.FindingList(open_, are_warnings=are_warnings)
        for listed, are_warnings in ((found.findings, False), (found.consequences, True))
        if (open_ := [each for each in listed if not each.reason])
    ]
    if excused and full:
        blocks.append(b.Folded(f"{counted(len(excused), 'finding')} acknowledged", [b.FindingList(excused)]))
    elif excused:
        which = joined([f"{each.code} in {each.clause}" for each in excused])
        blocks.append(b.Paragraph(f"Acknowledged, for reasons that --full gives: {which}."))
    return b.Section("Findings", blocks)


def effect_section(found: Preview) -> b.Section:
    return b.Section("Effect", [] if found.effects is None else _effects(found, is_brief=False))


def redline_section(found: Preview) -> b.Section:
    """A long one is folded, and so is what is restated without change."""
    changed, same = ([r for r in found.revisions if is_restated(r) == kind] for kind in (False, True))
    blocks: Blocks = [b.Redlines(changed, found.commences)] if changed else []
    if len(changed) > _FEW_AMOUNTS:
        blocks = [b.Folded(f"{counted(len(changed), 'change')}, by clause", blocks)]
    if same:
        blocks.append(
            b.Folded(f"{counted(len(same), 'provision')} restated without change", [b.Redlines(same)])
        )
    return b.Section("Redline", blocks)


def _redline(found: Preview, *, full: bool) -> Blocks:
    changed = [each for each in found.revisions if not is_restated(each)]
    if full or len(found.revisions) <= _FEW_AMOUNTS:
        return [b.Redlines(found.revisions, found.commences)]
    lists: dict[str, dict[str, None]] = {}
    for each in found.revisions:
        if is_restated(each) or len(changed) > _FEW_AMOUNTS:
            label = ACTIONS[each.action]
            if is_restated(each):
                is_altered = any(is_within(part.clause, each.clause) for part in changed)
                label = "Changed in part" if is_altered else "Unchanged"
            lists.setdefault(label, {})[each.clause] = None
    listed = b.Terms([(label, ", ".join(clauses)) for label, clauses in lists.items()])
    if len(changed) <= _FEW_AMOUNTS:
        return [b.Redlines(changed, found.commences), listed]
    return [listed, b.Paragraph("--full marks up each of these, and `wemrules history CLAUSE` any one.")]


def declarations_section(found: Preview) -> b.Section:
    rows = [
        (f"{'new' if each.is_new else 'changed'} {each.kind}", Styled("code", each.name), each.detail)
        for each in found.declarations
    ]
    return b.Section("Declarations", [listing(["Change", "Name", "Declared as"], rows)] if rows else [])


def consequences(found: Preview) -> Blocks:
    folded = _reach(found, lambda blocks, count: [b.Folded(count, blocks)])
    return [*folded, b.Section("Scenarios", _scenarios(found))]


def instrument_blocks(found: Preview) -> Blocks:
    """For the workbench's page on an amendment."""
    first: Blocks = [
        *answer_blocks(found),
        b.Warnings(found.warnings),
        effect_section(found),
        findings_section(found),
    ]
    return [*first, *consequences(found), redline_section(found)]


def trial_blocks(found: Preview, obstacles: Sequence[Diagnostic]) -> Blocks:
    """For an edit in the workbench. `obstacles` say why its effect cannot be worked out."""
    effect = effect_section(found)
    if obstacles:
        effect = b.Section(
            "Effect", [b.Paragraph("The effect cannot be worked out."), b.Diagnostics(obstacles)]
        )
    return [
        *b.paragraphs("" if obstacles else " ".join(effect_sentences(found))),
        *b.paragraphs(" ".join(baseline_sentences(found))),
        b.Warnings(found.warnings),
        effect,
        redline_section(found),
        *consequences(found),
    ]


def _listed(found: Preview, amounts: Iterable[str]) -> str:
    return ", ".join(amount_named(found, each) for each in amounts)


def _affected(found: Preview) -> Blocks:
    rows = [
        (
            ClauseLink(each.clause),
            titled_code(each.amount, preview_titles(found).get(each.amount)),
            each.unit,
            f"uses {', '.join(each.uses)}" if each.how == "downstream" else each.how,
        )
        for each in found.affected
    ]
    return [listing(["Clause", "Amount", "Unit", "How"], rows)] if rows else []


def _effects(found: Preview, *, is_brief: bool, full: bool = True) -> Blocks:
    if not found.effects:
        return [b.Paragraph(" ".join(effect_sentences(found)))]
    worked = [
        (each, each.diff) for each in found.effects if each.diff and (each.diff.rows or each.diff.offsetting)
    ]
    blocks: Blocks = [b.Terms(sides(found.sides))]
    still = [each for each in worked if not each[1].is_changed and not any(each[1].derivations)]
    still = still if len(found.effects) > 1 and not (is_brief and full) else []
    worked = [each for each in worked if each not in still]
    if not is_brief:
        # Amounts that have a total say most, so they come first.
        worked.sort(key=lambda each: each[1].total is None)
    for effect, diff in worked:
        notes = [*offsets(diff), *_relations(found, effect)]
        body: Blocks
        if is_brief:
            # A price has a row for each period, where money has one for each owner.
            most = None if len(found.effects) == 1 and (diff.total or full) else _MOST_ROWS
            body = [b.Together([*_brief_rows(diff, effect.amount, most), *notes]), b.SideBySide(diff)]
        else:
            body = [*gainers(diff, None if diff.total else _MOST_VALUES), *notes]
        blocks.append(
            b.Together([b.Section(AmountName(diff.amount, diff.clause, diff.unit, diff.title), body)])
        )
    if len(worked) > 1:
        blocks.append(
            b.Paragraph(Styled("strong", "These are different amounts, and are not to be added together."))
        )
    if still:
        rules = f" from what {joined(found.commences_with)} would give" if found.since_day_before else ""
        names = _listed(found, (each.amount for each, _ in still))
        blocks.append(b.Paragraph(f"Unchanged on these facts{rules}: {names}."))
    if empty := [
        each.amount for each in found.effects if each.diff and not (each.diff.rows or each.diff.offsetting)
    ]:
        blocks.append(
            b.Paragraph(f"Comes to nothing on either side, in these facts: {_listed(found, empty)}.")
        )
    if unworked := [
        f"{heading(amount_named(found, x.amount), x.clause)}: {obstacle_text(x)}"
        for x in found.effects
        if not x.diff
    ]:
        how = " (--amount NAME gives the whole reason)" if is_brief else ""
        listed = b.ItemList(f"Not worked out{how}:", unworked, "caution")
        if len(unworked) <= _FEW_PROBES or (is_brief and full):
            blocks.append(listed)
        elif is_brief:
            names = _listed(found, (each.amount for each in found.effects if not each.diff))
            blocks.append(b.Paragraph(f"Not worked out, for reasons that --full gives: {names}."))
        else:
            blocks.append(b.Folded(f"{counted(len(unworked), 'amount')} could not be worked out", [listed]))
    for diff in (each.diff for each in found.since_day_before if each.diff and each.diff.is_changed):
        name = AmountName(diff.amount, diff.clause, diff.unit, diff.title)
        lead = f"Against the rules of the day before, together with {joined(found.commences_with)}:"
        table = [
            brief_changes(diff, _MOST_ROWS) if is_brief else gainers(diff, _MOST_ROWS)[0],
            *offsets(diff),
        ]
        blocks.append(b.Together([b.Paragraph(lead), b.Section(name, table)]))
    return blocks


def _brief_rows(diff: Diff, amount: str, most: int | None) -> Iterator[b.DocumentBlock]:
    yield brief_changes(diff, most)
    if most is not None and len(diff.rows.changed) > most + 1:
        yield b.Paragraph(f"--amount {amount}{'' if diff.total else ' --full'} lists every row.")


_ONLY_WHAT_COUNTS = " in full, so any change there that this amount caps or leaves out is not shown"


def _relations(found: Preview, effect: Effect) -> Iterator[b.DocumentBlock]:
    unsure = wholes_in_doubt(found, effect)
    sure = [name for name in effect.differs_from if name not in unsure]
    for label, names, remark in (
        ("Includes", effect.holds, ""),
        ("Part of", effect.part_of, ", not worked out here, which may limit it"),
        ("Part of", sure, ", which does not change by just what its parts do"),
        ("Part of", unsure, ", which may not change by just what its parts do"),
        ("These facts are not enough to work out", effect.unworked_parts, _ONLY_WHAT_COUNTS),
        ("Gathers", effect.gathers, ", found on both sides: not all of this is the amendment's doing"),
        ("Overlaps", effect.overlaps, ": some of the same money is in both"),
    ):
        if names:
            yield b.Paragraph(f"{label} {_listed(found, names)}{remark}.", "aside")


def _scenarios(found: Preview) -> Blocks:
    blocks = list(probe_blocks(found.probes, (), preview_titles(found))) if found.probes else []
    if found.unprobed:
        choice = "--draft FILE" if found.is_draft else f"--amendment {found.amendment}"
        which = b.Paragraph(f"Not probed, for want of time: {_listed(found, found.unprobed)}.")
        how = b.Preformatted([f"For one of them, run: wemrules probe {found.unprobed[0]} {choice}"])
        blocks.append(b.Together([which, how]))
    return blocks


def _new_facts(found: Preview) -> Blocks:
    rows = []
    for name, group in groupby(found.new_facts, lambda need: need.table):
        read = [need for need in group if need.role != "key" and need.clauses]
        for need in read:
            unit = need.unit + (need.default and f" [{need.default}]")
            rows.append((Styled("code", f"{name}.{need.column}"), unit, ", ".join(need.clauses)))
        if not read:
            rows.append((Styled("code", name), "its rows", ""))
    return [listing(["Fact", "Unit [default]", "Read by"], rows)] if rows else []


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
