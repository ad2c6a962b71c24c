"""What a short derivation is made of, and what it says of all that it leaves out."""

from collections.abc import Iterator, Sequence

from attrs import define, field, frozen

from ...language.diagnostics import in_words
from .steps import Step, title_of

_MOST_NAMED = 8


@define
class BriefLine:
    """One sentence: the name of `step`, and then its `predicate`. `step` also says where it comes from."""

    step: Step
    predicate: str
    notes: list[str] = field(factory=list)
    below: list["BriefLine"] = field(factory=list)

    def walk(self) -> Iterator["BriefLine"]:
        yield self
        for each in self.below:
            yield from each.walk()


@frozen
class BriefDerivation:
    """One value, for someone who does not read formulas.

    Attributes:
        lead: A sentence for each of the few amounts that make up a sum of money, largest first.
        first: The value itself, with all that it rests on below it.
        folded: The amounts within a sum that came to nothing.
        unlisted: The terms that were traced, and came to nothing.
        has_untraced: Whether some terms of a long sum were only added up.
    """

    lead: Sequence[str]
    first: BriefLine
    folded: Sequence[BriefLine]
    unlisted: Sequence[BriefLine]
    has_untraced: bool = False

    def closing_remarks(self) -> Iterator[str]:
        if names := list(dict.fromkeys(_cited(each.step) for each in self.folded)):
            yield f"Folded away, as {'each' if names[1:] else 'it'} comes to nothing: {_some_of(names)}."
        seen = {doubt for each in self.first.walk() for doubt in _doubts(each.step)}
        unshown = (each for first in (*self.folded, *self.unlisted) for each in first.walk())
        hidden = dict.fromkeys(doubt for each in unshown for doubt in _doubts(each.step))
        if doubts := [doubt for doubt in hidden if doubt not in seen]:
            more = " The terms that are not listed may rest on more." if self.has_untraced else ""
            yield f"What came to nothing rests on {_some_of(doubts)}.{more}"


def _some_of(items: Sequence[str]) -> str:
    more = len(items) - _MOST_NAMED
    return in_words([*items[:_MOST_NAMED], f"{more:,} more"] if more > 0 else items)


def _cited(step: Step) -> str:
    return f"{title_of(step) or step.name} under {step.clause}"


def _doubts(step: Step) -> Iterator[str]:
    name = title_of(step) or step.name
    if step.evidence == "reconstructed":
        yield f"the reconstructed wording of {step.clause}"
    if "default" in step.marks:
        yield f"the default for {name}"
    if "supplied" in step.marks:
        yield f"a supplied value of {name}"
    if step.origin and step.note:
        yield f"{name} at {step.origin} ({step.note})"
