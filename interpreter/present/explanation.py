"""An explanation as an indented tree of text."""

import shlex
from collections.abc import Collection, Iterator
from fractions import Fraction

from ..analysis.derivation.steps import Step, flattened, title
from ..analysis.running.explain import Explanation, explained_plan
from ..language.numbers import shown_text
from ..language.types import Kind
from ..timeline.model import BASE
from .results import heading
from .terminal import table, width, wrapped


def explanation_text(explanation: Explanation, options: str) -> Iterator[str]:
    """`options` are those that a further command must repeat, such as --facts."""
    plan, value = explained_plan(explanation), explanation.value
    shown = plan.context.reading(value, plan.definition.type) if isinstance(value, Fraction) else value
    if isinstance(value, Fraction) and plan.context.schema.is_money(plan.definition.type):
        shown = shown_text(value, explanation.places, unit=explanation.unit)
    chosen = _chosen(explanation)
    yield from wrapped(
        f"{', '.join([heading(explanation.amount, explanation.clause), *chosen.values()])}: {shown}"
    )
    further: list[tuple[str, dict[str, str]]] = []
    if explanation.derivation is not None:
        yield ""
        yield from step_lines(explanation.derivation)
        steps = [step for _, step in flattened([explanation.derivation])]
        further = [(step.name, step.keys) for step in steps if "not opened" in step.marks][:2]
        if further or any(step.kind == "rest" and step.shown for step in steps):
            yield from ("", "--full opens every term of every sum.")
    for name, parts in explanation.summary.items():
        yield ""
        rows = ([part.label, part.shown, part.note] for part in parts)
        yield from table([name, "", "wording" if parts[0].note else ""], rows, right=[1])
        entities = {k: v for k, v in chosen.items() if plan.context.schema.keys[k].kind is Kind.ENTITY}
        further = [(plan.amount.asked, entities | parts[0].keys)]
    if explanation.derivation is None and not explanation.summary:
        yield from ("", "Every value in this selection is zero.")
    if further:
        yield from ("", "To go deeper:")
    for name, keys in further:
        narrowing = (
            f"--{key.replace('_', '-')} {shlex.quote(text)}"
            for key, text in keys.items()
            if key in plan.context.schema.keys
        )
        parts_of_command = f"  wemrules explain {shlex.quote(name)} {options}", " ".join(narrowing)
        yield (" " if sum(map(len, parts_of_command)) < width() else " \\\n    ").join(parts_of_command)


def _chosen(explanation: Explanation) -> dict[str, str]:
    """The keys that the explanation is narrowed to."""
    narrowing, context = explained_plan(explanation).narrowing, explained_plan(explanation).context
    chosen = {
        context.schema.key_of(type_): context.text(members[0], type_)
        for type_, members in narrowing.entities.items()
        if len(members) == 1
    }
    return chosen | (
        {narrowing.period[0].key: narrowing.period[0].text(narrowing.period[1])} if narrowing.period else {}
    )


def step_lines(step: Step, first: str = "", rest: str = "", known: Collection[str] = ()) -> Iterator[str]:
    """`known` are keys that the steps above have named, so this one need not."""
    implied = step.kind == "term" or all(key in known for key in step.keys.values())
    line = (step.name if implied else title(step.name, step.keys)) + (
        f" = {step.shown}" if step.shown else ""
    )
    source = source_text(step)
    inner = rest + ("│ " if step.steps else "  ")
    if source and len(first + line + source) + 3 <= width():
        yield f"{first}{line}   {source}"
    else:
        yield from wrapped(line, first, inner + "  ")
        yield from wrapped(source, inner) if source else ()
    if step.summary:
        yield from wrapped(step.summary, inner, inner)
    if step.assumes:
        yield from wrapped(f"Assumed: {step.assumes}", inner, inner)
    for reason in step.reasons:
        yield from wrapped(reason, f"{inner}• ", f"{inner}  ")
    for working in (step.formula, step.working):
        yield from wrapped(working, f"{inner}= ", f"{inner}    ") if working else ()
    named = [*step.keys.values(), *(known if step.kind == "term" else ())]
    for child in step.steps:
        last = child is step.steps[-1]
        yield from step_lines(child, rest + ("└ " if last else "├ "), rest + ("  " if last else "│ "), named)


def source_text(step: Step) -> str:
    """Where a step comes from: a clause and its instrument, or a file and line."""
    notes = [step.origin, step.note]
    if step.kind == "amount" and "shown above" not in step.marks:
        author = "base rules" if step.amendment == BASE else step.amendment
        author += f" from {step.commenced}" if step.commenced else ""
        evidence = step.evidence.upper() if step.evidence == "reconstructed" else step.evidence
        notes = [step.clause, *notes] if step.origin else [step.clause, author, evidence, *notes]
    marks = [
        f"supplied under {step.clause}" if m == "supplied" and step.kind == "fact" else m for m in step.marks
    ]
    text = ", ".join(note for note in (*notes, *marks) if note)
    return f"[{text}]" if text else ""
