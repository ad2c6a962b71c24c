"""An explanation as an indented tree of text."""

import shlex
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from ..analysis.derivation.steps import Step, flattened, title
from ..analysis.running.explain import EXPLANATION_COLUMNS, Explanation, explained_plan, explanation_rows
from ..analysis.running.warnings import versions_used
from ..language.numbers import shown_text
from ..language.types import Kind
from ..notices.folder import quoted_text
from ..timeline.model import BASE, clause_order
from ..timeline.timeline import legal_order
from .redlines import quotation_lines
from .results import heading
from .terminal import table, width, wrapped

# A notice's words, by amendment and clause.
Quoted = dict[tuple[str, str], str]


def explanation_text(explanation: Explanation, options: str) -> Iterator[str]:
    """`options` are those that a further command must repeat, such as --facts."""
    plan, value = explained_plan(explanation), explanation.value
    shown = plan.context.reading(value, plan.definition.type) if isinstance(value, Fraction) else value
    if isinstance(value, Fraction) and plan.context.schema.is_money(plan.definition.type):
        shown = shown_text(value, explanation.places, unit=explanation.unit)
    chosen = chosen_keys(explanation)
    yield from wrapped(
        f"{', '.join([heading(explanation.amount, explanation.clause), *chosen.values()])}: {shown}"
    )
    further: list[tuple[str, dict[str, str]]] = []
    quoted = _quoted(explanation)
    if explanation.derivation is not None:
        yield ""
        yield from step_lines(explanation.derivation, quoted=quoted)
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
    for (_, clause), text in quoted.items() if explanation.derivation is None else ():
        yield from ("", clause, *quotation_lines(text))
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


def chosen_keys(explanation: Explanation) -> dict[str, str]:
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


def _quoted(explanation: Explanation) -> Quoted:
    """The notices' words for each wording in the derivation or, for a total, that it may have read."""
    plan = explained_plan(explanation)
    library = plan.context.timeline.library
    if library.notices is None:
        return {}
    if explanation.derivation is None:
        versions = sorted(
            versions_used(plan), key=lambda each: (clause_order(each.clause), legal_order(each))
        )
        used = [(each.amendment, each.clause) for each in versions if each.amendment != BASE]
    else:
        used = [(x.amendment, x.clause) for _, x in flattened([explanation.derivation]) if x.kind == "amount"]
    texts = {key: quoted_text(library, key[:1], key[1], standing=True) for key in dict.fromkeys(used)}
    return {key: text for key, text in texts.items() if text}


def explanation_data(
    explanation: Explanation,
) -> tuple[Sequence[str], Callable[[], Iterable[Sequence[str]]], Callable[[], dict[str, Any]]]:
    """The header, rows and document for CSV and JSON, with the notices' words if the rules were given any."""
    if explained_plan(explanation).context.timeline.library.notices is None:
        return EXPLANATION_COLUMNS, lambda: explanation_rows(explanation), explanation.to_dict
    quoted = _quoted(explanation)
    amendment, clause = map(EXPLANATION_COLUMNS.index, ("amendment", "clause"))
    listed = [{"amendment": key[0], "clause": key[1], "words": text} for key, text in quoted.items()]
    return (
        (*EXPLANATION_COLUMNS, "notice"),
        lambda: ([*x, quoted.get((x[amendment], x[clause]), "")] for x in explanation_rows(explanation)),
        lambda: explanation.to_dict() | {"notices": listed},
    )


def step_lines(
    step: Step, first: str = "", rest: str = "", known: Collection[str] = (), quoted: Quoted | None = None
) -> Iterator[str]:
    """`known` are keys that the steps above have named, so this one need not.

    Words are taken out of `quoted` as they are shown, so that each is shown once.
    """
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
    if quoted and step.kind == "amount":
        yield from quotation_lines(quoted.pop((step.amendment, step.clause), ""), f"{inner}> ")
    if step.assumes:
        yield from wrapped(f"Assumed: {step.assumes}", inner, inner)
    for reason in step.reasons:
        yield from wrapped(reason, f"{inner}• ", f"{inner}  ")
    for working in (step.formula, step.working):
        yield from wrapped(working, f"{inner}= ", f"{inner}    ") if working else ()
    named = [*step.keys.values(), *(known if step.kind == "term" else ())]
    for child in step.steps:
        last = child is step.steps[-1]
        yield from step_lines(
            child, rest + ("└ " if last else "├ "), rest + ("  " if last else "│ "), named, quoted
        )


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
