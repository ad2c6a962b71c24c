"""Writes a page or a workbook. It needs both an answer and its layout, so it stands above the two."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from .analysis.receipts.hashes import file_hash
from .analysis.receipts.inputs import input_files
from .analysis.receipts.receipt import Receipt, choice_of, facts_path, plain_argument
from .analysis.scope.arguments import FactsLike, Keys, Only, Selection
from .analysis.views import report as reports
from .language.diagnostics import Diagnostic, refusal
from .present.reports import require_format, write_report
from .runtime.acknowledgements import advice
from .runtime.atomic_write import whole_file
from .runtime.options import either, option, options
from .timeline.selection import PathLike, Rules, When, timeline_of


@frozen(kw_only=True)
class WrittenReport:
    """A report that has been written.

    Attributes:
        path: The page or workbook.
        receipt: The receipt that it holds, which `verify` takes.
        warnings: What a reader of its numbers should know. The report shows them too.
        diagnostics: The same warnings as records with codes, and any that are acknowledged.
    """

    path: Path
    receipt: Receipt
    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...] = ()


def report(
    amount: str | None = None,
    facts: FactsLike | None = None,
    *,
    out: PathLike,
    before: When | None = None,
    after: When | None = None,
    preview: PathLike | Sequence[PathLike] | None = None,
    from_commencement: bool = False,
    rules: Rules | None = None,
    by: Keys | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
    revised: FactsLike | None = None,
    vary: Mapping[str, Sequence[str | int | Decimal]] | None = None,
) -> WrittenReport:
    """Writes a page or a workbook to send to someone: of an amount, a diff of it, or an amendment.

    It holds its own receipt, so the facts and any drafts must be in files.

    Args:
        out: An .html page, an .xlsx workbook or, with `preview` or `vary`, a .docx for Word. It is never
            written over one of its inputs.
        before: Report a diff, from the rules in force then.
        after: Report a diff, to the rules in force then.
        preview: Report what this amendment changes: its id, or a draft's file. `amount` and `facts` are
            then optional. Several are set side by side, as `preview_options` does.
        vary: Values to set side by side, as `preview_options` takes them.
        from_commencement: With `preview`, count it only once it commences.
        by: Add the ledger's lines, or the changes, up by these keys.
        revised: Report a diff, from `facts` to these.

    The other arguments are those of `run`.
    """
    rules = rules or Rules()
    previews = [] if preview is None else preview if isinstance(preview, list | tuple) else [preview]
    if not all(isinstance(each, str | Path) for each in previews):
        raise refusal("a report needs each draft to be in a file", hint="save it, and give its path")
    given = {"before": before, "after": after, "preview": previews, "vary": vary or {}, "by": by}
    calendar = timeline_of(rules).schema.calendar
    return make_report(
        amount,
        None if facts is None else str(facts_path(facts)),
        out=out,
        revised=None if revised is None else str(facts_path(revised)),
        from_commencement=from_commencement,
        rules=rules,
        choice=choice_of(rules),
        selection=Selection(**plain_argument({"start": start, "end": end, "only": only or {}}, calendar)),
        **plain_argument(given, calendar),
    )


def make_report(
    amount: str | None,
    facts: str | None,
    *,
    out: PathLike,
    before: str | None,
    after: str | None,
    preview: Sequence[str],
    vary: Mapping[str, Sequence[str]],
    from_commencement: bool,
    rules: Rules,
    choice: Mapping[str, Any],
    by: Keys | None,
    selection: Selection,
    receipt: PathLike | None = None,
    revised: str | None = None,
) -> WrittenReport:
    """`choice` holds the arguments that made `rules`. `receipt` is a file for a copy of the receipt."""
    require_format(out, is_preview=bool(preview or vary))
    target = Path(out).resolve()
    if receipt is not None and target == Path(receipt).resolve():
        raise refusal(f"{options('out', 'receipt')} both name {out}", hint="give each a file of its own")
    if not target.parent.is_dir():
        raise refusal(f"cannot write {out}: there is no such folder")
    dates = [name for name, when in (("before", before), ("after", after)) if when is not None]
    brief = reports.Brief(facts, rules, choice, by, selection)
    found: reports.Report
    if preview or vary:
        if dates:
            raise refusal(f"{option('preview')} chooses the rules, so it takes no {option(dates[0])}")
        if revised is not None:
            raise refusal(f"{option('preview')} uses one set of facts, so it takes no {option('revised')}")
        found = reports.preview_report(preview, vary, amount, from_commencement, brief)
        if Path(out).suffix.lower() == ".docx":
            from .analysis.amending.marked_clauses import unready
            from .present.layouts.instrument import previews_in

            cautions = (x for _, each in previews_in(found) for x in unready(each))
            found = evolve(found, **advice([*found.diagnostics, *dict.fromkeys(cautions)]))
    elif amount is None or facts is None:
        named = either(command="AMOUNT", python=option("amount"))
        raise refusal(f"give {named} and {option('facts')}, or {option('preview')}")
    elif from_commencement:
        raise refusal(f"{option('from_commencement')} goes with {option('preview')}")
    elif choice.get("rules_at") and len(dates) == 2:
        raise refusal(f"{options(*dates)} choose the rules, so {option('rules_at')} would do nothing")
    elif dates or revised is not None:
        found = reports.diff_report(amount, before, after, brief, revised)
    else:
        found = reports.amount_report(amount, brief)
    held, strays = found.receipt_for(target.parent)
    with whole_file(out, input_files(found.receipt.paths, rules)) as partial:
        write_report(found, held, strays, partial, Path(out).suffix)
        if receipt is not None:
            # The copy inside a report cannot hold the report's own hash, but one beside it can.
            outputs = {Path(out).absolute(): file_hash(partial)}
            evolve(found.receipt, outputs=outputs).write(receipt)
    return WrittenReport(
        path=Path(out), receipt=found.receipt, warnings=found.warnings, diagnostics=found.diagnostics
    )
