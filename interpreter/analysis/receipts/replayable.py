"""The questions that a receipt may record. Each only reads, and `verify` can ask nothing else."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from importlib import import_module
from typing import Any

from attrs import frozen

from ...language.numbers import exact_value_text
from .hashes import quoted_rows, text_hash


@frozen
class Replayable:
    """How a receipt records the result of a public function.

    Attributes:
        exact: Gives the result as text that depends on no format and no path.
        headline: Gives the one figure to quote from it, if there is one.
        exact_in_format_1: Used in place of `exact` if the result had fewer rows then.
    """

    exact: Callable[[Any], Iterable[str | bytes]]
    headline: Callable[[Any], Fraction | str | None] = lambda found: None
    exact_in_format_1: Callable[[Any], Iterable[str | bytes]] | None = None


def public_function(command: str) -> Any:
    """The function for one of QUESTIONS. The package imports each on first use."""
    return getattr(import_module("...", __package__), command)


def _totals(result: Any) -> Iterable[str]:
    from ..running.run import result_texts

    return quoted_rows([*keys, exact] for *keys, _, exact in result_texts(result))


def _differences(found: Any) -> Iterator[bytes]:
    for batch in found.batches():
        exact = batch.drop("stated", "computed", "value", "explanation", "line")
        yield exact.write_csv(include_header=False, quote_style="always").encode()


def _lines(found: Any) -> Iterator[bytes]:
    from ..audit.ledger import quoted_lines

    return quoted_lines(found)


def _changes(found: Any) -> Iterable[str]:
    return quoted_rows(
        [*row.keys, exact_value_text(row.before), exact_value_text(row.after)] for row in found.rows
    )


def _effects(found: Any, *, with_inner: bool = True) -> Iterator[str]:
    for effect in found.effects or ():
        if with_inner or not effect.differs_from:
            yield from quoted_rows([[effect.amount]])
            if effect.diff:
                yield from _changes(effect.diff)


def _options(found: Any) -> Iterator[str]:
    for each in found.options:
        yield from quoted_rows([[each.label]])
        yield from _effects(each.preview)


def _outcomes(found: Any) -> Iterable[str]:
    return quoted_rows([o.clause, o.subject, o.status, o.due, o.done, str(o.count)] for o in found.outcomes)


QUESTIONS = {
    "run": Replayable(_totals, lambda result: result.total),
    "explain": Replayable(lambda why: quoted_rows([[exact_value_text(why.value)]]), lambda why: why.value),
    "ledger": Replayable(_lines, lambda found: found.total),
    "diff": Replayable(_changes, lambda found: found.total and found.total.change),
    "preview": Replayable(_effects, exact_in_format_1=partial(_effects, with_inner=False)),
    "preview_options": Replayable(_options),
    "comply": Replayable(_outcomes),
    "reconcile": Replayable(
        _differences, lambda found: None if found.stated is None else found.stated - found.computed
    ),
}


def result_hashes(command: str, result: Any, format_: int) -> dict[str, str]:
    question = QUESTIONS[command]
    exact = (question.exact_in_format_1 if format_ == 1 else None) or question.exact
    return {"sha256": text_hash(exact(result)), "exact": exact_value_text(question.headline(result))}
