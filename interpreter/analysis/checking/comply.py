"""Which requirements are breached, and which deadlines missed?"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

from attrs import asdict, evolve, field, frozen

from ...evaluate.base.context import Context
from ...evaluate.base.faults import Unworkable
from ...evaluate.columns.evaluator import ColumnEvaluator
from ...evaluate.tracing.tracer import Trace, Tracer, Untraceable
from ...facts.source import as_facts
from ...language import tree
from ...language.constructs import Comparator
from ...language.diagnostics import Diagnostic, WemrulesError, counted, refusal, warning
from ...language.types import Kind
from ...runtime.acknowledgements import advice
from ...runtime.json_values import json_fields
from ...runtime.options import command_or_page
from ...timeline.model import Version, clause_order, is_within
from ...timeline.resolving.timeline import Timeline
from ...timeline.selection import Rules, When, timeline_of
from ..account.input_audit import InputAudit
from ..account.model import Account
from ..checks.advise import ABOUT_THE_SPAN, check_rules, in_order, run_checks
from ..derivation.abridge import abridger
from ..derivation.failures import traced_error
from ..derivation.steps import Step, StepBuilder, flattened, title
from ..results.records import records_frame
from ..scope.amounts import Amount, NotInForce, find_amount
from ..scope.arguments import FactsLike, Only, Selection
from ..scope.model import Scope
from ..scope.narrowing import to_start_of_last_period
from ..scope.resolve import open_facts, read_narrowing, resolve_scope
from ..settlement.settle import Evaluation
from .breaches_beyond import breaches_beyond
from .compliance_status import BREACHED, MET, NOT_CHECKED, Subject, verdicts

if TYPE_CHECKING:
    import polars as pl

# Past this many, subjects that are met or not checked are counted, not listed. Every breach is listed.
_MOST_LISTED = 1_000


@frozen
class Outcome:
    """One requirement, for one subject.

    Attributes:
        requirement: The formula's name.
        status: `met`, `breached` or `not checked`.
        subject: Who or what it binds; "" if a whole table or column is absent.
        due: The deadline, if it has one that could be worked out.
        done: When the thing was done, if the facts say.
        missing: The facts for want of which it was not checked.
        count: How many subjects this stands for.
        trace: Why it was breached.
        is_remainder: Whether it stands for all the subjects with this status that are not listed.
    """

    clause: str
    requirement: str
    amendment: str
    evidence: str
    status: str
    subject: str
    summary: str
    due: str = ""
    done: str = ""
    missing: tuple[str, ...] = ()
    count: int = 1
    trace: Step | None = field(default=None, repr=False)
    is_remainder: bool = False


@frozen
class Compliance:
    """The outcome of every requirement, in clause order.

    Attributes:
        idle: The clauses that bind nothing in these facts, such as those not in force at their dates.
        warnings: What a reader should know.
        diagnostics: The same warnings as records with codes, and any that were acknowledged.
        account: What was read, left out and assumed.
    """

    outcomes: tuple[Outcome, ...]
    idle: tuple[str, ...]
    warnings: tuple[str, ...]
    account: Account = field(default=Account(), repr=False, eq=False)
    diagnostics: tuple[Diagnostic, ...] = field(default=(), repr=False)

    @property
    def breaches(self) -> tuple[Outcome, ...]:
        return tuple(outcome for outcome in self.outcomes if outcome.status == BREACHED)

    @property
    def unchecked(self) -> tuple[Outcome, ...]:
        return tuple(outcome for outcome in self.outcomes if outcome.status == NOT_CHECKED)

    def to_frame(self) -> "pl.DataFrame":
        """A row for each outcome, without its `trace`."""
        return records_frame(Outcome, self.outcomes, leave_out=["trace", "is_remainder"])

    def to_dict(self) -> dict[str, Any]:
        """The same as `comply --format json` gives."""
        outcomes = [asdict(outcome) | {"count": str(outcome.count)} for outcome in self.outcomes]
        return {"outcomes": outcomes} | json_fields(self, ["outcomes"])


def comply(
    facts: FactsLike,
    clause: str | None = None,
    *,
    rules: Rules | None = None,
    start: When | None = None,
    end: When | None = None,
    only: Only | None = None,
) -> Compliance:
    """Checks every requirement, or those within `clause`, under the rules in force at the time.

    The other arguments are those of `run`. A missing fact gives "not checked", never "met".
    """
    rules = rules or Rules()
    timeline, source = timeline_of(rules), as_facts(facts)
    amounts = _requirements(timeline, clause)
    context = open_facts(source, timeline)
    context.facts.load({name for amount in amounts for name in amount.tables})
    selection = Selection(start=start, end=end, only=only)
    # Bad options are refused here, so that what `resolve_scope` refuses below concerns one requirement.
    read_narrowing(only or {}, context)
    selection.days(timeline.schema.calendar)
    len(context.supplied)  # and so is a fault in the supplied table
    outcomes: list[Outcome] = []
    scopes: list[Scope] = []
    for amount in amounts:
        try:
            scope = resolve_scope(amount.asked, source, rules, selection, opened=context, fitted=False)
        except NotInForce:
            continue
        except WemrulesError as error:
            outcomes.append(_unchecked(amount, [each.message for each in error.diagnostics]))
            continue
        outcomes += check_requirement(scope, ColumnEvaluator(scope.context), narrowed=bool(only))
        scopes.append(scope)
    audit = InputAudit(list(map(Evaluation, scopes))) if scopes else None
    warnings = list(requirement_warnings(audit)) if audit else []
    if not amounts:
        message = f"{clause} imposes no duty, so nothing was checked"
        hint = f"its formula only answers a question, which {command_or_page('run', 'Audit')} works out"
        warnings.append(warning(message, code="no-duty", hint=hint))
    idle = {amount.version(max(amount.names)).clause for amount in amounts} - {o.clause for o in outcomes}
    for amount in amounts:
        # Someone who asks for a clause by name is told when it was not there to be met.
        absences = (amount.absence(era) for era in timeline.eras if era not in amount.names)
        if clause and (own := amount.version(max(amount.names)).clause) in idle:
            warnings += (
                warning(f"{own} is not always in force: {why}", code="not-in-force", clause=own)
                for why in absences
            )
    return Compliance(
        outcomes=tuple(outcomes),
        idle=tuple(sorted(idle, key=clause_order)),
        account=audit.account() if audit else Account(),
        **advice(map(audit.facts.acknowledged, warnings) if audit else warnings),
    )


def requirement_warnings(audit: InputAudit) -> Iterator[Diagnostic]:
    """The warnings for requirements that were tested on one set of facts."""
    yield from audit.facts.warnings
    for scope in (each.scope for each in audit.evaluations):
        if not scope.unlisted_table():
            yield from breaches_beyond(scope)
        yield from check_rules(Evaluation(to_start_of_last_period(scope)))
    # A requirement binds nothing where it is not in force, and each has its own tables. So of the days
    # covered, only a lack of facts that is true of them all is a surprise.
    first_own, *others = (list(run_checks("days", each)) for each in audit.evaluations)
    shared = [
        each for each in first_own if each.code in ABOUT_THE_SPAN and all(each in own for own in others)
    ]
    yield from in_order([*run_checks("inputs", audit), *shared])


def _requirements(timeline: Timeline, clause: str | None) -> list[Amount]:
    timeline.require_sound()
    found: dict[str, Version] = {}
    for book in map(timeline.book, timeline.eras):
        for name in book.names():
            version, signature = book.version(name), book.signature(name)
            wanted = clause is None or name == clause or is_within(version.clause, clause.rstrip("."))
            if wanted and signature is not None and signature.is_requirement:
                found[name] = version
    if not found and not _is_question(timeline, clause):
        where = "these rules" if clause is None else f"'{clause}' under these rules"
        absence = timeline.latest.why_absent(clause.rstrip(".")) if clause else ""
        hint = absence or f"{command_or_page('rules requirement', 'Rules')} lists them"
        raise refusal(f"there is no requirement in {where}", hint=hint)
    amounts = [
        find_amount(timeline, name) for name in sorted(found, key=lambda n: clause_order(found[n].clause))
    ]
    for amount in amounts:
        amount.require_sound(amount.names)
    return amounts


def _is_question(timeline: Timeline, clause: str | None) -> bool:
    """Whether it names a formula that gives yes or no."""
    return clause is not None and any(
        clause.rstrip(".") in (name, book.version(name).clause)
        and (signature := book.signature(name)) is not None
        and signature.type.kind is Kind.BOOLEAN
        for book in map(timeline.book, timeline.eras)
        for name in book.names()
    )


def _outcome(version: Version, name: str, status: str, subject: str) -> Outcome:
    return Outcome(
        clause=version.clause,
        requirement=name,
        amendment=version.amendment,
        evidence=version.evidence,
        status=status,
        subject=subject,
        summary=version.summary,
    )


def _unchecked(amount: Amount, missing: Sequence[str], era: int | None = None) -> Outcome:
    era = max(amount.names) if era is None else era
    return evolve(_outcome(amount.version(era), amount.names[era], NOT_CHECKED, ""), missing=tuple(missing))


def check_requirement(scope: Scope, evaluator: ColumnEvaluator, *, narrowed: bool) -> list[Outcome]:
    context = scope.context
    if table := scope.unlisted_table():
        if narrowed:
            return []
        return [_unchecked(scope.amount, [f"the {table} table"], max(scope.eras, default=None))]
    tracer = Tracer(context, abridger(context))
    seen: Counter[str] = Counter()
    try:
        listed: list[tuple[str, Subject]] = []
        for status, count, subjects in verdicts(scope, evaluator):
            room = count if status == BREACHED else max(0, _MOST_LISTED - seen[status])
            listed += ((status, subject) for subject in islice(subjects, room))
            seen[status] += count
        if set(seen) == {NOT_CHECKED} and (absent := evaluator.gaps.wholly_absent()):
            # Without the table it is not even known how many subjects there are.
            return [_unchecked(scope.amount, absent, max(subject.era for _, subject in listed))]
        outcomes = [_traced(scope, tracer, *each) for each in listed]
    except (Unworkable, Untraceable) as fault:
        raise traced_error(fault, context) from None
    for status in (MET, NOT_CHECKED):
        if (rest := seen[status] - _MOST_LISTED) > 0:
            more = _outcome(scope.version, scope.definition.name, status, counted(rest, "more subject"))
            outcomes.append(evolve(more, count=rest, is_remainder=True))
    return outcomes


def _traced(scope: Scope, tracer: Tracer, status: str, subject: Subject) -> Outcome:
    context, book = scope.context, scope.context.timeline.book(subject.era)
    own = book.definition(scope.amount.names[subject.era])
    name = subject.name(scope)
    outcome = _outcome(book.version(own.name), own.name, status, name)
    derivation = tracer.derive(book, own, subject.arguments)
    step = StepBuilder(context).derivation(derivation)
    if own.moment is not None and status == NOT_CHECKED and derivation.value is not None:
        # All is known but when it happened, and so which rules govern it.
        step = Step("term", own.name, {}, None, "")
        StepBuilder(context).work(step, tracer.trace(own.moment, derivation.setting), derivation.setting)
    elif derivation.value is not {MET: True, BREACHED: False, NOT_CHECKED: None}[status]:
        raise AssertionError(f"the evaluators disagree on {own.name} for {name}")
    missing = (_lacking(each) for _, each in flattened([step]) if "missing" in each.marks)
    done, due = _deadline(derivation.body, context)
    trace = step if status == BREACHED else None
    return evolve(outcome, due=due, done=done, missing=tuple(dict.fromkeys(missing)), trace=trace)


def _lacking(step: Step) -> str:
    return f"{title(step.name, step.keys)}: {step.note}" + (step.origin and f" at {step.origin}")


def _deadline(body: Trace | None, context: Context) -> tuple[str, str]:
    """When it was done and when it was due, for the deadline that was missed or else the last one read."""
    found = [trace for trace in _within(body) if _is_deadline(trace.node)]
    missed = [trace for trace in found if trace.value is False]
    if not found:
        return "", ""
    done, due = (
        "" if part.value is None else context.text(part.value, part.node.type)
        for part in (missed or found)[-1].parts
    )
    return done, due


def _is_deadline(node: tree.Expression) -> bool:
    return isinstance(node, tree.Operation) and node.operator is Comparator.NO_LATER_THAN


def _within(trace: Trace | None) -> Iterator[Trace]:
    """The yes/no parts of a trace, through the definitions that it uses."""
    if trace and trace.node.type.kind is Kind.BOOLEAN:
        yield trace
        for part in trace.parts:
            yield from _within(part)
        if trace.derivation:
            yield from _within(trace.derivation.body)
