"""The outcome of `test` as text, or as rows."""

from collections.abc import Iterator

from ..analysis.checking.examples import ExampleResults
from ..language.diagnostics import counted
from .terminal import table, wrapped

COLUMNS = ("status", "example", "amount", "amendment", "place", "expected", "got")


def example_rows(results: ExampleResults) -> Iterator[list[str]]:
    for each in results.trials:
        yield [
            "holds" if each.holds else "fails",
            each.example,
            each.amount,
            "",
            each.place,
            each.expected,
            each.got,
        ]
    for gap in results.unreached:
        yield ["not reached", "", gap.clause, gap.amendment, gap.place, f"{gap.kind}: {gap.text}", ""]


def example_text(results: ExampleResults) -> Iterator[str]:
    for failure in results.failures:
        yield from wrapped(f"FAILS  {failure.example}: {failure.amount}")
        yield f"  {failure.place}"
        yield f"  expected  {failure.expected}"
        yield "  got       " + failure.got.replace("\n", "\n            ")
        yield ""
    if results.unreached:
        yield "No example reaches:"
        rows = (
            [gap.clause, gap.amendment, f"{gap.kind} `{gap.text}` at {gap.place}"]
            for gap in results.unreached
        )
        yield from table(["clause", "version", "part"], rows, wrap_last=True)
        yield ""
    held = len(results.trials) - len(results.failures)
    yield f"{held:,} of {counted(len(results.trials), 'expectation')} held."
    yield f"The examples reach {results.reached:,} of {results.targets:,} formulas, branches and limbs."
