"""`--strict` and `--acknowledge`, and the lines with which they end a command."""

import sys
from collections.abc import Sequence

import click

from ..language.diagnostics import Diagnostic, choose_from, refusal
from ..present.figures import acknowledged_texts
from ..present.terminal import wrapped
from ..runtime import acknowledgements
from ._output import say, show


def _remember(ctx: click.Context, option: click.Parameter, is_strict: bool) -> None:
    ctx.meta["strict"] = is_strict


def _acknowledge(ctx: click.Context, option: click.Parameter, texts: Sequence[str]) -> None:
    from ..runtime.warning_codes import warning_codes

    reasons: dict[str, str] = {}
    for text in texts:
        code, _, reason = map(str.strip, text.partition("="))
        if code not in warning_codes():
            raise refusal(f"no warning has the code '{code}'", hint=choose_from(code, warning_codes()))
        if not reason:
            hint = f"say why it is meant, as in --acknowledge '{code}=the reason'"
            raise refusal(f"--acknowledge gives no reason for {code}", hint=hint)
        if reasons.setdefault(code, reason) != reason:
            raise refusal(f"--acknowledge gives two reasons for {code}", hint="put them in one")
    acknowledgements.by_option.set(reasons)
    # Only a table for reading has room on standard output for what was acknowledged.
    ctx.meta["options"] = ctx.params


STRICT = click.Option(
    ["--strict"], is_flag=True, expose_value=False, callback=_remember, help="Exit 1 if there is any warning."
)
ACKNOWLEDGE = click.Option(
    ["--acknowledge"],
    metavar="CODE=REASON",
    multiple=True,
    expose_value=False,
    callback=_acknowledge,
    help="Accept the warnings that have this code, and say why. Repeatable.",
)


def conclude(ctx: click.Context) -> bool:
    """Says what was acknowledged, and why --strict fails if it does. Returns whether it does."""
    found: list[Diagnostic] = list(ctx.meta.get("diagnostics", {}).values())
    if texts := acknowledged_texts(found):
        line = f"Acknowledged: {'; '.join(texts)}"
        if ctx.meta["options"].get("form") == "table":
            show(["", *wrapped(line, "", "  ")])
        else:
            say(line)
    codes = list(dict.fromkeys(each.code for each in found if not each.acknowledged_by))
    faults = [ctx.meta["open point"]] if "open point" in ctx.meta else []
    if codes:
        how = f"If one is meant, add --acknowledge '{codes[0]}=REASON'"
        faults.append(f"these warnings are not acknowledged: {', '.join(codes)}. {how}")
    if not (faults and ctx.meta.get("strict")):
        return False
    sys.stdout.flush()
    say(f"--strict fails because {', and '.join(faults)}.")
    return True
