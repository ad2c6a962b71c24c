from typing import Any

import click

from ..present.records import data_writer
from . import _options as shared
from ._notices import notices_option
from ._output import show_result, warn_of_drafts


@click.command("history")
@click.argument("clause")
@shared.rule_options
@shared.format_option
@notices_option
def command(clause: str, **options: Any) -> None:
    """Show a clause's versions, as redlines.

    CLAUSE is a clause number, a defined term or a formula's name. Its parts are included.
    """
    from attrs import asdict

    from .. import history
    from ..present.layouts.provisions import HISTORY_COLUMNS, history_blocks, history_rows

    rules = shared.chosen_rules(options)
    warn_of_drafts(rules)
    found = history(clause, rules=rules)

    def document() -> list[dict[str, Any]]:
        public = (asdict(each, filter=lambda at, _: not at.name.startswith("_")) for each in found)
        return [each.pop("revision") | each for each in public]

    show_result(found, history_blocks, data_writer(HISTORY_COLUMNS, history_rows(found), document))
