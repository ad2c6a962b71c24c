"""Why one subject meets a requirement, breaches it, or could not be checked."""

from attrs import frozen

from ...evaluate.base.faults import Unworkable
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.tracing.tracer import Tracer, Untraceable
from ...language.diagnostics import Diagnostic, refusal
from ...runtime.acknowledgements import advice
from ...timeline.selection import Rules
from ..account.input_audit import InputAudit
from ..account.model import Account
from ..checking.compliance_status import verdicts
from ..checking.comply import requirement_warnings
from ..compare.versions import Question
from ..derivation.abridge import abridger
from ..derivation.failures import traced_error
from ..derivation.steps import Step, StepBuilder
from ..scope.resolve import resolve_scope
from ..settlement.settle import Evaluation


@frozen(kw_only=True)
class TracedRequirement:
    status: str
    derivation: Step
    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]
    account: Account


def trace_requirement(asked: Question, subject: str, rules: Rules) -> TracedRequirement:
    """`subject` is as an outcome of `comply` names it. Those outcomes hold a trace only of a breach."""
    scope = resolve_scope(asked.amount, asked.facts, rules, asked.selection)
    if not scope.definition.is_requirement:
        raise refusal(f"{asked.amount} is not a requirement")
    context = scope.context
    try:
        bound = () if scope.unlisted_table() else verdicts(scope, ColumnEvaluator(context))
        for status, each in ((status, each) for status, _, subjects in bound for each in subjects):
            if each.name(scope) == subject:
                book = context.timeline.book(each.era)
                own = book.definition(scope.amount.names[each.era])
                derived = Tracer(context, abridger(context)).derive(book, own, each.arguments)
                step, audit = StepBuilder(context).derivation(derived), InputAudit([Evaluation(scope)])
                found = advice(map(audit.facts.acknowledged, requirement_warnings(audit)))
                return TracedRequirement(status=status, derivation=step, account=audit.account(), **found)
    except (Unworkable, Untraceable) as fault:
        raise traced_error(fault, context) from None
    raise refusal(f"in these facts, {asked.amount} does not bind '{subject}'")
