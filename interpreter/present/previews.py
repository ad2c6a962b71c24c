"""A preview of an amendment, as text or rows."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..analysis.amending.preview import Preview
from ..analysis.compare.changes import VALUE_COLUMNS
from ..analysis.compare.effects import Effect
from ..language.diagnostics import capped
from ..timeline.model import ACTIONS, BASE
from .comparison import changes_table, derivations_text, sides_text, titled
from .findings import findings_text
from .probes import probes_text
from .redlines import LEGEND, dates_text, revision_body
from .results import heading
from .terminal import table, wrapped

_MOST_REASONS, _MOST_ROWS = 4, 20


def preview_text(result: Preview) -> Iterator[str]:
    yield from wrapped(result.amendment + (result.title and f": {result.title}"), "", "  ")
    yield ("A draft, " if result.is_draft else "An amendment, ") + dates_text(result.made, result.commences)
    for name, lines in (
        ("Redline", _redline(result)),
        ("Amounts that it reaches", _affected(result)),
        ("Effect", _effects(result)),
        ("Scenarios", _scenarios(result)),
        ("Facts that it newly needs", _new_facts(result)),
        ("Protected Provisions", _protected(result)),
        ("Findings", findings_text(result.findings) if result.findings else ["None."]),
    ):
        body = "\n".join(lines).strip("\n")
        yield from ("", name, "═" * len(name), *body.split("\n")) if body else ()


def _redline(result: Preview) -> Iterator[str]:
    for each in (each for each in result.revisions if each.action != "reprint"):
        owner = "the base wording" if each.against == BASE else f"{each.against}'s wording"
        restated = each.action == "replace" and not each.changes_words
        notes = ["no change" if restated else ACTIONS[each.action], each.against and f"against {owner}"]
        notes += [f"from {each.commences}" * (each.commences != result.commences), each.evidence]
        yield from wrapped(f"{each.clause}   [{', '.join(filter(None, notes))}]", "", "    ")
        yield from () if restated else revision_body(each)
        yield ""
    if reprinted := [each.clause for each in result.revisions if each.action == "reprint"]:
        yield from (*wrapped(", ".join(reprinted), "Reprinted: "), "")
    yield LEGEND if any(each.changes_words for each in result.revisions) else "No change to any wording."


def _affected(result: Preview) -> Iterator[str]:
    rows = [
        [
            each.clause,
            each.amount,
            each.unit,
            f"uses {', '.join(each.uses)}" if each.how == "downstream" else each.how,
        ]
        for each in result.affected
    ]
    yield from table(["clause", "amount", "unit", "how"], rows, wrap_last=True) if rows else ["None."]


def _effects(result: Preview) -> Iterator[str]:
    if not result.effects:
        if not result.affected:
            yield "No change: it alters no formula."
        elif not any(each.is_money for each in result.affected):
            yield "It reaches no amount of money."
        else:
            yield "Give --facts to see who gains and who loses."
        return
    yield from sides_text(result.sides)
    worked = [effect for effect in result.effects if effect.diff and effect.diff.rows]
    most = _MOST_ROWS if len(result.effects) > 1 else None
    for effect in worked:
        assert effect.diff is not None
        yield from ("", titled(effect.diff), *changes_table(effect.diff, most))
        if most is not None and len(effect.diff.rows.changed) > most + 1:
            yield f"--amount {effect.amount} lists every row."
        for label, names, remark in (
            ("Includes", effect.holds, ""),
            ("Part of", effect.part_of, ", not worked out here, which may limit it"),
            ("Gathers", effect.gathers, ", found on both sides: not all of this is the amendment's doing"),
            ("Overlaps", effect.overlaps, ": some of the same money is in both"),
        ):
            yield from wrapped(f"{label} {', '.join(names)}{remark}.") if names else ()
        yield from derivations_text(effect.diff)
    if len(worked) > 1:
        yield from ("", "These are different amounts, and are not to be added together.")
    if empty := [effect.amount for effect in result.effects if effect.diff and not effect.diff.rows]:
        yield from ("", *wrapped(f"Nothing on either side, in these facts: {', '.join(empty)}."))
    unworked = [effect for effect in result.effects if not effect.diff]
    if unworked:
        yield from ("", "Not worked out (--amount NAME gives the whole reason):")
    for effect in unworked:
        yield from wrapped(f"{heading(effect.amount, effect.clause)}: {obstacle_text(effect)}", "  ", "    ")


def _scenarios(result: Preview) -> Iterator[str]:
    yield from probes_text(result.probes) if result.probes else ()
    if result.unprobed:
        choice = "--draft FILE" if result.is_draft else f"--amendment {result.amendment}"
        yield from ("", *wrapped(f"Not probed, for want of time: {', '.join(result.unprobed)}."))
        yield f"For one of them, run: wemrules probe {result.unprobed[0]} {choice}"


def obstacle_text(effect: Effect) -> str:
    """The first reason in brief. Of a list of missing facts, it gives their names."""
    first = effect.obstacles[0]
    names = dict.fromkeys(
        line.partition(", needed by ")[0] for line in first.details if ", needed by " in line
    )
    return first.message + (f" ({', '.join(capped(list(names), _MOST_REASONS))})" if names else "")


def _new_facts(result: Preview) -> Iterator[str]:
    rows = []
    for name, group in groupby(result.new_facts, lambda need: need.table):
        read = [need for need in group if need.role != "key" and need.clauses]
        for need in read:
            unit = need.unit + (need.default and f" [{need.default}]")
            rows.append([f"{name}.{need.column}", unit, ", ".join(need.clauses)])
        rows += [] if read else [[name, "its rows", ""]]
    yield from table(["fact", "unit [default]", "read by"], rows, wrap_last=True) if rows else ["None."]


def _protected(result: Preview) -> Iterator[str]:
    if result.protected == ():
        yield "It touches none."
    for certain, verb in ((True, "Touches"), (False, "May touch, as part of the list is lost,")):
        if found := [each for each in result.protected or () if each.certain == certain]:
            author = "the base rules" if found[0].list_from == BASE else found[0].list_from
            clauses = ", ".join(each.clause for each in found)
            yield from wrapped(f"{verb} {clauses}: protected by {found[0].listed_by}, as worded by {author}.")


def preview_rows(result: Preview) -> tuple[Sequence[str], list[list[str]]]:
    """With facts, the rows of each amount that was worked; without, the amounts that it reaches."""
    if result.effects is None:
        rows = [[a.amount, a.clause, a.unit, a.how, "; ".join(a.uses)] for a in result.affected]
        return ["amount", "clause", "unit", "how", "uses"], rows
    diffs = [effect.diff for effect in result.effects if effect.diff]
    header = [
        *dict.fromkeys(["amount", "clause", *(key for each in diffs for key in each.by)]),
        *VALUE_COLUMNS,
    ]
    records = (
        {"amount": each.amount, "clause": each.clause}
        | dict(zip([*each.by, *VALUE_COLUMNS], each._texts(row), strict=True))
        for each in diffs
        for row in each.rows
    )
    return header, [[record.get(column, "") for column in header] for record in records]


def left_out_of_rows(result: Preview) -> Iterator[str]:
    """What the text says, and a reader of the rows alone must also know."""
    for each in result.effects or ():
        if each.diff is None:
            yield f"{each.amount} is not worked out: {obstacle_text(each)}"
        elif each.diff.rows and (others := dict.fromkeys(each.gathers + each.overlaps)):
            yield f"{each.amount} holds some of the same money as {', '.join(others)}"
    yield from (f"{each.kind}: {each.message}" for each in result.findings)
    for touched in result.protected or ():
        yield f"{touched.clause} {'is' if touched.certain else 'may be'} protected by {touched.listed_by}"
