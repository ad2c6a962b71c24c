"""Which members of an aggregate are the subject's own, when none of them meets its condition."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from ...evaluate.base.context import Context
from ...evaluate.base.faults import Unworkable
from ...evaluate.tracing.tracer import Setting, Trace, Tracer, Untraceable
from ...language import tree
from ...language.constructs import Connective
from ...language.diagnostics import WemrulesError
from ...language.looking_back import conjuncts
from ...language.reads import reads
from ...language.types import Kind
from .abridge import abridger


@frozen
class NearMiss:
    member: int
    condition: Trace

    @property
    def tests_passed(self) -> int:
        return sum(bool(each.value) for each in _tests(self.condition))


def near_misses(context: Context, trace: Trace, node: tree.Aggregate, setting: Setting) -> list[NearMiss]:
    """The members that failed, apart from those that the condition does not link to the subject."""
    tried = {term.member: term.condition for term in trace.terms if term.condition}
    links = _links(node)
    if not links or node.where is None:
        return [NearMiss(member, condition) for member, condition in tried.items()]
    # What is looked up here is no part of the result, so it must stay out of the account.
    scratch = context.scratch()
    tracer = Tracer(scratch, abridger(scratch))
    found = []
    # The trace of a long aggregate holds only the members that count.
    for member in tried or range(len(context.facts.members(node.binding.type.name))):
        inner = setting.binding(node.binding.variable.text, member)
        try:
            if all(tracer.trace(link, inner).value for link in links):
                found.append(NearMiss(member, tried.get(member) or tracer.trace(node.where, inner)))
        except (Untraceable, Unworkable, WemrulesError):
            continue  # an earlier test keeps the rule from asking whose this one is
    return found


def _links(node: tree.Aggregate) -> Sequence[tree.Expression]:
    """The tests that relate a member to another entity, as `owner(x) is p` does."""
    if node.binding.type.kind is not Kind.ENTITY:
        return []
    found = []
    for test in conjuncts(node.where):
        free = reads(test).free_variables
        entities = {x.name for x in reads(test).of(tree.Variable) if x.type.kind is Kind.ENTITY} & free
        if node.binding.variable.text in entities and len(entities) > 1:
            found.append(test)
    return found


def _tests(condition: Trace) -> Iterator[Trace]:
    node = condition.node
    if isinstance(node, tree.Logical) and node.operator is Connective.AND:
        for part in condition.parts:
            yield from _tests(part)
    else:
        yield condition
