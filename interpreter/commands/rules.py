from collections.abc import Iterator
from typing import Any

import click

from . import _options as shared
from ._notices import notices_option

_MOST_IN_DETAIL = 40


@click.command("rules")
@click.argument("clause", required=False)
@shared.rule_options
@shared.format_option
@notices_option
def command(clause: str | None, form: str, **options: Any) -> None:
    """Show the provisions in force, and their formulas.

    CLAUSE is a clause number, a defined term, a formula's name, an amendment or any word.
    """
    from .. import Provision, provisions
    from ..analysis.browse.provisions import changes_by_amendment
    from ..present.listings import change_counts, provision_details, provisions_table, register_table
    from ..present.terminal import wrapped
    from ..timeline.loading.register import register_of
    from ..timeline.resolving.titles import titles_of
    from ..timeline.selection import timeline_of
    from ._output import emit_records, warn_of_drafts

    rules = shared.chosen_rules(options)
    warn_of_drafts(rules)
    found = provisions(clause, rules=rules)
    titles = titles_of(timeline_of(rules))

    def text() -> Iterator[str]:
        in_detail = bool(options["notices"]) or (clause is not None and len(found) <= _MOST_IN_DETAIL)
        yield from provision_details(found, titles) if in_detail else provisions_table(found)
        counts = changes_by_amendment(rules)
        if wanted := {name: count for name, count in counts.items() if clause in (None, name)}:
            yield from change_counts(wanted)
        register = register_of(timeline_of(rules).library)
        if clause is None and register.changes:
            yield from register_table(register)
        if register.note and (clause is None or (in_detail and any(each.unencoded for each in found))):
            yield from wrapped(register.note, "")

    emit_records(form, text, Provision, found)
