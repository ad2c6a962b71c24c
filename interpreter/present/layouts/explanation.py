"""Why an amount is what it is: the answer, and then how one value is reached or what a total is made of."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from ...analysis.derivation.brief import brief_of
from ...analysis.derivation.steps import Step, flattened
from ...analysis.derivation.working import value_text
from ...analysis.running.explain import Explanation, Part, explained_scope
from ...language.numbers import respelt, shown_text
from ...language.types import Kind
from ..document import blocks as b
from ..document.spans import ExactValue
from ..document.tables import RowTable, TableColumn, TableRow
from ..explanation import chosen_keys
from ..figures import heading, key_name, sentence
from ..terminal import width

# An amount, and the keys that narrow it to one value.
Question = tuple[str, dict[str, str]]
_MOST_SUGGESTED = 2


def explanation_document(
    why: Explanation, options: str, *, full: bool = False, quoted: Mapping[tuple[str, str], str] | None = None
) -> b.ResultDocument:
    """`options` are those that a further command must repeat. `quoted` are the notices' words."""
    scope, chosen = explained_scope(why), chosen_keys(why)
    blocks: list[b.DocumentBlock] = []
    further: list[Question] = []
    if why.derivation is not None:
        blocks.append(b.DerivationTree(why.derivation, is_full=full, quoted=quoted or {}))
        further = _unopened(why.derivation, full)[:_MOST_SUGGESTED]
    elif why.summary:
        blocks += _parts(why)
        entities = {k: v for k, v in chosen.items() if scope.context.schema.keys[k].kind is Kind.ENTITY}
        further = [(scope.amount.asked, entities | list(why.summary.values())[-1][0].keys)]
    else:
        blocks.append(b.Paragraph("Every value in this selection is zero."))
    if quoted and why.derivation is None:
        blocks += [b.entry(clause, b.QuotedWords(text)) for (_, clause), text in quoted.items()]
    if further:
        keys = scope.context.schema.keys
        asked = ((name, {key: text for key, text in own.items() if key in keys}) for name, own in further)
        blocks.append(b.Preformatted(["To go deeper:", *(_command(each, options) for each in asked)]))
    about = ", ".join([heading(why.amount, why.clause, why.title), *chosen.values()])
    return b.ResultDocument(title=f"{about}: {_answer(why)}", blocks=blocks)


def _answer(why: Explanation) -> str:
    scope = explained_scope(why)
    if not isinstance(why.value, Fraction) or scope.context.schema.is_money(scope.definition.type):
        return shown_text(why.value, why.places, unit=why.unit)
    return respelt(value_text(scope.context, why.value, scope.definition.type))


def _unopened(first: Step, full: bool) -> list[Question]:
    brief = None if full else brief_of(first)
    steps = [x.step for x in brief.first.walk()] if brief else [step for _, step in flattened([first])]
    return [(step.name, step.keys) for step in steps if "not opened" in step.marks and step.kind == "amount"]


def _parts(why: Explanation) -> Iterator[b.DocumentBlock]:
    largest = list(why.summary.values())[-1][0]
    yield b.Paragraph(
        f"That is a total of many values. The largest is {respelt(largest.shown)}, for {largest.label}."
    )
    for name, parts in why.summary.items():
        yield _table(name, parts, why)


def _table(name: str, parts: Sequence[Part], why: Explanation) -> RowTable:
    """The wording has a column only if the parts say which they used."""
    count = 3 if parts[0].note else 2
    columns = [
        TableColumn(sentence(key_name(name)), "key"),
        TableColumn("Value", "figure", short=""),
        TableColumn("Wording"),
    ]
    rows = (
        TableRow((x.label, ExactValue(Fraction(x.exact), why.places, unit=why.unit), x.note)[:count])
        for x in parts
    )
    return RowTable(columns[:count], rows)


def _command(question: Question, options: str) -> str:
    name, keys = question
    narrowing = " ".join(f"--{key.replace('_', '-')} {shlex.quote(text)}" for key, text in keys.items())
    parts = f"  wemrules explain {shlex.quote(name)} {options}", narrowing
    return (" " if sum(map(len, parts)) < width() else " \\\n    ").join(parts)
