"""Adds a ledger's lines up for each member or period, without working them again."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from ...evaluate.base.exact import Array
from ...language.types import Kind
from ..settlement.totals import Totals, further_keys
from .ledger import Ledger, ledger_itemiser
from .ledger_lines import Itemiser, LineBlock

ByClause = dict[str, Fraction]


def clause_totals(found: Ledger, keys: Sequence[str]) -> tuple[ByClause, dict[str, dict[str, ByClause]]]:
    """What each clause pays in all, and for each label of each key, as a ledger by `keys` would give it.

    `found` must not be added up already. A key is one of its own, or a period longer than the amount's.
    """
    itemiser = ledger_itemiser(found)
    blocks = itemiser.map(lambda block: block.totals([_codes(itemiser, block, key) for key in keys]))
    lines = itemiser.merge(blocks, len(keys))
    payers = np.array([payer for _, payer, _ in lines.details], np.int64)[lines.which]
    texts = itemiser.grouping.texts

    def paying(totals: Totals) -> Iterator[tuple[str, Fraction]]:
        """The last key is the payer. Several may be wordings of one clause."""
        clauses = (itemiser.payers[payer].clause for payer in totals.keys[-1].tolist())
        return zip(clauses, totals.values.fractions(), strict=True)

    by_key: dict[str, dict[str, ByClause]] = {}
    for key, codes in zip(keys, lines.keys, strict=True):
        labels = by_key[key] = {label: {} for label in texts(key, codes)}
        totals = Totals.of([codes, payers], lines.values)
        for label, (clause, value) in zip(texts(key, totals.keys[0]), paying(totals), strict=True):
            labels[label][clause] = labels[label].get(clause, 0) + value
    whole: ByClause = {}
    for clause, value in paying(Totals.of([payers], lines.values)):
        whole[clause] = whole.get(clause, 0) + value
    return whole, by_key


def own_totals(found: Ledger) -> Totals | None:
    """The amount's values, by its own keys. None unless the ledger gives just what a run would.

    In a sum over periods, a line's own period need not lie in that of its value. And a ledger that looks up
    owners has read more facts than a run does, so their accounts differ.
    """
    itemiser = ledger_itemiser(found)
    scope, keys = itemiser.scope, itemiser.scope.own_keys
    own, book = frozenset(scope.definition.signature[:-1]), scope.context.timeline.book
    summed = {key for era in scope.eras for key in further_keys(book(era), scope.amount.names[era], own)}
    others = set(itemiser.grouping.types) - own
    if not found.line_count or not all(key in summed and key.kind is Kind.ENTITY for key in others):
        return None
    blocks = itemiser.map(lambda block: Totals.of([_codes(itemiser, block, k) for k in keys], block.values))
    return Totals.merged(blocks, len(keys))


def _codes(itemiser: Itemiser, block: LineBlock, key: str) -> Array:
    had, own = dict(zip(itemiser.grouping.by, block.keys, strict=True)), itemiser.scope.period
    if key in had:
        return had[key]
    assert own is not None
    schema, ordinals = itemiser.scope.context.schema, had[own.key].astype(np.int64)
    if not len(ordinals):
        return ordinals
    first, last = ordinals.min(), ordinals.max()
    longer = schema.period(schema.keys[key]).containing(own.start(np.arange(first, last + 1)))
    return np.asarray(longer[ordinals - first])
