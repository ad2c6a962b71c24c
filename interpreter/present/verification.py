"""What `verify` found, as text."""

import re
from collections.abc import Iterator
from fractions import Fraction

from ..analysis.receipts.verify import Verification
from ..language.diagnostics import counted
from ..language.numbers import OTHER_PLACES, exact_text, rounded_text
from .terminal import table, wrapped

COLUMNS = ("part", "name", "change", "detail")
_HEADLINES = {"diff": "a change of ", "reconcile": "a difference of "}
# Not part of a date or a name.
_NUMBER = re.compile(r"(?<!\S)-?[0-9]+(\.[0-9]+|/[0-9]+)?(?=,|$)")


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
        exact, what = receipt.result["exact"], _HEADLINES.get(receipt.command, "")
        figure = f" ({what}{_readable(exact)})" * bool(exact)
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
        yield from wrapped(f"Not verified: the result of `{asked}` has changed: {_readable(last.detail)}.")
    else:
        yield f"Not verified: `{asked}` could not be repeated:"
        yield from (f"  {line}".rstrip() for line in last.detail.splitlines())
    if (
        any(change.change == "missing" for change in listed)
        and not found.same_result
        and "\n" not in last.detail
    ):
        yield "A receipt's paths start from its own folder. If inputs have moved, use --folder or --facts."


def _readable(text: str) -> str:
    """A receipt keeps a figure exactly, which may be as a fraction."""

    def spelt(found: re.Match[str]) -> str:
        value = Fraction(found[0])
        if "/" not in found[0]:
            return exact_text(value, grouped=True)
        return f"about {rounded_text(value, OTHER_PLACES, grouped=True)}, exactly {found[0]}"

    return _NUMBER.sub(spelt, text)
