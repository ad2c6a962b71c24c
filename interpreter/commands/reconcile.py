from functools import partial
from pathlib import Path
from typing import Any

import click

from . import _options as shared
from ._output import exit_if, progress_bar, say, show_result
from ._receipts import ask


@click.command("reconcile", cls=shared.NarrowedCommand)
@click.argument("amount")
@shared.facts_option()
@shared.single("--statement", metavar="FILE", required=True, help="Key columns, and figures under `value`.")
@shared.single("--column", metavar="HEADING", help="The statement's figures, if they are not under `value`.")
@shared.single("--tolerance", metavar="NUMBER", help="How far a figure may be out. By default, half a cent.")
@shared.single("--by", metavar="KEY,KEY", help="Add the statement up by these keys first.")
@shared.single("--revised", metavar="PATH", help="Revised facts, to see if the statement matches those.")
@shared.single(
    "--against",
    type=click.Choice(["original", "revised", "adjustments"]),
    help="What to compare it with. Adjustments are revised less original.",
)
@shared.single("--out", metavar="PACK.zip", help="Also write an evidence pack, with workings and a receipt.")
@shared.single(
    "--notes",
    type=click.File("rb"),
    metavar="FILE",
    help="Notes for the pack. By default, the project's.",
)
@shared.run_options
def command(amount: str, **options: Any) -> None:
    """Find where a statement disagrees with the rules.

    Lists the lines that differ or that one side lacks, and says when other rules, revised facts or a common
    slip would explain one. Exits 1 if there are any. A line that lacks an input is only a warning.
    """
    from .. import reconcile
    from ..analysis.audit.reconcile import difference_count
    from ..present.layouts.reconciliation import reconciliation_document
    from ..present.reconciliation import write_reconciliation

    own = {name: options[name] for name in ("statement", "column", "tolerance", "by", "revised", "against")}
    if (out := options["out"]) is not None:
        found = _with_pack(options, {"amount": amount, **own})
    elif options["notes"]:
        raise click.UsageError("--notes are for an evidence pack; ask for one with --out PACK.zip")
    else:
        found = ask(reconcile, options, amount=amount, **own)
    show_result(found, reconciliation_document, partial(write_reconciliation, found))
    if options["form"] == "csv":
        for note in found.notes:
            say(f"note: {note}")
    if out is not None:
        say(f"wrote {out}")
    exit_if(difference_count(found))


@progress_bar()
def _with_pack(options: shared.Options, arguments: dict[str, Any]) -> Any:
    from ..analysis.audit.auditors_notes import Notes, notes_in, read_notes
    from ..analysis.scope.arguments import Selection
    from ..analysis.views.report import Brief
    from ..present.evidence_pack import write_pack
    from ..runtime.project import Project

    if options["receipt"]:
        raise click.UsageError("an evidence pack holds its own receipt, so it takes no --receipt")
    notes: Notes = {}
    if file := options["notes"]:
        notes = read_notes(file.read(), file.name)
    elif folder := click.get_current_context().params["project"]:
        project, statement = Project(folder), Path(options["statement"])
        if statement.parent.resolve() == (project.folder / "statements").resolve():
            notes = notes_in(project, statement.name)[0]
    chosen = shared.chosen_rules(options), shared.rule_choice(options)
    brief = Brief(options["facts"], *chosen, options["by"], Selection(**shared.selection(options)))
    return write_pack(arguments, brief, notes, options["out"])
