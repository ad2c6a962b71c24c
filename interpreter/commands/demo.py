from typing import Any

import click

from . import _options as shared
from ._output import show_result


@click.command("demo")
@shared.rule_options
@shared.format_option
def command(**options: Any) -> None:
    """Settle the synthetic example, and explain one payment."""
    import shlex
    from tempfile import TemporaryDirectory

    from .. import Facts, explain, run, write_example
    from ..analysis.samples.inline_facts import demo_file
    from ..present.document import blocks as b
    from ..present.layouts.explanation import explanation_document
    from ..present.layouts.totals import totals_blocks, totals_data

    rules = shared.chosen_rules(options)
    script = demo_file(rules)["demo"].fields(("introduction", "amount", "by", "explain"))
    amount, by = script["amount"].text(), script["by"].text()
    only = {key: value.text() for key, value in script["explain"].mapping().items()}
    with TemporaryDirectory() as folder:
        write_example(folder, rules=rules)
        facts = Facts(folder)
        result, why = run(amount, facts, rules=rules, by=by), explain(amount, facts, rules=rules, only=only)
    repeated = shared.repeated_options({**options, "facts": "facts"})
    narrowing = shlex.join(
        word for key, value in only.items() for word in ("--" + key.replace("_", "-"), value)
    )
    explained, asked = explanation_document(why, repeated), f"{shlex.quote(amount)} {repeated}"
    example = f"example facts {shared.repeated_options({'rulebook': options['rulebook']})}".rstrip()
    blocks = [
        b.Paragraph(script["introduction"].text()),
        b.Preformatted([f"$ wemrules {example}", f"$ wemrules run {asked} --by {by}"]),
        *totals_blocks(result),
        b.Preformatted([f"$ wemrules explain {asked} {narrowing}"]),
        b.Paragraph(explained.title, hanging=2),
        *explained.blocks,
    ]
    show_result(result, lambda _: blocks, totals_data(result, explanation=why.to_dict()))
