"""A derivation as text: in a few sentences, or with every branch and formula."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from ...analysis.derivation.brief import brief_of
from ...analysis.derivation.brief_lines import BriefLine
from ...analysis.derivation.steps import Step, title, title_of
from ...analysis.derivation.working import for_reading
from ...language.numbers import respelt
from ..figures import author, titled
from ..terminal import NO_BREAK, unbroken, width, wrapped
from .text_redlines import quotation_lines

# A notice's words, by amendment and clause.
Quoted = dict[tuple[str, str], str]
_AFTER_A_NUMBER = re.compile(r"(?<=[0-9]) (?=\w)")


def derivation_lines(first: Step, *, full: bool, quoted: Mapping[tuple[str, str], str]) -> Iterator[str]:
    if full or (brief := brief_of(first)) is None:
        yield from step_lines(first, quoted=dict(quoted))
        return
    for each in brief.lead:
        yield from _unbroken(each, "", "  ")
    if brief.lead:
        yield ""
    yield from _statement_lines(brief.first, "", "", dict(quoted))
    more = "With --full, explain shows every branch, term and formula"
    if any(each.step.assumes for each in brief.first.walk()):
        more += ", and what is assumed"
    yield from ("", *wrapped(" ".join([*brief.closing_remarks(), f"{more}."])))


def breach_lines(first: Step) -> Iterator[str]:
    """What was required, how the facts fail it, and what that assumes."""
    if (brief := brief_of(first)) is None:
        yield from step_lines(first, "  ", "  ")
        return
    yield from wrapped(first.summary, "  ")
    yield from _statement_lines(brief.first, "  ", "  ", {})
    assumed = {each.step.clause: each.step.assumes for each in brief.first.walk() if each.step.assumes}
    for remark in (*brief.closing_remarks(), *(f"Assumed in {x}: {text}" for x, text in assumed.items())):
        yield from wrapped(remark, "  ", "    ")


def _statement_lines(statement: BriefLine, first: str, rest: str, quoted: Quoted) -> Iterator[str]:
    step, inner = statement.step, rest + ("│ " if statement.below else "  ")
    is_assumed = bool(step.assumes) and step.evidence != "reconstructed"
    source = source_text(step, "with an assumption" if is_assumed else "")
    text = f"{titled(step.name, title_of(step))}{statement.predicate}.  {unbroken(source, len(inner))}"
    yield from _unbroken(text, first, inner)
    if step.kind == "amount":
        yield from quotation_lines(quoted.pop((step.amendment, step.clause), ""), f"{inner}> ")
    yield from _unbroken(" ".join(statement.notes), inner, inner)
    for each, margins in zip(statement.below, _margins(statement.below, rest), strict=False):
        yield from _statement_lines(each, *margins, quoted)


def _unbroken(text: str, first: str, rest: str) -> list[str]:
    """No line ends between a number and its unit, or a date and its time."""
    return wrapped(_AFTER_A_NUMBER.sub(NO_BREAK, text), first, rest)


def _margins(children: Sequence[object], rest: str) -> list[tuple[str, str]]:
    """For each child, what starts its first line and what starts the others."""
    return [(rest + "├ ", rest + "│ ")] * (len(children) - 1) + [(rest + "└ ", rest + "  ")]


def step_lines(
    step: Step, first: str = "", rest: str = "", known: Collection[str] = (), quoted: Quoted | None = None
) -> Iterator[str]:
    """Every branch and formula. `known` are keys that the steps above have named, so this one need not.

    Words are taken out of `quoted` as they are shown, so that each is shown once.
    """
    implied = step.kind == "term" or all(key in known for key in step.keys.values())
    line = (step.name if implied else title(step.name, step.keys)) + (step.shown and f" = {step.shown}")
    line = ": ".join(filter(None, [title_of(step), respelt(line)]))
    source = source_text(step)
    inner = rest + ("│ " if step.steps else "  ")
    if source and len(first + line + source) + 3 <= width():
        yield f"{first}{line}   {source}"
    else:
        yield from wrapped(line, first, inner + "  ")
        yield from wrapped(source, inner)
    yield from wrapped(step.summary, inner)
    if quoted and step.kind == "amount":
        yield from quotation_lines(quoted.pop((step.amendment, step.clause), ""), f"{inner}> ")
    if step.assumes:
        yield from wrapped(f"Assumed: {step.assumes}", inner, inner)
    for reason in step.reasons:
        yield from wrapped(respelt(reason), f"{inner}• ", f"{inner}  ")
    for working in (step.formula, for_reading(step.working)):
        yield from wrapped(working, f"{inner}= ", f"{inner}    ")
    named = [*step.keys.values(), *(known if step.kind == "term" else ())]
    for child, margins in zip(step.steps, _margins(step.steps, rest), strict=False):
        yield from step_lines(child, *margins, named, quoted)


def source_text(step: Step, more: str = "") -> str:
    """Where a step comes from: a clause and its instrument, or a file and line."""
    notes = [step.origin, step.note]
    if step.kind == "amount" and "shown above" not in step.marks:
        instrument = author(step.amendment) + (step.commenced and f" from {step.commenced}")
        evidence = step.evidence.upper() if step.evidence == "reconstructed" else step.evidence
        notes = [step.clause, *notes] if step.origin else [step.clause, instrument, evidence, more, *notes]
    marks = [
        f"supplied under {step.clause}" if m == "supplied" and step.kind == "fact" else m for m in step.marks
    ]
    text = ", ".join(note for note in (*notes, *marks) if note)
    return f"[{text}]" if text else ""
