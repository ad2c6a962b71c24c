"""Repeats the question in a receipt, and names what has changed since."""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import frozen

from ... import __version__
from ...language.diagnostics import Diagnostic, WemrulesError, refusal, warning
from ...runtime.acknowledgements import advice
from ...runtime.json_values import json_fields
from ...runtime.options import option
from ...timeline.model import BASE, Library
from ...timeline.selection import PathLike, Rules
from ..results.records import records_frame
from .hashes import file_hash, provision_hashes, rule_file_hashes
from .inputs import (
    FILES,
    OPTION_FILES,
    OPTIONS,
    PATH_LISTS,
    facts_at,
    hashed,
    listed,
    named_inputs,
    rules_at_paths,
)
from .receipt import Receipt
from .receipt_reading import RULE_OPTIONS, load_receipt, read_receipt
from .replayable import public_function, result_hashes

if TYPE_CHECKING:
    import polars as pl

RESULT = "result"


@frozen
class Discrepancy:
    """One thing that is not as a receipt records it.

    Attributes:
        part: `rules`, `provision`, `facts`, `result`, `output`, or an input such as `statement`.
        name: The file or the provision.
        change: `changed`, `added`, `missing`, `unreadable` or, for the result, `not repeated`.
        detail: The totals then and now, or the error that stopped the question.
    """

    part: str
    name: str
    change: str
    detail: str = ""


@frozen
class Verification:
    """Whether a receipt still holds.

    Attributes:
        receipt: What was recorded.
        changes: What differs now. Another release of the tool is not a change.
        warnings: Those that the question gives now, and any about the receipt.
        diagnostics: The same warnings as records with codes, and any that are acknowledged.
    """

    receipt: Receipt
    changes: tuple[Discrepancy, ...]
    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def same(self) -> bool:
        """Whether the rules, the facts, the result and any output are all as recorded."""
        return not self.changes

    @property
    def same_result(self) -> bool:
        """Whether the question gave exactly the recorded result, whatever else has changed."""
        return all(change.part != RESULT for change in self.changes)

    def to_frame(self) -> "pl.DataFrame":
        """A row for each change."""
        return records_frame(Discrepancy, self.changes)

    def to_dict(self) -> dict[str, Any]:
        """The same as `verify --format json` gives."""
        verdict = {"command": self.receipt.command, "same": self.same, "same_result": self.same_result}
        return verdict | json_fields(self, ["receipt"])


def verify(
    receipt: Receipt | PathLike | Mapping[str, Any],
    *,
    folder: PathLike | None = None,
    facts: PathLike | None = None,
    revised: PathLike | None = None,
) -> Verification:
    """Asks a receipt's question again, and compares the rules, facts and result. It only reads.

    Args:
        receipt: A file, a `Receipt`, or what its `to_dict()` gave.
        folder: Where its paths start from. By default, the file's own folder, or else the current one.
        facts: Where the facts are now, if they have moved.
        revised: The same for revised facts.

    Raises:
        WemrulesError: The receipt is damaged. An input that is missing or at fault is a change instead.
    """
    if isinstance(receipt, str | os.PathLike):
        receipt = load_receipt(Path(receipt), None if folder is None else Path(folder))
    elif not isinstance(receipt, Receipt):
        receipt = read_receipt(receipt, "this", Path(folder or "."))
    paths = dict(receipt.paths)
    if facts is not None:
        paths["facts"] = Path(facts)
    if revised is not None:
        if "revised" not in paths:
            raise refusal(f"this receipt has no revised facts, so it takes no {option('revised')}")
        paths["revised"] = Path(revised)
    changes, warnings = list(_output_changes(receipt)), list[Diagnostic]()
    if absent := list(_absent(paths)):
        changes += absent
        changes.append(Discrepancy(RESULT, "", "not repeated", "an input is missing"))
    else:
        changes += _repeated(receipt, paths, warnings)
    if receipt.version != __version__:
        message = f"the receipt was made by release {receipt.version}, and this is {__version__}"
        warnings.append(warning(message, code="receipt-from-another-release"))
    return Verification(receipt, tuple(changes), **advice(warnings))


def recorded_rules(receipt: Receipt) -> Rules:
    chosen = {name: value for name, value in receipt.options.items() if name in RULE_OPTIONS}
    return rules_at_paths(receipt.paths, **chosen)


def _absent(paths: Mapping[str, Any]) -> Iterator[Discrepancy]:
    """A device or a pipe counts as absent, since reading one might never end."""
    for name, given in paths.items():
        for path in listed(given):
            if not (os.path.isfile(path) or os.path.isdir(path)):
                yield Discrepancy(
                    "rules" if name in ("rulebook", OPTION_FILES, *PATH_LISTS) else name,
                    os.path.relpath(path),
                    "missing",
                )


