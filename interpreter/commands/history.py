from typing import Any

import click

from . import _options as shared
from ._notices import notices_option


@click.command("history")
@click.argument("clause")
@shared.rule_options
@shared.format_option
@notices_option
def command(clause: str, form: str, **options: Any) -> None:
    """Show a clause's versions, as redlines.

    CLAUSE is a clause number, a defined term or a formula's name. Its parts are included.
    """
    from attrs import asdict

    from .. import history
    from ..present.redlines import HISTORY_COLUMNS, history_rows, history_text
    from ._output import emit, warn_of_drafts

    rules = shared.chosen_rules(options)
    warn_of_drafts(rules)
    found = history(clause, rules=rules)

    def document() -> list[dict[str, Any]]:
        return [
            asdict(each.revision) | asdict(each, filter=lambda at, _: at.name != "revision") for each in found
        ]

    emit(form, lambda: history_text(found), HISTORY_COLUMNS, lambda: history_rows(found), document)
