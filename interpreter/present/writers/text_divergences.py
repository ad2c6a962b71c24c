"""Where two derivations of one value part, as text."""

from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

from ...analysis.derivation.steps import Step, title, title_of
from ...language.numbers import respelt
from ..figures import titled
from ..terminal import wrapped
from .text_derivations import step_lines

if TYPE_CHECKING:
    from ...analysis.compare.diff_result import Diff
    from ...analysis.derivation.divergence import Divergence


def divergences_text(result: "Diff") -> Iterator[str]:
    """Each clause where the value parts is opened once. The other partings get a line each."""
    moved = [each for each in result.partings if each.before.exact != each.after.exact] or result.partings
    moved = [each for each in moved if not each.is_masked] or moved
    if result.facts and not any(each.wording_differs for each in result.partings):
        return _paragraphs(_revised_path(moved), _lone_side(result))
    opened: dict[str, Divergence] = {}
    for divergence in [each for each in moved if each.wording_differs] or moved[:1]:
        opened.setdefault(divergence.after.clause, divergence)
    others = [each for each in result.partings if not any(each is shown for shown in opened.values())]
    return _paragraphs(
        *map(_divergence_text, opened.values()), _other_divergences(others), _lone_side(result)
    )


def _paragraphs(*paragraphs: Iterator[str]) -> Iterator[str]:
    for paragraph in paragraphs:
        if lines := list(paragraph):
            yield from ("", *lines)


def _divergence_text(divergence: "Divergence") -> Iterator[str]:
    old, new = divergence.before, divergence.after
    yield from wrapped(f"The derivations part at {_where(old)}:")
    for depth, (was, now) in enumerate((*divergence.path, (old, new))):
        yield from wrapped(
            f"{titled(was.name, title_of(was))}: {_values(was, now)}",
            "  " * depth + ("└ " if depth else "  "),
        )
    if not divergence.wording_differs:
        yield from wrapped("The wording differs in terms that are not opened: narrow further, or use --full.")
        return
    for label, step in (("Before", old), ("After", new)):
        yield from ("", f"{label}:", *step_lines(step, "  ", "  ", step.keys.values()))


def _revised_path(moved: Sequence["Divergence"]) -> Iterator[str]:
    """The wording is the same, so this shows only how the revised facts reach the value."""
    shown: set[int] = set()
    for divergence in moved:
        if not shown:
            yield "The change reaches the value through:"
        known: Collection[str] = ()
        for depth, (was, now) in enumerate((*divergence.path, (divergence.before, divergence.after))):
            if id(was) not in shown:
                shown.add(id(was))
                text = f"{_where(was, known)}: {_values(was, now)}"
                yield from wrapped(text, "  " * depth + ("└ " if depth else "  "))
            known = [*was.keys.values(), *(known if was.kind == "term" else ())]


def _other_divergences(partings: Sequence["Divergence"]) -> Iterator[str]:
    if partings:
        yield "They also part at:"
    for each in partings:
        remark = ", in a limb that does not bind" if each.is_masked else ""
        yield from wrapped(f"{_where(each.before)}: {_values(each.before, each.after)}{remark}", "  ", "    ")


def _where(step: Step, known: Collection[str] = ()) -> str:
    """`known` are keys that the step above has named."""
    if step.kind == "term":
        return step.name
    if all(key in known for key in step.keys.values()):
        return ", ".join(dict.fromkeys(filter(None, [titled(step.name, title_of(step)), step.clause])))
    return ", ".join(filter(None, [title_of(step), title(step.name, step.keys), step.clause]))


def _values(was: Step, now: Step) -> str:
    return respelt(f"{was.shown} → {now.shown}" if was.exact != now.exact else f"{was.shown} on both sides")


def _lone_side(result: "Diff") -> Iterator[str]:
    before, after = result.derivations
    if (step := before or after) and not (before and after):
        yield from (f"Only {'before' if before else 'after'}:", *step_lines(step, "  ", "  "))
    elif before and not result.partings:
        yield "Both sides derive this value in the same way."
