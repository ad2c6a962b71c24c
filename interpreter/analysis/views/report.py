"""All that a report holds, whether it becomes a page or a workbook.

What compares or previews is imported where it is used, as a report of one amount needs none of it.
"""

import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import evolve, frozen

from ...facts.source import Facts
from ...language.diagnostics import Diagnostic, WemrulesError
from ...timeline.loading.shipped import is_named
from ...timeline.selection import Rules, timeline_of
from ..audit.ledger import Ledger, ledger
from ..compare.versions import Question, rules_label
from ..derivation.steps import Step
from ..receipts.receipt import Receipt, answer
from ..running.run import Result, run
from ..scope.arguments import Keys, Selection
from ..settlement.totals import CLAUSE, adds_up
from .amount_summary import AmountSummary, overview, scope_of
from .assumptions import Basis, basis
from .outline import is_example

if TYPE_CHECKING:
    from ..amending.options import OptionsPreview
    from ..amending.preview import Preview
    from ..compare.diff_result import Diff
    from .diff_summary import Comparison, DiffSummary

MOST_DERIVATIONS = 20


@frozen
class Brief:
    """What every kind of report is asked. `choice` holds the arguments that made `rules`."""

    facts: str | None
    rules: Rules
    choice: Mapping[str, Any]
    by: Keys | None
    selection: Selection
    facts_label: str = ""  # for facts whose folder's name would say nothing

    def question(self, amount: str) -> Question:
        assert self.facts is not None
        return Question(amount, Facts(self.facts), self.selection)

    @property
    def facts_name(self) -> str:
        return (self.facts_label or Path(self.facts).resolve().name) if self.facts else ""

    @property
    def days(self) -> str:
        ends = ("from", self.selection.start), ("to", self.selection.end)
        return " ".join(f"{word} {day}" for word, day in ends if day)

    @property
    def rules_label(self) -> str:
        timeline = timeline_of(self.rules)
        drafts = [each.id for each in timeline.amendments if each.is_draft]
        return rules_label(timeline, timeline.at) + (f", with {' and '.join(drafts)}" if drafts else "")


@frozen
class Report:
    brief: Brief
    basis: Basis
    receipt: Receipt
    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def rulebook(self) -> str:
        library = timeline_of(self.brief.rules).library
        return library.about.title or library.folder.resolve().name

    @property
    def is_synthetic(self) -> bool:
        return is_example(self.receipt.facts, self.brief.rules)

    def receipt_for(self, folder: Path) -> tuple[dict[str, Any], list[str]]:
        """The receipt as it would be saved in a folder, and the inputs that it names as if they lay there.

        The way to an input that shares no folder with this one is its whole path, which is no one else's
        business.
        """
        folder, strays = folder.resolve(), []

        def near(path: Path) -> Path:
            real = path.resolve()
            is_near = real.anchor == folder.anchor and len(Path(os.path.commonpath([real, folder])).parts) > 1
            if is_near or is_named(path):
                return path
            strays.append(real.name)
            return folder / real.name

        paths = {
            name: near(given) if isinstance(given, Path) else [near(each) for each in given]
            for name, given in self.receipt.paths.items()
        }
        return evolve(self.receipt, paths=paths).to_dict(folder), strays


@frozen
class AmountReport(Report):
    """`lines` is the ledger or, for an amount that does not add up, its values."""

    overview: AmountSummary
    lines: Ledger | Result

    def derivations(self) -> Iterator[Step]:
        """Of the overview's values, in turn. Each is worked when it is asked for."""
        if self.overview.derivation is not None:
            return iter([self.overview.derivation])
        return islice(self.overview.derivations(), MOST_DERIVATIONS)


