"""Why one subject meets a requirement, breaches it, or could not be checked."""

from attrs import frozen

from ...evaluate.base.faults import Unworkable
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.tracing.tracer import Tracer, Untraceable
from ...language.diagnostics import refusal
from ...timeline.selection import Rules
from ..account.model import Account
from ..checking.compliance_status import verdicts
from ..compare.versions import Question
from ..derivation.abridge import abridger
from ..derivation.failures import traced_error
from ..derivation.steps import Step, StepBuilder
from ..running.accounting import account_of
from ..running.warnings import warnings_for
from ..scope.resolve import resolve_scope


@frozen(kw_only=True)
class TracedRequirement:
    status: str
    derivation: Step
    warnings: tuple[str, ...]
    account: Account


def trace_requirement(asked: Question, subject: str, rules: Rules) -> TracedRequirement:
    """`subject` is as an outcome of `comply` names it. Those outcomes hold a trace only of a breach."""
    scope = resolve_scope(asked.amount, asked.facts, rules, asked.selection)
    if not scope.definition.is_requirement:
        raise refusal(f"{asked.amount} is not a requirement")
    scope.warnings.clear()  # it binds nothing where it is not in force, and that is no surprise
    context = scope.context
    try:
        for status, each in () if scope.unlisted_table() else verdicts(scope, ColumnEvaluator(context)):
            book = context.timeline.book(each.era)
            own = book.definition(scope.amount.names[each.era])
            if ", ".join(map(context.text, each.arguments, own.signature)) == subject:
                derived = Tracer(context, abridger(context)).derive(book, own, each.arguments)
                step, warnings = StepBuilder(context).derivation(derived), warnings_for(scope)
                return TracedRequirement(
                    status=status, derivation=step, warnings=warnings, account=account_of(scope)
                )
    except (Unworkable, Untraceable) as fault:
        raise traced_error(fault, context) from None
    raise refusal(f"in these facts, {asked.amount} does not bind '{subject}'")
