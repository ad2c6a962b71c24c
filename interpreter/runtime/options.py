"""How a message names an option: as its argument in Python, its flag in a command, or its field on a page.

No message below `present` spells a flag itself. It calls `option`, so one sentence serves every reader.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial

# The flags that are not spelt as their arguments are.
_FLAGS = {"start": "from", "end": "to", "drafts": "draft", "amounts": "amount"}
# Arguments of `Rules`, which a function takes as one argument, `rules`.
_OF_RULES = ("rulebook", "rules_at", "known_at", "without", "drafts", "notices")
# The fields that are not labelled as their arguments are spelt.
_FIELDS = {
    "start": "From",
    "end": "To",
    "drafts": "Draft",
    "rules_at": "Hold the rules at",
    "from_commencement": "Count it from its commencement",
    "by": "Add it up by these keys",
    "column": "Heading of its figures",
    "vary": "Figure to vary",
    "full": "List every term",
}

_reader: ContextVar[str] = ContextVar("reader", default="python")


@contextmanager
def _writing_for(reader: str) -> Iterator[None]:
    token = _reader.set(reader)
    try:
        yield
    finally:
        _reader.reset(token)


# Within the first, messages are for someone at the command line, and within the second, in the workbench.
naming_flags = partial(_writing_for, "command")
naming_fields = partial(_writing_for, "browser")


def either(*, command: str, python: str, browser: str | None = None) -> str:
    """For advice that differs by more than an option's name. The browser's is by default the command's."""
    return {"python": python, "command": command, "browser": browser or command}[_reader.get()]


def command_or_page(command: str, page: str) -> str:
    """Where to look something up, such as `wemrules rules` or the Rules page."""
    typed = f"`wemrules {command}`"
    return either(command=typed, python=typed, browser=f"the {page} page")


def _field(argument: str) -> str:
    return f"“{_FIELDS.get(argument, argument.replace('_', ' ').capitalize())}”"


def flag(argument: str) -> str:
    return "--" + _FLAGS.get(argument, argument).replace("_", "-")


def option(argument: str, value: object = None) -> str:
    """`option("start")` is `start` or --from, and `option("by", "day")` is `by="day"` or --by day."""
    if name := either(command=flag(argument), browser=_field(argument), python=""):
        return name if value is None else f"{name} {value}"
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
    return either(command=flags, python=f"`only={{{entries}}}`", browser=" and ".join(map(_field, keys)))
