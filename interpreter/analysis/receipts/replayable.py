"""The questions that a receipt may record. Each only reads, and `verify` can ask nothing else."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from io import BytesIO
from typing import TYPE_CHECKING, Any

from attrs import frozen

from ...language.numbers import exact_value_text
from .hashes import quoted_rows

if TYPE_CHECKING:
    import polars as pl


@frozen
class Replayable:
    """A public function, named as its command is.

    `exact` gives its result as text that depends on no format and no path, and `headline` the one
    figure to quote from it. `files` are its arguments, other than `facts`, that may name a file, and
    `more_facts` those that may name a second set of facts. `exact_in_format_1` stands in for `exact`
    if the result had fewer rows then.
    """

    name: str
    exact: Callable[[Any], Iterable[str | bytes]]
    headline: Callable[[Any], Fraction | str | None]
    files: tuple[str, ...] = ()
    more_facts: tuple[str, ...] = ()
    exact_in_format_1: Callable[[Any], Iterable[str | bytes]] | None = None

    @property
    def function(self) -> Callable[..., Any]:
        """Imported only when it is asked for, since some load heavy libraries."""
        match self.name:
            case "run":
                from ..running.run import run

                return run
            case "explain":
                from ..running.explain import explain

                return explain
            case "ledger":
                from ..audit.ledger import ledger

                return ledger
            case "diff":
                from ..compare.diff import diff

                return diff
            case "preview":
                from ..amending.preview import preview

                return preview
            case "preview_options":
                from ..amending.options import preview_options

                return preview_options
            case "comply":
                from ..checking.comply import comply

                return comply
            case "reconcile":
                from ..audit.reconcile import reconcile

                return reconcile
            case _:
                raise AssertionError(f"{self.name} has no function")


def _totals(result: Any) -> Iterable[str]:
    return quoted_rows([*keys, exact] for *keys, _, exact in result._texts())


def _frames(batches: Iterable["pl.DataFrame"], *leave_out: str) -> Iterator[bytes]:
    for batch in batches:
        batch.drop(leave_out).write_csv(text := BytesIO(), include_header=False, quote_style="always")
        yield text.getvalue()


def _lines(found: Any) -> Iterator[bytes]:
    from ..audit.ledger import quoted_lines

    return quoted_lines(found)


def _changes(found: Any) -> Iterable[str]:
    return quoted_rows(
        [*row.keys, exact_value_text(row.before), exact_value_text(row.after)] for row in found.rows
    )


def _effects(found: Any, *, with_inner: bool = True) -> Iterator[str]:
    for effect in (each for each in found.effects or () if with_inner or not each.differs_from):
        yield from quoted_rows([[effect.amount]])
        yield from _changes(effect.diff) if effect.diff else ()


def _options(found: Any) -> Iterator[str]:
    for each in found.options:
        yield from quoted_rows([[each.label]])
        yield from _effects(each.preview)


def _outcomes(found: Any) -> Iterable[str]:
    return quoted_rows([o.clause, o.subject, o.status, o.due, o.done, str(o.count)] for o in found.outcomes)


QUESTIONS: Mapping[str, Replayable] = {
    question.name: question
    for question in (
        Replayable("run", _totals, lambda result: result.total),
        Replayable(
            "explain", lambda why: quoted_rows([[exact_value_text(why.value)]]), lambda why: why.value
        ),
        Replayable("ledger", _lines, lambda found: found.total),
        Replayable(
            "diff", _changes, lambda found: found.total and found.total.change, more_facts=("revised",)
        ),
        Replayable(
            "preview",
            _effects,
            lambda found: None,
            files=("amendment",),
            exact_in_format_1=partial(_effects, with_inner=False),
        ),
        Replayable("preview_options", _options, lambda found: None),
        Replayable("comply", _outcomes, lambda found: None),
        Replayable(
            "reconcile",
            lambda found: _frames(found.batches(), "stated", "computed", "value", "explanation", "line"),
            lambda found: None if found.stated is None else found.stated - found.computed,
            files=("statement",),
            more_facts=("revised",),
        ),
    )
}
