from pathlib import Path
from typing import Any

import click

from . import _options as shared
from ._notices import drafted_from_notice, notice_option


@click.command("draft")
@click.argument("clauses", metavar="[CLAUSE]...", nargs=-1)
@click.option("--insert", metavar="CLAUSE", multiple=True, help="Add a provision. Repeatable.")
@click.option("--repeal", metavar="CLAUSE", multiple=True, help="End a provision. Repeatable.")
@click.option("--reword", metavar="CLAUSE", multiple=True, help="Change its words only. Repeatable.")
@click.option("--renumber", metavar="OLD=NEW", multiple=True, help="Give a clause a new number. Repeatable.")
@shared.single("--id", "name", metavar="ID", help="What to call the amendment. The default is DRAFT_1.")
@shared.single("--title", metavar="TEXT", help="What it does, in a line.")
@shared.single("--commences", metavar="WHEN", help="It then starts from the wording in force at WHEN.")
@shared.single("--expires", metavar="WHEN", help="The earlier wording returns at WHEN.")
@shared.single("--out", metavar="FILE", help="Write a new file, in place of standard output.")
@notice_option
@shared.rule_options
def command(clauses: tuple[str, ...], out: str | None, **options: Any) -> None:
    """Start an amendment from the current wording.

    It replaces each CLAUSE with the wording that it has now, ready to edit and then to preview.
    """
    import shlex

    from .. import draft
    from ..language.diagnostics import refusal
    from ..runtime.atomic_write import whole_file
    from ._output import say, show, warn_of_drafts

    own = {name: options[name] for name in ("insert", "repeal", "reword", "name", "commences", "expires")}
    own["renumber"] = dict(text.partition("=")[::2] for text in options["renumber"])
    if not all(own["renumber"].values()) or len(own["renumber"]) < len(set(options["renumber"])):
        raise click.UsageError("--renumber takes each clause once, with its new number: '1.2(c)=1.2(d)'")
    if options["notice"] is not None:
        if any(options[name] for name in ("reword", "renumber", "expires")):
            raise click.UsageError("--notice takes no --reword, --renumber or --expires")
        result = drafted_from_notice(clauses, options)
    else:
        warn_of_drafts(rules := shared.chosen_rules(options))
        result = draft(clauses, title=options["title"] or "", rules=rules, **own)
    if out is None:
        show(result.text.splitlines())
        return
    if Path(out).exists():
        raise refusal(
            f"{out} already exists, and may hold your edits", hint="choose another name, or delete it"
        )
    with whole_file(out) as partial:
        partial.write_text(result.text, encoding="utf-8")
    following = f"wemrules preview {shlex.quote(out)} {shared.repeated_options(options)}"
    say(f"wrote {out}; edit it, and then run: {following.strip()}")
