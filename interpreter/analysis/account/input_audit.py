"""Goes through every table that some evaluations could read, and says what became of its rows."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from attrs import evolve

from ...language import tree
from ...language.reads import reads
from ...language.schema import Table
from ..scope.days_covered import days_covered
from ..settlement.settle import Evaluation
from .absences import absences
from .estimates import lacks_something, rowless_members
from .model import Account, DefaultUsed, RowlessMembers, SkippedPeriods, SuppliedUsed, TableAccount
from .reach import AmountReach, SelectedRows
from .table_audit import TableAudit
from .unreadable import LostRows


class InputAudit:
    """For evaluations on one source of facts. The account and the checks of inputs both come from it.

    Attributes:
        tables: An audit of each table that was there to be read, and of each amount that is supplied.
        declared: The tables that the formulas can read, whether or not the facts have them.
        reads: All that the formulas can read.
    """

    def __init__(self, evaluations: Sequence[Evaluation], reaches: Sequence[AmountReach] = ()) -> None:
        self.evaluations = evaluations
        self.reaches = reaches or [AmountReach(each.scope) for each in evaluations]
        self.context, self.facts = self.reaches[-1].context, self.reaches[-1].facts
        self.declared = {name: table for r in self.reaches for name, table in r.scope.amount.tables.items()}
        self.definitions = list(dict.fromkeys(each for reach in self.reaches for each in reach.definitions))
        self.reads = reads(*self.definitions)
        by_table: dict[tuple[str, str], list[SelectedRows]] = {}
        for selection in (each for reach in self.reaches for each in reach.selections):
            by_table.setdefault((selection.rows.name, selection.rows.amount), []).append(selection)
        self.tables = [TableAudit(selections, self.declared) for selections in by_table.values()]
        self.written = {each.rows.name: each for each in self.tables if not each.rows.amount}

    @staticmethod
    def joined(audits: Sequence["InputAudit"]) -> "InputAudit":
        """One audit for them all, which reuses the rows that each has selected."""
        evaluations = [each for audit in audits for each in audit.evaluations]
        return InputAudit(evaluations, [each for audit in audits for each in audit.reaches])

    def in_name_order(self) -> list[TableAudit]:
        return sorted(self.tables, key=lambda each: (each.rows.name, each.rows.amount))

    def lost(self, cause: str) -> list[LostRows]:
        return [each for table in self.in_name_order() for each in table.lost if each.cause == cause]

    def absent_tables(self) -> list[Table]:
        return [table for name, table in self.declared.items() if table.optional and name not in self.written]

    def is_sought(self, table: Table) -> bool:
        """Whether the working looked for a row in a table that the facts lack."""
        return any(table.name in reach.facts.sought for reach in self.reaches)

    @cached_property
    def estimated(self) -> list[Table]:
        """The tables for want of whose rows or values the result is an estimate."""
        return [
            table
            for name, table in self.facts.schema.tables.items()
            if name in self.declared
            and table.estimate
            and (lacks_something(self.written[name]) if name in self.written else self.is_sought(table))
        ]

    @cached_property
    def rowless(self) -> list[RowlessMembers]:
        given = (self.written[table.name] for table in self.estimated if table.name in self.written)
        return [each for table in given for each in rowless_members(table)]

    def account(self) -> Account:
        tables: dict[str, TableAccount] = {}
        for each in self.in_name_order():
            own = each.account()
            tables[own.table] = _together(tables[own.table], own) if own.table in tables else own
        skipped: dict[str, list[str]] = {}
        for amount, period in sorted({each for reach in self.reaches for each in reach.context.skipped}):
            skipped.setdefault(amount, []).append(period)
        unread = [facts.unread_files() for facts in dict.fromkeys(reach.facts for reach in self.reaches)]
        # A requirement simply binds nothing where it is not in force.
        amounts = [each for each in self.evaluations if not each.scope.definition.is_requirement]
        reasons = " ".join(table.estimate for table in self.estimated)
        return Account(
            span=days_covered([(each.scope, each.totalled_by) for each in self.evaluations]),
            tables=tuple(tables.values()),
            absent_tables=tuple(table.name for table in self.absent_tables()),
            unread_files=tuple(name for name in unread[0] if all(name in each for each in unread)),
            defaults=tuple(self._defaults()),
            supplied=tuple(self._supplied()),
            skipped=tuple(SkippedPeriods(amount=k, periods=tuple(v)) for k, v in skipped.items()),
            qualified=tuple(each for table in self.in_name_order() for each in table.qualified()),
            not_in_force=tuple(dict.fromkeys(each.text for own in amounts for each in absences(own))),
            ended=tuple(each for table in self.in_name_order() for each in table.ended()),
            estimate=reasons and f"This result is an estimate. {reasons}",
            rowless=tuple(self.rowless),
        )

    def _defaults(self) -> Iterator[DefaultUsed]:
        for name, table in sorted(self.declared.items()):
            uses = self.written[name].uses if name in self.written else []
            is_absent = table.optional and name not in self.written and self.is_sought(table)
            for column in (each for each in table.columns if each.default is not None):
                found = [use.defaulted[column.name] for use in uses if column.name in use.defaulted]
                if found or (is_absent and column in self.reads.columns):
                    # The last flag stands for a row that is not there.
                    flags = np.logical_or.reduce(found) if found else np.ones(1, np.bool_)
                    yield DefaultUsed(
                        table=name,
                        column=column.name,
                        value=self.context.text(column.default, column.type),
                        rows=int(np.count_nonzero(flags[:-1])),
                        for_absent_rows=bool(flags[-1]) and table.optional,
                    )

    def _supplied(self) -> Iterator[SuppliedUsed]:
        for table in self.in_name_order():
            if table.rows.amount and len(used := np.flatnonzero(table.used)):
                own = [each for each in self.definitions if each.name == table.rows.amount]
                yield SuppliedUsed(
                    amount=table.rows.amount,
                    rows=len(used),
                    place=str(table.rows.places(used, "value")[0]),
                    replaces_formula=any(not isinstance(each.body, tree.Supplied) for each in own),
                )


def _together(first: TableAccount, second: TableAccount) -> TableAccount:
    """The rows of two supplied amounts. Both tell of any line that their file passed over."""
    unreadable = tuple(dict.fromkeys((*first.unreadable, *second.unreadable)))
    counts = {k: getattr(first, k) + getattr(second, k) for k in ("used", "not_needed", "outside")}
    rows = sum(counts.values()) + sum(each.rows for each in unreadable)
    return evolve(first, rows=rows, unreadable=unreadable, **counts)
