"""An account of inputs: in one line, and in full."""

from collections.abc import Iterator, Sequence

from ...analysis.account.model import Account, DefaultUsed, SuppliedUsed
from ...language.diagnostics import Diagnostic, capped, counted
from ..document import blocks as b
from ..document.spans import whole_number
from ..document.tables import RowTable, TableColumn, TableRow, listing


def account_section(account: Account | None, title: str = "Account of inputs") -> b.Section:
    """For a page or a report: the one line, which opens to the whole."""
    return b.Section(title, [b.Folded(f"{account}.", list(account_blocks(account)))] if account else [])


def estimate_blocks(account: Account | None) -> list[b.DocumentBlock]:
    """For the top of a page or a report."""
    return [b.Paragraph(account.estimate, "caution")] if account and account.estimate else []


def acknowledged_section(diagnostics: Sequence[Diagnostic]) -> b.Section:
    """The warnings that were said to be meant, each with who said so and why."""
    rows = [(x.code, x.acknowledged_by, x.reason, x.message) for x in diagnostics if x.acknowledged_by]
    headings = "Code", "Acknowledged by", "Reason", "Warning"
    return b.Section("Acknowledged warnings", [listing(headings, rows)] if rows else [])


def account_blocks(account: Account) -> Iterator[b.DocumentBlock]:
    span = account.span
    sentences = [account.estimate, f"The result covers {span}.", span.reason]
    sentences += [f"Only a part of {part} is covered." for part in span.parts]
    sentences += [f"The facts do not reach {dates}." for dates in span.beyond]
    sentences += [f"The values for {dates} are supplied." for dates in span.supplied_only]
    sentences += [f"{each}." for each in account.not_in_force]
    yield b.Paragraph(" ".join(filter(None, sentences)))
    if account.tables:
        yield _rows_table(account)
    lists = {
        "Rows that nothing could read": [str(each) for table in account.tables for each in table.unreadable],
        "Names that have no rows": list(map(str, account.rowless)),
        "Rows that end, and count for nothing afterwards": list(account.ended),
        "Headings that were not read": [
            f"{table.source}: {', '.join(table.unread_headings)}"
            for table in account.tables
            if table.unread_headings
        ],
        "Files and sheets that were not read": list(account.unread_files),
        "Optional tables that were absent, and counted as empty": list(account.absent_tables),
        "Defaults that were used": list(map(_default_text, account.defaults)),
        "Supplied values that were used": list(map(_supplied_text, account.supplied)),
        "Values that were used and are not plain readings": [
            f"{each.table}.{each.column}: {counted(each.rows, f'{each.quality} value')}"
            for each in account.qualified
        ],
        "How the files were read": [remark for table in account.tables for remark in table.remarks],
        "Earlier periods that were skipped, as the amount did not exist in them": [
            f"{each.amount}: {', '.join(capped(each.periods, 12))}" for each in account.skipped
        ],
    }
    yield from (b.ItemList(heading, entries) for heading, entries in lists.items() if entries)


def _rows_table(account: Account) -> RowTable:
    counts = "Rows", "Used", "Not needed", "Outside the selection", "Unreadable"
    rows = []
    for each in account.tables:
        numbers = each.rows, each.used, each.not_needed, each.outside, each.unreadable_count
        rows.append(TableRow([each.table, each.source, *(whole_number(n) for n in numbers)]))
    return RowTable(
        [TableColumn("Table"), TableColumn("From"), *(TableColumn(name, "count") for name in counts)], rows
    )


def _default_text(used: DefaultUsed) -> str:
    where = [f"in {counted(used.rows, 'row')}"] if used.rows else []
    if used.for_absent_rows:
        where.append("where the table has no row")
    return f"{used.table}.{used.column} was taken as {used.value} {' and '.join(where)}"


def _supplied_text(used: SuppliedUsed) -> str:
    instead = ", in place of its formula" if used.replaces_formula else ""
    return f"{used.amount}: {counted(used.rows, 'value')}{instead}, the first at {used.place}"