@frozen
class DiffReport(Report):
    compared: "Comparison"
    contrast: "DiffSummary"

    def derivations(self) -> Iterator["Diff"]:
        """A comparison of each of the values that change most, in turn."""
        from ..compare.assembly import Depth

        if any(self.contrast.main.derivations):
            yield self.contrast.main
            return
        asked = self.compared.asked
        for row in self.contrast.moved[: MOST_DERIVATIONS // 2]:
            keys = dict(zip(self.contrast.keys, row.keys, strict=True))
            found = evolve(
                self.compared, asked=Question(asked.amount, asked.facts, asked.selection.narrowed(keys))
            ).diff(depth=Depth.VALUES)
            if any(found.derivations):
                yield found

    def lines(self) -> "Diff":
        """By the keys that were asked for; by default, each value under each clause that pays."""
        from ..compare.assembly import Depth

        if self.brief.by is not None or self.contrast.main.total is None:
            return self.contrast.main
        return self.compared.diff([*self.contrast.keys, CLAUSE], depth=Depth.VALUES)


@frozen
class PreviewReport(Report):
    preview: "Preview"

    def derivations(self) -> Iterator["Diff"]:
        """Of each effect that is narrowed to one value."""
        return (each.diff for each in self.preview.effects or () if each.diff and any(each.diff.derivations))


@frozen
class OptionsReport(Report):
    options: "OptionsPreview"


def amount_report(amount: str, brief: Brief) -> AmountReport:
    asked, rules = brief.question(amount), brief.rules
    arguments = {"amount": amount, "facts": asked.facts, "by": brief.by, **asked.selection.arguments()}
    lines: Ledger | Result
    try:
        lines, receipt = answer(ledger, arguments, rules, brief.choice)
    except WemrulesError:
        if adds_up(scope_of(asked, rules)):
            raise
        lines, receipt = answer(run, arguments, rules, brief.choice)
    whole = overview(
        asked, rules, largest=MOST_DERIVATIONS, lines=lines if isinstance(lines, Ledger) else None
    )
    return AmountReport(brief, basis([whole.scope]), receipt, lines.warnings, lines.diagnostics, whole, lines)


def diff_report(
    amount: str, before: str | None, after: str | None, brief: Brief, revised: str | None = None
) -> DiffReport:
    from ..compare.diff import diff
    from .diff_summary import Comparison, contrast

    asked, rules = brief.question(amount), brief.rules
    arguments: dict[str, Any] = {
        "amount": amount,
        "facts": asked.facts,
        "before": before,
        "after": after,
        "by": brief.by,
    }
    compared = Comparison(asked, rules, before, after, None if revised is None else Facts(revised))
    arguments |= {"revised": compared.revised, **asked.selection.arguments()}
    main, receipt = answer(diff, arguments, rules, brief.choice)
    whole = contrast(compared, main)
    return DiffReport(brief, whole.basis, receipt, whole.warnings, whole.diagnostics, compared, whole)


def preview_report(
    amendments: Sequence[str],
    vary: Mapping[str, Sequence[str]],
    amount: str | None,
    from_commencement: bool,
    brief: Brief,
) -> PreviewReport | OptionsReport:
    """Of one amendment, or of several options side by side."""
    from ..amending.options import preview_options
    from ..amending.preview import preview

    arguments = {
        "facts": brief.facts,
        "from_commencement": from_commencement,
        "amounts": [amount] if amount else [],
        "by": brief.by,
        **brief.selection.arguments(),
    }
    rules = brief.rules
    if len(amendments) == 1 and not vary:
        found, receipt = answer(preview, {"amendment": amendments[0], **arguments}, rules, brief.choice)
        return PreviewReport(brief, _basis_of([found]), receipt, found.warnings, found.diagnostics, found)
    asked = {"amendments": list(amendments), "vary": vary, **arguments}
    several, receipt = answer(preview_options, asked, rules, brief.choice)
    used = _basis_of([each.preview for each in several.options])
    return OptionsReport(brief, used, receipt, several.warnings, several.diagnostics, several)


def _basis_of(previews: Sequence["Preview"]) -> Basis:
    from ..compare.changes import compared_scope

    effects = (effect for each in previews for effect in each.effects or ())
    return basis([compared_scope(effect.diff.rows) for effect in effects if effect.diff])
