"""Where two derivations of one value part."""

from collections.abc import Iterator
from itertools import pairwise

from attrs import frozen

from .steps import Step


@frozen
class Divergence:
    """A step that two versions of the rules work differently.

    Attributes:
        path: The steps that lead down to it from the amount, each as it is before and after.
        before: The step under the first rules, with all that it uses.
        after: The same step under the second.
    """

    path: tuple[tuple[Step, Step], ...]
    before: Step
    after: Step

    @property
    def wording_differs(self) -> bool:
        """If not, the cause lies in a term of a long sum that was not opened."""
        return _wording(self.before) != _wording(self.after)

    def one_sided(self) -> tuple[list[Step], list[Step]]:
        """The amounts and facts that it uses before, and then after, whose names the other working lacks."""
        if not self.wording_differs or not (_is_whole(self.before) and _is_whole(self.after)):
            return [], []
        return _lacked(self.before, self.after), _lacked(self.after, self.before)

    @property
    def is_masked(self) -> bool:
        """Whether a step above takes its value from another limb on both sides, as where a cap binds."""
        pairs = [*self.path, (self.before, self.after)]
        return any(
            _exacts(inner) != _exacts(outer) and _exacts(outer) in map(_exacts, _paired(*outer))
            for outer, inner in pairwise(pairs)
            if all(side.formula.startswith(("least of", "greatest of")) for side in outer)
        )


def divergences(before: Step, after: Step, path: tuple[tuple[Step, Step], ...] = ()) -> Iterator[Divergence]:
    """The highest steps whose wording differs, or failing that the lowest whose values do."""
    if "shown above" in before.marks and "shown above" in after.marks:
        return
    if _wording(before) != _wording(after):
        yield Divergence(path, before, after)
        return
    pairs = _paired(before, after)
    below = [found for pair in pairs for found in divergences(*pair, (*path, (before, after)))]
    yield from below
    repeats = any("shown above" in old.marks and old.exact != new.exact for old, new in pairs)
    if before.exact != after.exact and before.kind != "rest" and not repeats and not any(map(_moves, below)):
        yield Divergence(path, before, after)


def _within(step: Step) -> Iterator[Step]:
    yield step
    for each in step.steps:
        yield from _within(each)


def _is_whole(step: Step) -> bool:
    """Whether all that its own formula uses is listed."""
    is_cut = step.kind == "rest" or not {"shown above", "not opened", "missing"}.isdisjoint(step.marks)
    return not is_cut and all(_is_whole(each) for each in step.steps if each.kind in ("term", "rest"))


def _lacked(own: Step, other: Step) -> list[Step]:
    names = {each.name for each in _within(other)}
    return [each for each in own.steps if each.kind in ("amount", "fact") and each.name not in names]


def _paired(before: Step, after: Step) -> list[tuple[Step, Step]]:
    others = {_identity(step): step for step in reversed(after.steps)}
    return [(step, others.pop(_identity(step))) for step in before.steps if _identity(step) in others]


def _exacts(pair: tuple[Step, Step]) -> tuple[str | None, str | None]:
    return pair[0].exact, pair[1].exact


def _moves(divergence: Divergence) -> bool:
    return divergence.before.exact != divergence.after.exact or divergence.wording_differs


def _wording(step: Step) -> tuple[str, str]:
    return (step.clause, step.amendment) if step.kind == "amount" and not step.origin else ("", "")


def _identity(step: Step) -> tuple[str, str, tuple[str, ...]]:
    return step.kind, step.name, tuple(step.keys.values())
