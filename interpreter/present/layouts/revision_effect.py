"""What one revised input moved, or one revised cell."""

from collections.abc import Iterator

from ...analysis.views.revision_effect import RevisionEffect
from ...language.diagnostics import counted
from ..document import blocks as b
from ..figures import figure
from .account import account_section
from .diff import gainers, sides
from .revisions import cell_blocks, cells_table

_MOST_LISTED = 200


def effect_blocks(found: RevisionEffect) -> Iterator[b.DocumentBlock]:
    diff = found.moved
    yield b.Paragraph(_answer(found))
    ends = [text for _, text in sides(diff.sides, diff.facts)]
    yield from (b.Terms([("Original", ends[0]), ("Revised", ends[1])]), b.Warnings(diff.warnings))
    if found.cell:
        yield b.Section("The revision", list(cell_blocks([found.cell])))
    if diff.rows:
        meaning = (
            "Before is on the revised facts with only this revision undone, and after is with it made."
            if found.cell
            else "Before and after are either side of this step, with the steps above it already made."
        )
        onward = "Follow a value to see its derivation on each set of facts, with all of its revisions."
        table = gainers(diff, _MOST_LISTED)[0]
        yield b.Section("Values that it moved", [b.Paragraph(f"{meaning} {onward}", "aside"), table])
    if not found.cell:
        yield b.Section("Revised cells", cells_table(found.cells.values(), _MOST_LISTED))
    yield account_section(diff.original_account, "Account of the original facts")
    yield account_section(diff.account, "Account of the revised facts")


def _answer(found: RevisionEffect) -> str:
    diff, what = found.moved, "This revision" if found.cell else "This step"
    if not diff.rows:
        return f"{what} moved no value{', once the others are made' if found.cell else ''}."
    size = diff.total and figure(diff.total.change, diff.places, signed=True, unit=diff.unit)
    return f"{what} moved {counted(len(diff.rows), 'value')}{f', by {size} in all' if size else ''}."
