import sys
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from ..present.records import data_writer
from . import _options as shared
from ._output import fail_if_strict, progress_bar, show, show_result, warn
from ._receipts import ask

if TYPE_CHECKING:
    from ..analysis.amending.preview import Preview

vary_option: shared.Decorator = click.option(
    "--vary",
    metavar="NAME=V1,V2",
    multiple=True,
    help="Compare values of a definition that has no parameters. Repeatable.",
)


def varied(options: shared.Options) -> dict[str, list[str]]:
    """The `vary` argument of the public functions."""
    from ..analysis.amending.varying import listed_values

    found: dict[str, list[str]] = {}
    for text in options["vary"]:
        name, _, values = text.partition("=")
        if not name.strip() or not values.strip():
            raise click.UsageError("--vary takes a name and its values, as in price=40,60,80")
        found.setdefault(name.strip(), []).extend(listed_values(values))
    return found


@click.command("preview", cls=shared.NarrowedCommand)
@click.argument("amendments", metavar="ID-or-FILE...", nargs=-1)
@shared.facts_option(required=False)
@vary_option
@click.option("--from-commencement", is_flag=True, help="Count it only from when it commences.")
@click.option("--amount", metavar="AMOUNT", multiple=True, help="Work out this amount only. Repeatable.")
@click.option("--full", is_flag=True, help="Show all that is otherwise only counted or listed.")
@shared.solver_option
@shared.by_option
@shared.run_options
def command(amendments: tuple[str, ...], by: str | None, form: str, **options: Any) -> None:
    """Show what an amendment changes, or compare options.

    Says what changes, what else may need amending and, with --facts, who gains and who loses as if it had
    already commenced. Without facts, the solver looks for scenarios in which it changes an amount. Several
    drafts, or the values of --vary, are alternatives against one baseline.
    """
    from ..analysis.amending.options import preview_options
    from ..analysis.amending.preview import preview
    from ..present import previews
    from ..present.layouts.options import options_document
    from ..present.layouts.preview import preview_document

    asked = {"from_commencement": options["from_commencement"], "amounts": options["amount"], "by": by}
    if len(amendments) > 1 or options["vary"]:
        several = ask(preview_options, options, amendments=list(amendments), vary=varied(options), **asked)
        data = data_writer(*previews.option_rows(several), several.to_dict)
        show_result(several, partial(options_document, full=options["full"]), data)
        each_preview, left_out = (
            [each.preview for each in several.options],
            previews.left_out_of_options(several),
        )
    elif amendments:
        solver = options["solver"] and form == "json"
        result = ask(preview, options, amendment=amendments[0], solver=solver, **asked)
        data = data_writer(*previews.preview_rows(result), result.to_dict)
        show_result(result, partial(preview_document, full=options["full"]), data)
        each_preview, left_out = [result], previews.left_out_of_rows(result)
        if form == "table" and options["solver"] and result.effects is None and result.affected:
            _then_scenarios(result, amendments[0], options)
    else:
        raise click.UsageError("name a draft's file or an amendment's ID, or give --vary")
    if form == "csv":
        warn(left_out)
    if any(each.has_open_points for each in each_preview):
        fail_if_strict("a finding is not acknowledged in its amendment, or an amount could not be worked out")


def _then_scenarios(result: "Preview", amendment: str, options: shared.Options) -> None:
    """The solver takes seconds, so the rest is there to be read before it starts."""
    from ..analysis.amending.baseline import find_subject
    from ..analysis.amending.preview import with_scenarios
    from ..present.layouts.preview import scenarios_section
    from ..present.writers.text import blocks_text

    sys.stdout.flush()
    timeline, _ = find_subject(amendment, shared.chosen_rules(options))
    with progress_bar():
        result = with_scenarios(result, timeline)
    if lines := list(blocks_text([scenarios_section(result, full=options["full"])])):
        show(["", *lines])
