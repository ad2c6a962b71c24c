"""What may be said of a comparison, in every format: whether it changes, which way, and for whom."""

from collections.abc import Iterator
from fractions import Fraction

from ..analysis.compare.changes import Change, Changes, compared_scope, summed
from ..analysis.compare.diff_result import Diff, uncovered_days
from ..language.diagnostics import counted, in_words
from ..language.types import Kind
from ..timeline.resolving.payments import outcome, payment_signs
from .figures import figure, key_name

_MOST_NAMED = 4
_HEADINGS = {"gain": "Gains", "loss": "Losses", "rise": "Rises", "fall": "Falls"}


def payment_sign(diff: Diff) -> int:
    """0 unless each row is about whoever is paid or pays, and both sides cover the same days."""
    scope = compared_scope(diff.rows)
    schema = scope.context.schema
    subjects = [each for each in scope.definition.signature[:-1] if each.kind is Kind.ENTITY][:1]
    subjects += [owner.type for each in subjects for owner in schema.owners(each)]
    is_unlike = any(not each.is_left_out for each in uncovered_days(diff))
    if is_unlike or not any(schema.key_of(each) in diff.by for each in subjects):
        return 0
    return payment_signs(scope.context.timeline).get(diff.amount, 0)


def _outcomes(diff: Diff) -> list[tuple[str, Changes]]:
    """The rows that gain and those that lose, or else those that rise and those that fall."""
    sign = payment_sign(diff)
    found = [(outcome(sign, rises=True), diff.rows.gains), (outcome(sign, rises=False), diff.rows.losses)]
    return found[:: sign or 1]


def _shown(diff: Diff, value: Fraction | str | None, *, signed: bool = False) -> str:
    return figure(value, diff.places, signed=signed, unit=diff.unit)


def _named(row: Change) -> str:
    return ", ".join(row.keys) or "(none)"


def tally_text(diff: Diff) -> str:
    noun, sign, parts = key_name(diff.by[0]) if len(diff.by) == 1 else "row", payment_sign(diff), []
    for kind, rows in _outcomes(diff):
        size = _shown(diff, (summed(rows).change or Fraction(0)) * (sign or 1), signed=True)
        parts.append(f"{_HEADINGS[kind]}: {f'{counted(len(rows), noun)}, {size}' if rows else 'none'}.")
    if sign:
        parts.append("A gain is a rise in the amount." if sign > 0 else "They pay it, so a rise is a loss.")
    return " ".join(parts)


def total_moves(diff: Diff) -> str:
    """What the amount does, as in `rises by $5.00`."""
    total, moved = diff.total, diff.rows.changed
    if diff.offsetting:
        rows = diff.offsetting.rows
        return f"keeps its totals, but {counted(len(rows), 'value')} within them change{_most(diff, rows[0])}"
    if total is None or total.change is None:
        return f"changes in {len(moved):,} of its {counted(len(diff.rows), 'value')}{_most(diff, moved[0])}"
    if total.before is None:
        return f"is new, and comes to {_shown(diff, total.change)}"
    if total.after is None:
        return f"is abolished, and came to {_shown(diff, -total.change)}"
    way = "rises" if total.change > 0 else "falls"
    return f"{way} by {_shown(diff, abs(total.change))}" if total.change else "keeps its total"


def _most(diff: Diff, row: Change) -> str:
    whose = f"for {_named(row)} " if row.keys else ""
    return f"; {whose}it goes from {_shown(diff, row.before)} to {_shown(diff, row.after)}"


def who_moves(diff: Diff) -> str:
    """What follows `total_moves`."""
    ways = [(kind, rows) for kind, rows in _outcomes(diff) if rows]
    if not (ways and diff.by and diff.total and diff.total.change is not None):
        return ""
    if len(diff.rows.changed) == 1:
        kind = f"of it a {ways[0][0]} " if payment_sign(diff) else ""
        return f", all {kind}for {_named(diff.rows.changed[0])}"

    def named(rows: Changes) -> str:
        largest = [
            f"{_named(row)} ({_shown(diff, abs(row.change or Fraction(0)))})" for row in rows[:_MOST_NAMED]
        ]
        rest = len(rows) - len(largest)
        return in_words([*largest, f"{rest:,} more"] if rest else largest)

    return "; that is " + ", and ".join(f"a {kind} for {named(rows)}" for kind, rows in ways)


def caveats(diff: Diff) -> Iterator[str]:
    """What its totals would be taken to say, and do not."""
    if diff.offsetting:
        yield f"It {total_moves(diff)}."
    for each in uncovered_days(diff):
        yield f"Only {each.facts} cover {each.days}, so the other side has no figure there, rather than zero."
        if each.is_left_out:
            size = "" if each.total is None else f", which come to {_shown(diff, each.total)} on those facts,"
            yield f"Those days{size} are left out below."
    kept = [each.change or Fraction(0) for each in uncovered_days(diff) if not each.is_left_out]
    if kept and diff.total and diff.total.change is not None:
        apart = sum(kept, Fraction(0))
        yield (
            f"Days that one side lacks make up {_shown(diff, apart, signed=True)} of the change below. "
            f"On the days that both cover, it is {_shown(diff, diff.total.change - apart, signed=True)}."
        )
