from typing import Any

import click

from ..present.records import data_writer
from . import _options as shared
from ._output import fail_if_strict, show_result, warn_of


@click.command("notice")
@click.argument("file")
@click.argument("clause", required=False)
@shared.rulebook_option
@shared.format_option
def command(file: str, clause: str | None, **options: Any) -> None:
    """Read an amending notice, with its mark-up.

    FILE is text, Markdown, Word or PDF. It gives the id and dates, and each clause with its kept, deleted
    and inserted words, or the direction that changes it. With CLAUSE, it gives only that clause
    and its parts.
    """
    from ..notices.model import PASSAGE_COLUMNS
    from ..notices.reading import narrowed, read_notice
    from ..present.layouts.provisions import notice_blocks

    found = read_notice(file, rules=shared.chosen_rules(options))
    warn_of(found)  # before any refusal, which they may explain
    found = found if clause is None else narrowed(found, clause)
    if any(each.doubts for each in found.passages):
        fail_if_strict("there is doubt about some passages")
    rows = (each.row() for each in found.passages)
    show_result(found, notice_blocks, data_writer(PASSAGE_COLUMNS, rows, found.to_dict))
