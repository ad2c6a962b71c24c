"""Options that commands share. Those that narrow a run come from the rulebook's declarations."""

import os
import re
import shlex
from collections.abc import Callable, Mapping
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from .. import Rules

Decorator = Callable[[Any], Any]
Options = Mapping[str, Any]
_REPEATED = (
    "facts",
    "rulebook",
    "rules_at",
    "known_at",
    "without",
    "draft",
    "reading",
    "corrections",
    "notices",
)
CHOSEN = "chosen_rules"
_KEY, _LOADED = "only_", "loaded_rules"


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def single(*names: str, **settings: Any) -> Decorator:
    """An option that refuses to be given twice, where Click would keep the last in silence."""

    def only_one(ctx: click.Context, option: click.Parameter, values: tuple[str, ...]) -> str | None:
        if len(set(values)) > 1:
            raise click.BadParameter("give it once")
        return values[0] if values else None

    return click.option(*names, multiple=True, callback=only_one, **settings)


def facts_option(*, required: bool = True) -> Decorator:
    """A command sees only paths, whether they were given or come from a project."""

    def with_paths(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def call(project: str | None, **options: Any) -> None:
            if project is not None:
                options |= _in_project(project, options)
            if required and options["facts"] is None:
                lack = "Missing option '--facts'." if project is None else f"{project} has no facts yet."
                raise click.UsageError(lack)
            command(**options)

        return call

    return together(
        single("--facts", metavar="PATH", help="A folder, workbook or file of facts."),
        single("--project", metavar="DIR", help="Use a project's facts, and its other files by name."),
        with_paths,
    )


def _in_project(folder: str, options: Options) -> dict[str, Any]:
    from ..runtime.project import Project

    project = Project(folder)

    def path(name: str, paths: Mapping[str, str | None]) -> str:
        if (own := paths.get(name)) and os.path.exists(name) and not os.path.samefile(name, own):
            raise click.UsageError(f"{name} is both here and in the project; give ./{name} or {own}")
        return own or name

    found: dict[str, Any] = {"facts": project.facts()} if options.get("facts") is None else {}
    for name in options.keys() & {"draft", "amendments", "preview"}:
        found[name] = tuple(path(each, project.drafts()) for each in options[name])
    if options.get("statement"):
        found["statement"] = path(options["statement"], project.statements())
    if options.get("revised"):
        found["revised"] = path(options["revised"], {"revised": project.facts("revised")})
    return found


rulebook_option = single(
    "--rulebook", metavar="DIR|NAME", help="A folder with rulebook/ in it, or a shipped rulebook's name."
)
reading_options = together(
    click.option(
        "--reading",
        metavar="NAME",
        multiple=True,
        help="Follow a rival reading; `wemrules readings` lists them.",
    ),
    click.option(
        "--corrections", metavar="FILE", multiple=True, help="Correct or confirm wording from your own copy."
    ),
)
amendment_options = together(
    single("--known-at", metavar="DATE", help="Only amendments made on or before DATE exist."),
    click.option("--without", metavar="ID", multiple=True, help="Leave an amendment out. Repeatable."),
    click.option("--draft", metavar="FILE", multiple=True, help="Add an amendment. Repeatable."),
    reading_options,
    rulebook_option,
)
rule_options = together(
    single("--rules-at", metavar="WHEN", help="Use the rules in force at WHEN throughout."), amendment_options
)
day_options = together(
    single("--from", "start", metavar="DAY", help="The first day. By default, the start of the facts."),
    single("--to", "end", metavar="DAY", help="The last day, included."),
)
by_option = single("--by", metavar="KEY,KEY", help="Total by these keys, or by clause.")
solver_option: Decorator = click.option(
    "--solver/--no-solver", default=True, help="Use the z3 solver, if it is installed. The default is to."
)
format_option: Decorator = click.option(
    "--format",
    "form",
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    help="The default is table.",
)


receipt_option = single(
    "--receipt", metavar="FILE", help="Record this run and its inputs, for `wemrules verify`."
)
# What every command takes that works out a result from facts.
run_options = together(
    rule_options,
    day_options,
    receipt_option,
    click.option("--account", is_flag=True, help="Show in full what was read, left out and assumed."),
    format_option,
)


class NarrowedCommand(click.Command):
    """Takes an option such as --month for each key that the rulebook declares."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        known = {
            name
            for parameter in super().get_params(ctx)
            for name in (*parameter.opts, *parameter.secondary_opts)
        }
        given = (argument.partition("=")[0] for argument in args)
        names = [
            name
            for name in dict.fromkeys(given)
            if re.fullmatch(r"--[a-z][a-z0-9-]*", name) and name not in known
        ]
        if names or "--help" in args or "-h" in args:
            keys = {f"--{key.replace('_', '-')}": key for key in _declared_keys(ctx, args)}
            ctx.meta[_KEY] = [
                click.Option(
                    [name, _KEY + key],
                    metavar=key.upper(),
                    multiple=True,
                    help=f"Only this {name[2:].replace('-', ' ')}.",
                )
                for name, key in keys.items()
                if name not in known
            ]
        return super().parse_args(ctx, args)

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        *own, help_ = super().get_params(ctx)
        return [*own, *ctx.meta.get(_KEY, ()), help_]


def _declared_keys(ctx: click.Context, args: list[str]) -> list[str]:
    from ..timeline.selection import timeline_of

    words = [
        part for argument in args for part in (argument.split("=", 1) if argument[:2] == "--" else [argument])
    ]
    pairs = list(zip(words, words[1:], strict=False))
    folder = next((value for name, value in pairs if name == "--rulebook"), None)
    drafts = tuple(value for name, value in pairs if name == "--draft")
    if project := dict(pairs).get("--project"):
        drafts = _in_project(project, {"draft": drafts})["draft"]
    return list(timeline_of(_loaded(ctx, {"rulebook": folder, "drafts": drafts})).schema.keys)


def _loaded(ctx: click.Context, choice: dict[str, Any]) -> "Rules":
    """A command may ask for the same rules several times, and reads them once."""
    from .. import Rules

    given = {name: value for name, value in choice.items() if value not in (None, ())}
    loaded: dict[str, Rules] = ctx.meta.setdefault(_LOADED, {})
    if (key := repr(sorted(given.items()))) not in loaded:
        loaded[key] = Rules(**given)
    return loaded[key]


def rule_choice(options: Options) -> dict[str, Any]:
    """The arguments of `Rules`."""
    chosen = {name: options.get(name) for name in ("rulebook", "rules_at", "known_at")}
    repeated = {"without": "without", "drafts": "draft", "readings": "reading", "corrections": "corrections"}
    return chosen | {name: options.get(flag, ()) for name, flag in repeated.items()}


def chosen_rules(options: Options) -> "Rules":
    notices = {"notices": options["notices"]} if options.get("notices") else {}
    ctx = click.get_current_context()
    ctx.meta[CHOSEN] = rules = _loaded(ctx, rule_choice(options) | notices)
    return rules


def selection(options: Options) -> dict[str, Any]:
    """The `start`, `end` and `only` arguments of the public functions."""
    only = {
        name.removeprefix(_KEY): values
        for name, values in options.items()
        if name.startswith(_KEY) and values
    }
    return {"start": options.get("start"), "end": options.get("end"), "only": only}


def repeated_options(options: Options) -> str:
    """The facts and rule options as typed, for a command that is suggested next."""
    words = []
    for name in _REPEATED:
        given = options.get(name) or ()
        for value in [given] if isinstance(given, str) else given:
            words += [f"--{name.replace('_', '-')}", value]
    return shlex.join(words)
