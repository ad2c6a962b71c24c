"""Describes the public interface. Run it under a release to write that release's file in `released/`."""

import inspect
import json

import attrs
import wemrules
from wemrules.commands import cli


def public(names):
    return [name for name in names if not name.startswith("_")]


def described(thing):
    """`positional` are in order. Each of `names` is a keyword or an attribute."""
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:
        parameters = []
    private = {f.alias for f in attrs.fields(thing) if f.name.startswith("_")} if attrs.has(thing) else set()
    parameters = [each for each in parameters if each.name not in private]
    own = public(vars(thing)) if isinstance(thing, type) else []
    return {
        "positional": [each.name for each in parameters if each.kind is each.POSITIONAL_OR_KEYWORD],
        "names": sorted({*own, *(each.name for each in parameters)}),
    }


def interface():
    commands = {name: cli.get_command(None, name) for name in cli.list_commands(None)}
    return {
        "python": {name: described(getattr(wemrules, name)) for name in sorted(wemrules.__all__)},
        "flags": {
            name: sorted(flag for each in command.params for flag in each.opts if flag.startswith("-"))
            for name, command in commands.items()
        },
    }


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1))
