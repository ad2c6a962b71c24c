"""What `check` finds in the rules, `facts` in the files, `test` in examples, and `verify` in a receipt."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ...language.diagnostics import counted
from ...language.numbers import OTHER_PLACES, exact_text, rounded_text
from ...timeline.findings import Finding
from ..document import blocks as b
from ..document.tables import listing
from ..findings import is_about_amending

if TYPE_CHECKING:
    from ...analysis.browse.survey import FactsSurvey, TableRead
    from ...analysis.checking.check import Soundness
    from ...analysis.checking.examples import ExampleResults
    from ...analysis.receipts.verify import Verification

_HEADLINES = {"diff": "a change of ", "reconcile": "the whole statement less our total, "}
# Not part of a date or a name.
_NUMBER = re.compile(r"(?<!\S)-?[0-9]+(\.[0-9]+|/[0-9]+)?(?=,|$)")
VERIFICATION_COLUMNS = ("part", "name", "change", "detail")
EXAMPLE_COLUMNS = ("status", "example", "amount", "amendment", "place", "expected", "got")
SURVEY_COLUMNS = (
    *("table", "source", "rows", "first", "last"),
    *("columns", "defaulted", "unread_headings", "unreadable", "remarks"),
)


def soundness_blocks(result: "Soundness") -> Iterator[b.DocumentBlock]:
    """With drafts, it speaks of what involves them, and counts the rest."""
    findings, warnings = (
        [each for each in found if not result.drafts or set(result.drafts) & set(each.amendments)]
        for found in (result.findings, result.warnings)
    )
    checked = f"Checked {counted(result.formulas, 'formula')} in {counted(result.rulebooks, 'rulebook')}"
    if result.drafts:
        yield b.Paragraph(f"{' and '.join(result.drafts)}: {_verdict(findings, warnings)}.")
        others = [each for each in result.findings if each not in findings]
        other_warnings = [each for each in result.warnings if each not in warnings]
        which = "this draft" if len(result.drafts) == 1 else "these drafts"
        see = " To see those, run `wemrules check` with no draft." if others or other_warnings else ""
        closing = [f"{checked}. Apart from {which}: {_verdict(others, other_warnings)}.{see}"]
    else:
        if findings or warnings:
            yield b.Paragraph(f"The rules have {_verdict(findings, warnings)}.")
        closing = [f"{checked}: {_verdict(findings, [])}."]
    if result.hazards is None:
        closing.append("Branches and divisions were not probed, as the z3 solver is turned off or absent.")
    if result.unprobed:
        closing.append(f"The solver gave up on the branches or divisions of {', '.join(result.unprobed)}.")
    yield b.FindingList(findings)
    yield b.FindingList(warnings, are_warnings=True)
    yield b.Together(b.paragraphs(*closing))
    # A formula that uses what is absent cannot be run, so excusing it is seldom the answer.
    excusable = (each for each in findings + warnings if is_about_amending(each) and not each.acknowledged_by)
    if example := next(excusable, None):
        lines = [
            "  acknowledges:",
            f"    - finding: {example.kind}",
            f"      clause: {example.clause}",
            "      reason: ...",
        ]
        yield b.entry("If one is meant, say why in an amendment that it involves:", b.Preformatted(lines))


def _verdict(findings: Sequence[Finding], warnings: Sequence[Finding]) -> str:
    failing, doubtful = (sum(not each.acknowledged_by for each in found) for found in (findings, warnings))
    excused = len(findings) + len(warnings) - failing - doubtful
    parts = [f"{counted(failing, 'finding')} to resolve" if failing else "nothing to resolve"]
    if doubtful:
        parts.append(f"{counted(doubtful, 'warning')} to consider")
    if excused:
        parts.append(f"{excused:,} acknowledged")
    return ", and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def survey_blocks(found: "FactsSurvey") -> Iterator[b.DocumentBlock]:
    rows = sum(each.rows for each in found.tables)
    yield b.Paragraph(f"Read {counted(len(found.tables), 'table')}, with {counted(rows, 'row')}.")
    for each in found.tables:
        yield b.ItemList(_heading(each), list(_notes(each)))
    if found.unread_files:
        yield b.ItemList("Files and sheets that are not read", found.unread_files)
    if found.absent_tables:
        yield b.ItemList("Optional tables that are absent, and would count as empty", found.absent_tables)
    lines = []
    for table, figures in found.control_totals.items():
        lines += [f"{table}:", "  control_totals:", *(f"    {name}: {x}" for name, x in figures.items())]
    if lines:
        yield b.Paragraph("Control totals. Check them against the source, then paste them into sources.yaml:")
        yield b.Preformatted(lines)


def _heading(table: "TableRead") -> str:
    span = " to ".join(dict.fromkeys((table.first, table.last)))
    return f"{table.table}: {counted(table.rows, 'row')} from {table.source}" + (span and f", {span}")


def _notes(table: "TableRead") -> Iterator[str]:
    for label, entries in (
        ("read", table.columns),
        ("not read", table.unread_headings),
        ("absent, so by default", table.defaulted),
    ):
        if entries:
            yield f"{label}: {', '.join(entries)}"
    yield from (f"left out: {each}" for each in table.unreadable)
    yield from table.remarks


def example_blocks(results: "ExampleResults") -> Iterator[b.DocumentBlock]:
    for each in results.failures:
        got = each.got.replace("\n", "\n            ")
        details = b.Preformatted([f"  {each.place}", f"  expected  {each.expected}", f"  got       {got}"])
        yield b.entry(f"FAILS  {each.example}: {each.amount}", details)
    if results.unreached:
        rows = ([x.clause, x.amendment, f"{x.kind} `{x.text}` at {x.place}"] for x in results.unreached)
        yield b.entry("No example reaches:", listing(["Clause", "Version", "Part"], rows))
    held = len(results.trials) - len(results.failures)
    yield b.Together(
        b.paragraphs(
            f"{held:,} of {counted(len(results.trials), 'expectation')} held.",
            f"The examples reach {results.reached:,} of {results.targets:,} formulas, branches and limbs.",
        )
    )


def example_rows(results: "ExampleResults") -> Iterator[list[str]]:
    for each in results.trials:
        status = "holds" if each.holds else "fails"
        yield [status, each.example, each.amount, "", each.place, each.expected, each.got]
    for gap in results.unreached:
        yield ["not reached", "", gap.clause, gap.amendment, gap.place, f"{gap.kind}: {gap.text}", ""]


def verification_blocks(found: "Verification") -> Iterator[b.DocumentBlock]:
    receipt = found.receipt
    asked = f"{receipt.command.partition('_')[0]} {receipt.options.get('amount', '')}".strip()
    if found.same:
        inputs = [counted(len(receipt.rules), "rule file"), counted(len(receipt.facts), "facts file")]
        if revised := [name for name in receipt.inputs if name.startswith("revised/")]:
            inputs.append(counted(len(revised), "revised file"))
        inputs += [name.partition("/")[2] or f"the {name}" for name in receipt.inputs if name not in revised]
        inputs += [path.name for path in receipt.outputs]
        exact = receipt.result["exact"]
        figure = f" ({_HEADLINES.get(receipt.command, '')}{_readable(exact)})" if exact else ""
        yield b.Paragraph(
            f"Verified: `{asked}` was repeated. {', '.join(inputs)} and the result{figure} are the same."
        )
        return
    *inputs_changed, last = found.changes
    if listed := found.changes if found.same_result else inputs_changed:
        yield listing(["Part", "Name", "Change"], ([each.part, each.name, each.change] for each in listed))
    lines = []
    if all(change.part == "output" for change in found.changes):
        what = "has changed since it was written" if last.change == "changed" else f"is {last.change}"
        why = f"{last.name} {what}, though `{asked}` gives the same result."
    elif found.same_result:
        why = f"the inputs have changed, though `{asked}` gives the same result."
    elif last.change == "changed":
        why = f"the result of `{asked}` has changed: {_readable(last.detail)}."
    else:
        why = f"`{asked}` could not be repeated:"
        lines = [f"  {line}".rstrip() for line in last.detail.splitlines()]
    is_missing = any(change.change == "missing" for change in listed)
    if is_missing and not found.same_result and "\n" not in last.detail:
        lines.append(
            "A receipt's paths start from its own folder. If inputs have moved, use --folder or --facts."
        )
    yield b.Together([b.Paragraph(f"Not verified: {why}"), b.Preformatted(lines)])


def _readable(text: str) -> str:
    """A receipt keeps a figure exactly, which may be as a fraction."""

    def spelt(found: re.Match[str]) -> str:
        value = Fraction(found[0])
        if "/" not in found[0]:
            return exact_text(value, grouped=True)
        return f"about {rounded_text(value, OTHER_PLACES, grouped=True)}, exactly {found[0]}"

    return _NUMBER.sub(spelt, text)
