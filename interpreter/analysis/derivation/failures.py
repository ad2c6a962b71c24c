"""Explains a formula that has no value, such as a division by zero, with the trace that led to it."""

from collections.abc import Sequence
from contextlib import suppress

from ...evaluate.base.context import Context
from ...evaluate.base.faults import Unworkable, outside_guard, ways_without
from ...evaluate.base.operations import DIVISION_BY_ZERO
from ...evaluate.tracing.tracer import Setting, Tracer, Untraceable
from ...language import tree
from ...language.constructs import DIVIDING
from ...language.diagnostics import Diagnostic, WemrulesError, capped
from ...language.numbers import respelt
from ...language.types import Kind
from .abridge import abridger
from .steps import Step, StepBuilder, flattened, title


def traced_error(fault: Unworkable | Untraceable, context: Context) -> WemrulesError:
    if isinstance(fault, Untraceable):
        setting = fault.setting
    else:
        setting = Setting(fault.book, fault.definition, fault.variables)
    own, node = setting.definition, fault.node
    causes: Sequence[tree.Expression] = [node]
    if isinstance(node, tree.Operation):
        causes = node.children[-1:] if node.operator in DIVIDING else node.children
    details: list[str] = []
    for cause in causes:
        # The trace is a courtesy; a second fault in it must not hide the first.
        with suppress(Untraceable, Unworkable):
            trace = Tracer(context, abridger(context)).trace(cause, setting)
            step = Step(
                "term", own.formula.quote(cause.span), {}, None, context.reading(trace.value, cause.type)
            )
            StepBuilder(context).work(step, trace, setting)
            details += ["  " * depth + _outline(each) for depth, each in flattened([step])]
    subject = context.subject(
        own.name, own.signature[:-1], [setting.variables[p.name] for p in own.parameters]
    )
    place = own.formula.place(node.span)
    code = "division-by-zero" if fault.reason == DIVISION_BY_ZERO else "no-value"
    is_lacking = fault.reason == outside_guard(own) and own.type.kind is Kind.NUMBER
    return WemrulesError(
        Diagnostic(
            f"{fault.reason}, in {subject}",
            (place,),
            own.formula.context,
            tuple(capped(details, 20)),
            hint=ways_without(own.name) if is_lacking else "",
            code=code,
        )
    )


def _outline(step: Step) -> str:
    text = step.name if step.kind == "term" else title(step.name, step.keys)
    if step.shown:
        text += f" = {respelt(step.shown)}"
    return f"{text}   [{step.origin}]" if step.origin else text
