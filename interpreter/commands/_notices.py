"""`--notices`, for the commands that show or check wording; and `draft --notice`."""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from ._options import Options, chosen_rules, single
from ._output import warn_of

if TYPE_CHECKING:
    from .. import Draft

notice_option = single(
    "--notice", metavar="FILE", help="Start from an amending notice, in text, Markdown, Word or PDF."
)


def notices_option(command: Callable[..., None]) -> Any:
    """The folder reaches the command through `chosen_rules`. This says which of its files cannot be used."""

    @wraps(command)
    def with_notices(**options: Any) -> None:
        if options["notices"] is not None:
            from ..notices.folder import folder_of
            from ..timeline.selection import timeline_of

            if not options["notices"]:
                raise click.BadParameter("give a folder", param_hint="--notices")
            warn_of(folder_of(timeline_of(chosen_rules(options)).library))
        command(**options)

    help_ = "A folder of the amending notices, whose own words are then used."
    return single("--notices", metavar="DIR", help=help_)(with_notices)


def drafted_from_notice(clauses: tuple[str, ...], options: Options) -> "Draft":
    from ..analysis.amending.from_notice import draft_from_notice

    if clauses or options["insert"] or options["repeal"]:
        raise click.UsageError("--notice chooses the clauses, so name none")
    given = {"name": options["name"], "title": options["title"] or "", "commences": options["commences"]}
    result = draft_from_notice(options["notice"], rules=chosen_rules(options), **given)
    warn_of(result)
    return result
