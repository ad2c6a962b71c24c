"""Runs every check that applies to an evaluation, once."""

from collections.abc import Iterable, Iterator
from importlib import import_module

from ...language.diagnostics import Diagnostic
from ...runtime.acknowledgements import Advice, advice
from ...runtime.warning_codes import check_files
from ..account.input_audit import InputAudit
from ..account.model import Account
from ..settlement.settle import Evaluation
from .rule_faults import faults_in_rules_used

# A cause is told before what follows from it. Codes that are not listed come last.
_ORDER = """
    unread-heading rows-out-of-force owners-of-nothing skipped-rows unusual-values unexpected-rows blank-cells
    absent-table part-of-a-period supplied-days-only opening-values days-without-facts unused-values
    changes-within-a-period months-without-rows no-periods outside-the-facts shown-whole not-in-force
    partly-covered excluded-above member-of-another-owner draft-left-out provision-now-exists
    beyond-the-rulebook undated-draft
    rules-change-within-a-period stale-base never-in-force idle-reading unencoded-change not-reviewed
    failed-expectation
""".split()  # noqa: SIM905
# The checks of days that say how they relate to the facts, whatever the amount.
ABOUT_THE_SPAN = ("part-of-a-period", "supplied-days-only", "opening-values", "days-without-facts")


class AdviceAndAccount(Advice):
    account: Account


def review(evaluation: Evaluation, *further: Diagnostic, with_warnings: bool = True) -> AdviceAndAccount:
    """The fields that every result of one evaluation has. `further` are its command's own warnings."""
    audit = InputAudit([evaluation])
    found = advice([*advise(audit), *map(audit.facts.acknowledged, further)] if with_warnings else [])
    return AdviceAndAccount(**found, account=audit.account())


def advise(audit: InputAudit) -> list[Diagnostic]:
    """All that there is to warn of, for an audit of one evaluation."""
    (evaluation,) = audit.evaluations
    # Taken first, since a check may open tables that have no bearing on the result.
    of_readers = audit.facts.warnings
    found = [*run_checks("inputs", audit), *run_checks("days", evaluation), *check_rules(evaluation)]
    return [*of_readers, *map(audit.facts.acknowledged, in_order(found))]


def check_rules(evaluation: Evaluation) -> list[Diagnostic]:
    return in_order([*faults_in_rules_used(evaluation.scope), *run_checks("rules", evaluation)])


def run_checks(folder: str, subject: InputAudit | Evaluation) -> Iterator[Diagnostic]:
    for path in check_files().values():
        if path.parent.name == folder:
            yield from import_module(f".{folder}.{path.stem}", __package__).check(subject)


def in_order(found: Iterable[Diagnostic]) -> list[Diagnostic]:
    return sorted(found, key=lambda each: _ORDER.index(each.code) if each.code in _ORDER else len(_ORDER))
