"""What `verify` found, as text."""

from collections.abc import Iterator

from ..analysis.receipts.verify import Verification
from ..language.diagnostics import counted
from .terminal import table, wrapped

COLUMNS = ("part", "name", "change", "detail")


def verification_rows(found: Verification) -> list[list[str]]:
    return [[getattr(change, column) for column in COLUMNS] for change in found.changes]


def verification_text(found: Verification) -> Iterator[str]:
    receipt = found.receipt
    asked = " ".join(
        [
            receipt.command.partition("_")[0],
            *([receipt.options["amount"]] if "amount" in receipt.options else []),
        ]
    )
    if found.same:
        inputs = [counted(len(receipt.rules), "rule file"), counted(len(receipt.facts), "facts file")]
        revised = [name for name in receipt.inputs if name.startswith("revised/")]
        inputs += [counted(len(revised), "revised file")] * bool(revised)
        inputs += [name.partition("/")[2] or f"the {name}" for name in receipt.inputs if name not in revised]
        inputs += [path.name for path in receipt.outputs]
        figure = f" ({receipt.result['exact']})" * bool(receipt.result["exact"])
        yield from wrapped(
            f"Verified: `{asked}` was repeated. {', '.join(inputs)} and the result{figure} are the same."
        )
        return
    *inputs_changed, last = found.changes
    if listed := found.changes if found.same_result else inputs_changed:
        yield from table(["part", "name", "change"], ([c.part, c.name, c.change] for c in listed))
        yield ""
    if all(change.part == "output" for change in found.changes):
        what = "has changed since it was written" if last.change == "changed" else f"is {last.change}"
        yield from wrapped(f"Not verified: {last.name} {what}, though `{asked}` gives the same result.")
    elif found.same_result:
        yield from wrapped(f"Not verified: the inputs have changed, though `{asked}` gives the same result.")
    elif last.change == "changed":
        yield from wrapped(f"Not verified: the result of `{asked}` has changed: {last.detail}.")
    else:
        yield f"Not verified: `{asked}` could not be repeated:"
        yield from (f"  {line}".rstrip() for line in last.detail.splitlines())
    if (
        any(change.change == "missing" for change in listed)
        and not found.same_result
        and "\n" not in last.detail
    ):
        yield "A receipt's paths start from its own folder. If inputs have moved, use --folder or --facts."
