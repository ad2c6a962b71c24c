"""The command line. Each module here without a leading underscore defines one `command`."""

import io
import os
import pkgutil
import sys
from importlib import import_module

import click

from .. import __version__

BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 2, 130, 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_")

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            from ..language.diagnostics import choose_from

            ctx.fail(f"there is no command '{cmd_name}'; {choose_from(cmd_name, self.list_commands(ctx))}")
        command: click.Command = import_module(f".{cmd_name}", __name__).command
        return command

    def invoke(self, ctx: click.Context) -> None:
        from ..language.diagnostics import WemrulesError
        from ._output import say

        try:
            super().invoke(ctx)
            sys.stdout.flush()
        except WemrulesError as error:
            say(str(error))
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)
        except BrokenPipeError:
            # Python flushes standard output again on the way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(CLOSED_PIPE)


@click.group(
    "wemrules",
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="wemrules")
def cli() -> None:
    """Rules as data, worked out exactly, with every figure traced to a clause and an input.

    Start with `wemrules demo`. AMOUNT is a clause number or the name of a formula.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    cli(prog_name="wemrules")
