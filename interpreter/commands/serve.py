import time
from importlib.util import find_spec
from typing import Any

import click

from . import _options as shared
from ._notices import notices_option

_USUAL_PORT = 8617


@click.command("serve")
@shared.single("--project", metavar="DIR", help="A folder to keep your work in. It is made if need be.")
@shared.single(
    "--facts", metavar="PATH", help="A folder, workbook or file of facts, to read with no project."
)
@shared.single("--revised", metavar="PATH", help="Revised facts, to compare with those.")
@click.option("--statement", "statements", metavar="FILE", multiple=True, help="A statement to reconcile.")
@shared.single(
    "--port",
    metavar="NUMBER",
    type=click.IntRange(0, 65535),
    help=f"The default is {_USUAL_PORT}; 0 takes any that is free.",
)
@click.option("--open", "opens", is_flag=True, help="Open it in your browser.")
@shared.rule_options
@notices_option
def command(port: int | None, opens: bool, **options: Any) -> None:
    """Read, audit, compare and draft in a browser.

    The workbench listens on this machine alone, and changes no files but those of its --project. Until it has
    facts, it opens on the rulebook's synthetic example.
    """
    from ..language.diagnostics import refusal

    if not all(map(find_spec, ("flask", "waitress"))):
        hint = 'in a checkout of wemrules, run: pip install ".[serve]"'
        raise refusal("the workbench needs a web server, which is not installed", hint=hint)
    from ..present.pages.server import listen
    from ..present.pages.visits import open_bench
    from ..runtime.project import Project
    from ._output import say

    folder = options["project"]
    if folder is not None and (options["facts"] or options["revised"] or options["statements"]):
        raise click.UsageError(
            "a project holds its own facts, revised facts and statements; bring them into it"
        )
    started = time.time_ns()
    bench = open_bench(
        shared.chosen_rules(options),
        options["facts"],
        options["revised"],
        options["statements"],
        since=started,
        project=None if folder is None else Project.start(folder),
    )
    server, address = listen(bench, _USUAL_PORT if port is None else port)
    click.echo(address)
    facts = folder or options["facts"] or ("the synthetic example" if bench.facts else "no facts")
    say(f"The workbench is open at that address, on {facts}. Press Ctrl+C to stop it.")
    if opens:
        click.launch(address)
    server.run()
