"""A comparison of two versions of the rules, as text."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..analysis.compare.changes import Change
from ..analysis.compare.diff_result import AMENDMENT, Diff
from ..analysis.derivation.divergence import Divergence
from ..analysis.derivation.steps import Step, title
from ..language.diagnostics import counted
from ..language.numbers import rounded_text
from .explanation import step_lines
from .results import heading
from .terminal import table, wrapped


def diff_text(result: Diff) -> Iterator[str]:
    yield titled(result)
    yield from sides_text(result.sides)
    yield ""
    yield from changes_table(result)
    yield from _paragraphs(_tally(result), _order(result))
    yield from derivations_text(result)


def derivations_text(result: Diff) -> Iterator[str]:
    """Each clause where the value parts is opened once. The other partings get a line each."""
    moved = [each for each in result.partings if each.before.exact != each.after.exact] or result.partings
    moved = [each for each in moved if not each.is_masked] or moved
    opened: dict[str, Divergence] = {}
    for parting in [each for each in moved if each.wording_differs] or moved[:1]:
        opened.setdefault(parting.after.clause, parting)
    others = [each for each in result.partings if not any(each is shown for shown in opened.values())]
    return _paragraphs(*map(_parting_text, opened.values()), _other_partings(others), _lone_side(result))


def _paragraphs(*paragraphs: Iterator[str]) -> Iterator[str]:
    for paragraph in paragraphs:
        if lines := list(paragraph):
            yield from ("", *lines)


def titled(result: Diff) -> str:
    return heading(result.amount, result.clause) + (f", in {result.unit}" if result.unit else "")


def sides_text(sides: Sequence[str]) -> Iterator[str]:
    yield from wrapped(sides[0], "  before: ")
    yield from wrapped(sides[1], "  after:  ")


def changes_table(result: Diff, most: int | None = None) -> Iterator[str]:
    """Rows that do not change are folded into one, and so are any changes after the `most` largest."""
    moved, same = result.rows.changed, result.rows.unchanged
    smaller = moved[most:] if most is not None and len(moved) > most + 1 else moved[:0]
    total, count = result.total, len(result.by)

    def labelled(label: str, row: Change) -> list[str]:
        return _cells(result, Change((label, *[""] * (count - 1)), row.before, row.after, row.change))

    rows = [_cells(result, row) for row in moved[: len(moved) - len(smaller)]]
    if smaller:
        was, now = smaller._sums()
        rest = Change((), was, now, now - was) if total else Change((), "", "", None)
        rows.append(labelled(f"{len(smaller):,} more", rest))
    rows += [_cells(result, row) for row in same] if len(same) == 1 else []
    if len(same) > 1:
        rest = Change((), *same._sums(), Fraction(0)) if total else Change((), "", "", None)
        rows.append(labelled(f"{len(same):,} unchanged", rest))
    footer = labelled("total", total) if total and count and len(rows) != 1 else None
    if not rows and not footer:
        yield "No value changes." if AMENDMENT in result.by else "There are no values in this selection."
        return
    _trim_zeros([*rows, *([footer] if footer else [])], count, result.places)
    header = [*result.by, "before", "after", "change", ""]
    yield from table(header, rows, right=range(count, count + 3), footer=footer)


def _cells(result: Diff, row: Change) -> list[str]:
    *keys, before, after, change, _, note = result._texts(row, grouped=True)
    before, after = ("none" if row.before is None else before), ("none" if row.after is None else after)
    return [*keys, before, after, f"+{change}" if row.change and row.change > 0 else change, note]


def _trim_zeros(rows: Sequence[list[str]], first: int, places: int) -> None:
    cells = [(row, column) for row in rows for column in range(first, first + 3) if "." in row[column]]
    if places > 2 and cells:
        spare = min(len(row[column]) - len(row[column].rstrip("0")) for row, column in cells)
        for row, column in cells:
            row[column] = row[column][: len(row[column]) - spare].rstrip(".")


def _tally(result: Diff) -> Iterator[str]:
    if result.total is None or len(result.rows) < 2:
        return
    noun, parts = result.by[0].replace("_", " ") if len(result.by) == 1 else "row", []
    for label, rows in (("Gains", result.rows.gains), ("Losses", result.rows.losses)):
        before, after = rows._sums()
        amount = after - before
        digits = rounded_text(amount, result.places, grouped=True)
        digits = digits.rstrip("0").rstrip(".") if result.places > 2 else digits
        shown = f"{'+' if amount > 0 else ''}{digits} {result.unit}"
        parts.append(f"{label}: {counted(len(rows), noun)}, {shown.strip()}." if rows else f"{label}: none.")
    yield from wrapped(f"{' '.join(parts)} A gain is a rise in the amount.")


def _order(result: Diff) -> Iterator[str]:
    if not result.attribution:
        return
    phrases = [
        f"{verb} {', then '.join(names)}"
        for verb, undone in (("undoing", True), ("applying", False))
        if (names := [step.amendment for step in result.attribution if step.undone == undone])
    ]
    backwards = ", and undone latest first" if any(step.undone for step in result.attribution) else ""
    yield from wrapped(
        f"Attributed by {', then '.join(phrases)}. Amendments are applied one after another in legal order "
        f"(by commencement, then by date made){backwards}. Another order could split it otherwise."
    )
    if len(result.by) > 1 or len(result.rows) > 1:
        yield "Each row's before and after are either side of its own step, so only the changes add up."
    names = [step.amendment for step in result.attribution]
    for name in dict.fromkeys(name for name in names if names.count(name) > 1):
        yield from wrapped(f"{name}'s steps are added together, starting from the before of its first.")
    for step in result.attribution:
        for clause, successor in step.superseded:
            yield from wrapped(
                f"{step.amendment}'s wording of {clause} gets nothing: "
                f"{successor} supersedes it at the instant that it commences."
            )
        if "+" in step.amendment:
            yield from wrapped(f"{step.amendment} are one step, as the rules between them cannot be worked.")


def _parting_text(parting: Divergence) -> Iterator[str]:
    old, new = parting.before, parting.after
    yield from wrapped(f"The derivations part at {_where(old)}:")
    for depth, (was, now) in enumerate((*parting.path, (old, new))):
        yield from wrapped(f"{was.name}: {_values(was, now)}", "  " * depth + ("└ " if depth else "  "))
    if not parting.wording_differs:
        yield from wrapped("The wording differs in terms that are not opened: narrow further, or use --full.")
        return
    for label, step in (("Before", old), ("After", new)):
        yield from ("", f"{label}:", *step_lines(step, "  ", "  ", step.keys.values()))


def _other_partings(partings: Sequence[Divergence]) -> Iterator[str]:
    yield from ["They also part at:"] if partings else ()
    for each in partings:
        remark = ", in a limb that does not bind" if each.is_masked else ""
        yield from wrapped(f"{_where(each.before)}: {_values(each.before, each.after)}{remark}", "  ", "    ")


def _where(step: Step) -> str:
    return step.name if step.kind == "term" else f"{title(step.name, step.keys)}, {step.clause}".rstrip(", ")


def _values(was: Step, now: Step) -> str:
    return f"{was.shown} → {now.shown}" if was.exact != now.exact else f"{was.shown} on both sides"


def _lone_side(result: Diff) -> Iterator[str]:
    before, after = result.derivations
    if (step := before or after) and not (before and after):
        yield from (f"Only {'before' if before else 'after'}:", *step_lines(step, "  ", "  "))
    elif before and not result.partings:
        yield "Both sides derive this value in the same way."
