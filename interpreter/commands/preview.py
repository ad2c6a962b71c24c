import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from . import _options as shared
from ._receipts import ask, receipt_option

if TYPE_CHECKING:
    from ..analysis.amending.preview import Preview

vary_option: Callable[[Any], Any] = click.option(
    "--vary",
    metavar="NAME=V1,V2",
    multiple=True,
    help="Compare values of a definition that has no parameters. Repeatable.",
)


def varied(options: shared.Options) -> dict[str, list[str]]:
    """The `vary` argument of the public functions."""
    found: dict[str, list[str]] = {}
    for text in options["vary"]:
        name, _, values = text.partition("=")
        if not name.strip() or not values.strip():
            raise click.UsageError("--vary takes a name and its values, as in price=40,60,80")
        found.setdefault(name.strip(), []).extend(values.split(","))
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
@shared.rule_options
@shared.day_options
@shared.account_option
@receipt_option
@shared.format_option
def command(amendments: tuple[str, ...], by: str | None, form: str, **options: Any) -> None:
    """Show what an amendment changes, or compare options.

    Says what changes, what else may need amending and, with --facts, who gains and who loses as if it had
    already commenced. Without facts, the solver looks for scenarios in which it changes an amount. Several
    drafts, or the values of --vary, are alternatives against one baseline.
    """
    asked = {"from_commencement": options["from_commencement"], "amounts": options["amount"], "by": by}
    asked |= shared.selection(options)
    if len(amendments) > 1 or options["vary"]:
        _side_by_side(asked | {"amendments": list(amendments), "vary": varied(options)}, form, options)
    elif amendments:
        solver = options["solver"] and form == "json"
        _alone(asked | {"amendment": amendments[0], "solver": solver}, form, options)
    else:
        raise click.UsageError("name a draft's file or an amendment's ID, or give --vary")


def _alone(asked: dict[str, Any], form: str, options: shared.Options) -> None:
    from ..analysis.amending.preview import preview
    from ..present.layouts.preview import preview_document
    from ..present.previews import left_out_of_rows, preview_rows
    from ..present.writers.text import document_text
    from ._output import emit, fail_if_strict, progress_bar, show_account, warn

    with progress_bar():
        result = ask(preview, options, **asked)
    warn(result.warnings)
    warn(left_out_of_rows(result) if form == "csv" else ())
    if result.has_open_points:
        fail_if_strict()
    header, rows = preview_rows(result) if form == "csv" else ([], [])
    emit(
        form,
        lambda: document_text(preview_document(result, full=options["full"])),
        header,
        lambda: rows,
        result.to_dict,
    )
    show_account(result.account, form)
    if form == "table" and options["solver"] and result.effects is None and result.affected:
        _then_scenarios(result, asked["amendment"], options)


def _then_scenarios(result: "Preview", amendment: str, options: shared.Options) -> None:
    """The solver takes seconds, so the rest is there to be read before it starts."""
    from ..analysis.amending.baseline import find_subject
    from ..analysis.amending.preview import with_scenarios
    from ..present.layouts.preview import scenarios_section
    from ..present.writers.text import blocks_text
    from ._output import progress_bar, show

    sys.stdout.flush()
    timeline, _ = find_subject(amendment, shared.chosen_rules(options))
    with progress_bar():
        result = with_scenarios(result, timeline)
    if lines := list(blocks_text([scenarios_section(result, full=options["full"])])):
        show(["", *lines])


def _side_by_side(asked: dict[str, Any], form: str, options: shared.Options) -> None:
    from ..analysis.amending.options import preview_options
    from ..present.layouts.options import options_document
    from ..present.previews import left_out_of_options, option_rows
    from ..present.writers.text import document_text
    from ._output import emit, fail_if_strict, progress_bar, show_account, warn

    with progress_bar():
        result = ask(preview_options, options, **asked)
    warn(result.warnings)
    warn(left_out_of_options(result) if form == "csv" else ())
    if any(each.preview.has_open_points for each in result.options):
        fail_if_strict()
    header, rows = option_rows(result) if form == "csv" else ([], [])
    emit(
        form,
        lambda: document_text(options_document(result, full=options["full"])),
        header,
        lambda: rows,
        result.to_dict,
    )
    show_account(result.account, form)
