from importlib.util import find_spec

import click

from . import _options as shared


@click.command("lsp")
@shared.rulebook_option
# Some editors add this to every server's command.
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)
def command(rulebook: str | None) -> None:
    """Help a text editor with rule files and drafts.

    The editor starts this language server, and talks to it on standard input and output. A draft is checked
    against --rulebook or, without that, against the nearest rulebook above its file or the bundled one.
    """
    from ..language.diagnostics import refusal
    from ..timeline.loading.rule_files import rule_files
    from ..timeline.loading.shipped import rulebook_folder

    if not find_spec("pygls"):
        hint = 'in a checkout of wemrules, run: pip install ".[lsp]"'
        raise refusal("the language server needs pygls, which is not installed", hint=hint)
    from ..present.language_server import serve

    folder = None if rulebook is None else rulebook_folder(rulebook).resolve()
    if folder and not rule_files(folder, "rulebook"):
        raise refusal(f"there are no rule files in {folder / 'rulebook'}")
    serve(folder)
