"""How a message names an option: as its argument in Python, and as its flag on the command line.

No message below `present` spells a flag itself. It calls `option`, so one sentence serves both readers.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# The flags that are not spelt as their arguments are.
_FLAGS = {"start": "from", "end": "to", "drafts": "draft", "amounts": "amount"}
# Arguments of `Rules`, which a function takes as one argument, `rules`.
_OF_RULES = ("rulebook", "rules_at", "known_at", "without", "drafts", "notices")

names_flags: ContextVar[bool] = ContextVar("names_flags", default=False)


@contextmanager
def naming_flags() -> Iterator[None]:
    """Within this, messages are for someone at the command line."""
    token = names_flags.set(True)
    try:
        yield
    finally:
        names_flags.reset(token)


def either(*, command: str, python: str) -> str:
    """For advice that differs by more than an option's name."""
    return command if names_flags.get() else python


def flag(argument: str) -> str:
    return "--" + _FLAGS.get(argument, argument).replace("_", "-")


def option(argument: str, value: object = None) -> str:
    """`option("start")` is `start` or --from, and `option("by", "day")` is `by="day"` or --by day."""
    if names_flags.get():
        return flag(argument) if value is None else f"{flag(argument)} {value}"
    given = "" if value is None else f'"{value}"'
    if argument in _OF_RULES:
        return f"`Rules({argument}={given})`"
    return f"`{argument}={given}`" if given else f"`{argument}`"


def options(*arguments: str) -> str:
    return " and ".join(map(option, arguments))


def narrowing_options(*keys: str) -> str:
    """How to choose one of each of these keys: `only={"day": ...}`, or --day."""
    entries = ", ".join(f'"{key}": ...' for key in keys)
    flags = " and ".join("--" + key.replace("_", "-") for key in keys)
    return either(command=flags, python=f"`only={{{entries}}}`")
