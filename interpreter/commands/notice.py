from typing import Any

import click

from . import _options as shared


@click.command("notice")
@click.argument("file")
@click.argument("clause", required=False)
@shared.rulebook_option
@shared.format_option
def command(file: str, clause: str | None, form: str, **options: Any) -> None:
    """Read an amending notice, with its mark-up.

    FILE is text, Markdown, Word or PDF. It gives the id and dates, and each clause with its kept, deleted
    and inserted words. With CLAUSE, it gives only that clause and its parts.
    """
    from ..notices.model import PASSAGE_COLUMNS
    from ..notices.reading import narrowed, read_notice
    from ..present.notices import notice_text
    from ._output import emit, warn

    found = read_notice(file, rules=shared.chosen_rules(options))
    warn(found.warnings)
    found = found if clause is None else narrowed(found, clause)
    emit(
        form,
        lambda: notice_text(found),
        PASSAGE_COLUMNS,
        lambda: (x.row() for x in found.passages),
        found.to_dict,
    )
