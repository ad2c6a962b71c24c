"""The command line. Each module here without a leading underscore defines one `command`."""

import atexit
import errno
import gc
import io
import os
import pkgutil
import sys
from contextlib import suppress
from importlib import import_module

import click

from .. import __version__

BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 2, 130, 141
_NEVER_WARN = ("example", "lsp", "needs", "schema", "serve")
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_")

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        from ._strict import ACKNOWLEDGE, STRICT

        if cmd_name not in self.list_commands(ctx):
            from ..language.diagnostics import choose_from

            ctx.fail(f"there is no command '{cmd_name}'; {choose_from(cmd_name, self.list_commands(ctx))}")
        command: click.Command = import_module(f".{cmd_name}", __name__).command
        if cmd_name not in _NEVER_WARN and STRICT not in command.params:
            command.params += [STRICT, ACKNOWLEDGE]
        return command

    def invoke(self, ctx: click.Context) -> None:
        from ..language.diagnostics import WemrulesError
        from ..runtime import acknowledgements, progress
        from ..runtime.options import naming_flags
        from ._output import FOUND_SOMETHING, say
        from ._strict import conclude

        listening, acknowledging = progress.doubts.set({}), acknowledgements.by_option.set(None)
        status = 0
        try:
            with naming_flags():
                try:
                    super().invoke(ctx)
                except click.exceptions.Exit as ended:
                    status = ended.exit_code
            if conclude(ctx):
                status = status or FOUND_SOMETHING
            sys.stdout.flush()
            if status:
                ctx.exit(status)
        except WemrulesError as error:
            say("\n\n".join(map(str, [*(progress.doubts.get() or ()), error])))
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)
        except BrokenPipeError:
            _discard_output()
            ctx.exit(CLOSED_PIPE)
        except MemoryError:
            say("error: there is not enough memory\n  hint: settle fewer days at a time, from smaller files")
            ctx.exit(BAD_INPUT)
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EFBIG, errno.ENAMETOOLONG, errno.EACCES):
                raise
            say(f"error: {error.filename or 'cannot write the results'}: {error.strerror}")
            _discard_output()
            ctx.exit(BAD_INPUT)
        finally:
            progress.doubts.reset(listening)
            acknowledgements.by_option.reset(acknowledging)


def _discard_output() -> None:
    """Python flushes standard output again on the way out, and would fail again."""
    with suppress(io.UnsupportedOperation):
        descriptor = sys.stdout.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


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
    # Nothing here uses linear algebra, whose idle threads would spin while NumPy loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Start-up makes many objects and little garbage, and the process ends with all of them.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    cli(prog_name="wemrules")
