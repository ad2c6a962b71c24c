from typing import Any

import click

from . import _options as shared


@click.command("demo")
@shared.rule_options
@shared.format_option
def command(form: str, **options: Any) -> None:
    """Settle the synthetic example, and explain one payment."""
    import shlex
    from tempfile import TemporaryDirectory

    from .. import Facts, explain, run, write_example
    from ..analysis.running.run import result_texts
    from ..analysis.samples.inline_facts import demo_file
    from ..present.layouts.explanation import explanation_document
    from ..present.results import result_document, result_table
    from ..present.terminal import wrapped
    from ..present.writers.text import document_text
    from ._output import emit, warn

    rules = shared.chosen_rules(options)
    script = demo_file(rules)["demo"].fields(("introduction", "amount", "by", "explain"))
    amount, by = script["amount"].text(), script["by"].text()
    only = {key: value.text() for key, value in script["explain"].mapping().items()}
    with TemporaryDirectory() as folder:
        write_example(folder, rules=rules)
        facts = Facts(folder)
        result, why = run(amount, facts, rules=rules, by=by), explain(amount, facts, rules=rules, only=only)
    warn(result.warnings)
    repeated = shared.repeated_options({**options, "facts": "facts"})
    narrowing = shlex.join(word for key, value in only.items() for word in (f"--{key}", value))
    text = [
        *wrapped(script["introduction"].text()),
        "",
        "$ wemrules example facts",
        f"$ wemrules run {shlex.quote(amount)} {repeated} --by {by}",
        "",
        *result_table(result),
        "",
        f"$ wemrules explain {shlex.quote(amount)} {repeated} {narrowing}",
        "",
        *document_text(explanation_document(why, repeated)),
    ]
    document = result_document(result) | {"explanation": why.to_dict()}
    emit(form, lambda: text, [*result.by, "value", "exact"], lambda: result_texts(result), lambda: document)