def _output_changes(receipt: Receipt) -> Iterator[Discrepancy]:
    for path, digest in receipt.outputs.items():
        try:
            if not os.path.isfile(path):
                yield Discrepancy("output", path.name, "missing")
            elif file_hash(path) != digest:
                yield Discrepancy("output", path.name, "changed")
        except WemrulesError:
            yield Discrepancy("output", path.name, "unreadable")


def _repeated(receipt: Receipt, paths: dict[str, Any], warnings: list[Diagnostic]) -> Iterator[Discrepancy]:
    part, sets = "rules", facts_at(paths)
    try:
        # A reading changes the wording of a provision, where the other options only choose among them.
        library = rules_at_paths(paths, readings=receipt.options.get("readings", ()))._timeline.library
        yield from _rule_changes(receipt, library)
        part = "facts"
        hashes = hashed(named_inputs(sets, paths, library, as_format_1=receipt.format == 1), file_hash)
        of_facts = hashes["facts"]
        if "facts" in sets and paths["facts"].is_file() and len(of_facts) == len(receipt.facts) == 1:
            of_facts = dict(zip(receipt.facts, of_facts.values(), strict=True))  # it may have been renamed
        yield from _compared(part, receipt.facts, of_facts)
        for each in _compared("inputs", receipt.inputs, hashes["inputs"]):
            name, _, file = each.name.partition("/")
            yield Discrepancy(name, file or (paths[name].name if name in paths else ""), each.change)
        part = RESULT
        options = {name: value for name, value in receipt.options.items() if name not in RULE_OPTIONS}
        options |= {name: paths[name] for name in FILES if name in paths}
        if OPTIONS in options:
            files = iter(paths.get(OPTION_FILES, ()))
            options[OPTIONS] = [each or next(files) for each in options[OPTIONS]]
        asked = options | {"facts": None, **sets, "rules": recorded_rules(receipt)}
        result = public_function(receipt.command)(**asked)
        warnings += getattr(result, "diagnostics", ())
        now = result_hashes(receipt.command, result, receipt.format)
        if now != receipt.result and (days := _days_in_format_1(receipt, asked)):
            total = f", and comes to {now['exact']}" if now["exact"] else ""
            span = f"{days['start']} to {days['end']}"
            message = (
                f"the receipt's result is for {span}, the span of the finest tables; "
                f"asked today, the same question takes in other periods too{total}"
            )
            warnings.append(warning(message, code="receipt-for-fewer-days", when=span))
            return
    except WemrulesError as error:
        if part != RESULT:
            yield Discrepancy(part, "", "unreadable")
        yield Discrepancy(RESULT, "", "not repeated", str(error))
        return
    if now != receipt.result:
        was = receipt.result["exact"]
        if was != now["exact"]:
            detail = f"it was {was}, and is now {now['exact']}"
        else:
            detail = f"its rows differ, but it is still {was}" if was else "its rows differ"
        yield Discrepancy(RESULT, "", "changed", detail)


def _days_in_format_1(receipt: Receipt, asked: dict[str, Any]) -> dict[str, str] | None:
    """The default span that such a receipt means, if the question gives its result over those days."""
    if receipt.format != 1 or "amount" not in asked:
        return None
    from ..scope.arguments import Selection
    from ..scope.finest_window import finest_window
    from ..scope.resolve import resolve_scope

    selection = Selection(start=asked.get("start"), end=asked.get("end"), only=asked.get("only"))
    with suppress(WemrulesError):
        scope = resolve_scope(asked["amount"], asked["facts"], asked["rules"], selection, fitted=False)
        if (window := finest_window(scope)) and window != scope.window:
            day_text = scope.context.schema.calendar.day_text
            days = {"start": day_text(window[0]), "end": day_text(window[1] - 1)}
            result = public_function(receipt.command)(**asked | days)
            if result_hashes(receipt.command, result, receipt.format) == receipt.result:
                return days
    return None


def _rule_changes(receipt: Receipt, library: Library) -> Iterator[Discrepancy]:
    def flat(provisions: Mapping[str, Mapping[str, str]]) -> dict[str, str]:
        return {
            f"{clause} in {'the base rules' if amendment == BASE else amendment}": digest
            for amendment, clauses in provisions.items()
            for clause, digest in clauses.items()
        }

    if files := list(_compared("rules", receipt.rules, rule_file_hashes(library))):
        yield from files
        yield from _compared("provision", flat(receipt.provisions), flat(provision_hashes(library)))


def _compared(part: str, then: Mapping[str, str], now: Mapping[str, str]) -> Iterator[Discrepancy]:
    for name in {**then, **now}:
        if then.get(name) != now.get(name):
            yield Discrepancy(
                part, name, "added" if name not in then else "missing" if name not in now else "changed"
            )
