from pathlib import Path
from typing import Any

import click

from . import _options as shared
from ._receipts import receipt_option


@click.command("report", cls=shared.NarrowedCommand)
@click.argument("amount", required=False)
@shared.facts_option(required=False)
@shared.single("--out", metavar="FILE", required=True, help="An .html page or an .xlsx workbook.")
@shared.single("--before", metavar="WHEN", help="Report a diff, from the rules in force at WHEN.")
@shared.single("--after", metavar="WHEN", help="Report a diff, to the rules in force at WHEN.")
@shared.single("--preview", metavar="ID-or-FILE", help="Report what this amendment changes.")
@click.option("--from-commencement", is_flag=True, help="With --preview, count it only once it commences.")
@shared.single("--by", metavar="KEY,KEY", help="Add the ledger's lines, or the changes, up by these keys.")
@shared.rule_options
@shared.day_options
@receipt_option
def command(amount: str | None, out: str, by: str | None, **options: Any) -> None:
    """Write a page or a workbook to send to someone.

    It reports AMOUNT; with --before or --after, a diff of it; or with --preview, an amendment, for which
    AMOUNT and --facts are optional. It holds its own receipt, and opens with nothing installed.
    """
    _require_one_kind(amount, out, options)
    from ..analysis.receipts.receipt import input_files
    from ..analysis.running.arguments import Selection
    from ..analysis.views import report as reports
    from ..present.reports import write_report
    from ..runtime.atomic_write import whole_file
    from ._output import progress_bar, say, warn

    rules, choice = shared.chosen_rules(options), shared.rule_choice(options)
    brief = reports.Brief(options["facts"], rules, choice, by, Selection(**shared.selection(options)))
    report: reports.Report
    with progress_bar():
        if options["preview"] is not None:
            report = reports.preview_report(options["preview"], amount, options["from_commencement"], brief)
        elif options["before"] is not None or options["after"] is not None:
            report = reports.diff_report(amount or "", options["before"], options["after"], brief)
        else:
            report = reports.amount_report(amount or "", brief)
        receipt, strays = report.receipt_for(Path(out).resolve().parent)
        with whole_file(out, input_files(report.receipt.paths)) as partial:
            write_report(report, receipt, strays, partial, Path(out).suffix)
            if options["receipt"] is not None:
                report.receipt.write(options["receipt"])
    warn(report.warnings)
    say(f"wrote {out}")


def _require_one_kind(amount: str | None, out: str, options: shared.Options) -> None:
    from ..language.diagnostics import refusal

    dates = [name for name in ("before", "after") if options[name] is not None]
    if Path(out).suffix.lower() not in (".html", ".htm", ".xlsx"):
        raise refusal(f"cannot write a report to {out}", hint="end its name with .html or .xlsx")
    if options["receipt"] is not None and Path(out).resolve() == Path(options["receipt"]).resolve():
        raise refusal(f"--out and --receipt both name {out}", hint="give each a file of its own")
    if not Path(out).resolve().parent.is_dir():
        raise refusal(f"cannot write {out}: there is no such folder")
    if options["preview"] is not None:
        if dates:
            raise click.UsageError(f"--preview chooses the rules, so it takes no --{dates[0]}")
    elif amount is None or options["facts"] is None:
        raise click.UsageError("give AMOUNT and --facts, or --preview")
    elif options["from_commencement"]:
        raise click.UsageError("--from-commencement goes with --preview")
    elif options["rules_at"] and len(dates) == 2:
        raise click.UsageError("--before and --after choose the rules, so --rules-at would do nothing")
