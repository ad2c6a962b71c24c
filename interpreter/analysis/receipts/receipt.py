"""A record of one question and its answer, from which the answer can be checked later."""

import datetime as dt
import inspect
import json
import os
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from attrs import evolve, field, frozen

from ... import __version__
from ...facts.source import Facts, as_facts
from ...language.calendar import Calendar, instant_text
from ...language.diagnostics import refusal
from ...language.numbers import exact_text
from ...runtime.atomic_write import whole_file
from ...timeline.loading.readings import correction_files
from ...timeline.loading.shipped import bundled_folder, is_named
from ...timeline.selection import PathLike, Rules, when_text
from .hashes import file_hash, provision_hashes, rule_file_hashes
from .inputs import (
    FACT_SETS,
    NOTICES,
    OPTION_FILES,
    OPTIONS,
    Paths,
    hashed,
    input_files,
    named_inputs,
    not_in_a_file,
    paths_in,
)
from .replayable import QUESTIONS, public_function, result_hashes
from .steady_files import SteadyFiles

# Format 2 covers more files. A release that reads only format 1 would verify it without checking them.
TOOL, FORMAT, FORMATS = "wemrules", 2, (1, 2)

P = ParamSpec("P")
R = TypeVar("R")


@frozen
class Receipt:
    """What was asked, and hashes of what it was asked of and what came out.

    Attributes:
        version: The release that gave the answer.
        command: The question, such as `run`.
        options: Its arguments and the choice of rules, apart from paths.
        paths: Where the facts, and any rulebook, drafts, revised facts and statement, are.
        rules: A hash of each rule file and draft.
        provisions: A hash of each provision, by amendment and clause.
        facts: A hash of each facts file.
        inputs: A hash of each other input, such as a statement, or `revised/` and a revised file's name.
        result: `sha256`, the hash of the exact result, and `exact`, its total if it has one.
        outputs: A hash of each file that the result was written to.
        format: The format, which decides which files are covered.
    """

    version: str
    command: str
    options: Mapping[str, Any]
    paths: Paths
    rules: Mapping[str, str]
    provisions: Mapping[str, Mapping[str, str]]
    facts: Mapping[str, str]
    inputs: Mapping[str, str]
    result: Mapping[str, str]
    outputs: Mapping[Path, str] = field(factory=dict)
    format: int = 1

    def to_dict(self, folder: PathLike = ".") -> dict[str, Any]:
        """The receipt as JSON holds it, for keeping in `folder`: its paths start from there."""
        paths = {
            name: _path_from(folder, path)
            if isinstance(path, Path)
            else [_path_from(folder, p) for p in path]
            for name, path in self.paths.items()
        }
        options = dict(self.options)
        # Another machine keeps a shipped rulebook elsewhere, so it goes by its name.
        if isinstance(book := self.paths.get("rulebook"), Path) and is_named(book):
            options["rulebook"] = book.name
            del paths["rulebook"]
        asked = {"version": self.version, "command": self.command, "options": options, "paths": paths}
        hashes = {name: getattr(self, name) for name in ("result", "facts", "inputs", "rules", "provisions")}
        if self.format > 1:
            hashes["outputs"] = {_path_from(folder, path): digest for path, digest in self.outputs.items()}
        return {"format": self.format, "tool": TOOL, **asked, **hashes}

    def with_output(self, path: PathLike) -> "Receipt":
        """The same receipt, also covering a file that the result has been written to."""
        outputs = {**self.outputs, Path(path).absolute(): file_hash(Path(path))}
        return evolve(self, outputs=outputs, format=max(self.format, 2))

    def write(self, path: PathLike) -> None:
        """Writes it as JSON, but never over one of its inputs."""
        with whole_file(path, [*input_files(self.paths), *self.outputs]) as partial:
            text = json.dumps(self.to_dict(Path(path).resolve().parent), indent=2)
            partial.write_text(text + "\n", encoding="utf-8")


def with_receipt(function: Callable[P, R], /, *args: P.args, **kwargs: P.kwargs) -> tuple[R, Receipt]:
    """Calls a function such as `run` or `ledger`, and gives its result with a receipt. Nothing is written.

    The facts must be in files, since a receipt names them by path.
    """
    arguments = dict(inspect.signature(function).bind(*args, **kwargs).arguments)
    rules = arguments.pop("rules", None) or Rules()
    return answer(function, arguments, rules, choice_of(rules))


def answer(
    function: Callable[..., R], arguments: Mapping[str, Any], rules: Rules, choice: Mapping[str, Any]
) -> tuple[R, Receipt]:
    """`choice` holds the arguments that made `rules`."""
    command = function.__name__
    if command not in QUESTIONS or public_function(command) is not function:
        raise refusal(f"{command} gives no receipt", hint=f"these do: {', '.join(QUESTIONS)}")
    library, given = rules._timeline.library, {**arguments, **choice}
    sets = {name: _unread(given[name]) for name in FACT_SETS if given.get(name) is not None}
    paths = paths_in(given | {name: facts._source for name, facts in sets.items()})
    if OPTIONS in given:
        named = given[OPTIONS] if isinstance(given[OPTIONS], list | tuple) else [given[OPTIONS]]
        if not all(isinstance(each, str | os.PathLike) for each in named):
            raise not_in_a_file("each draft")
        given[OPTIONS] = ["" if os.path.isfile(each) else str(each) for each in named]
        if files := [Path(each).absolute() for each in named if os.path.isfile(each)]:
            paths[OPTION_FILES] = files
    if library.notices is not None:
        paths[NOTICES] = library.notices.absolute()
    options = plain_argument(
        {name: given[name] for name in given if name not in paths}, library.schema.calendar
    )
    with SteadyFiles(named_inputs(sets, paths, library).values()) as steady:
        result = function(**{**arguments, "facts": None, **sets, "rules": rules})
        outcome = result_hashes(command, result, FORMAT)
        inputs = named_inputs(sets, paths, library)
        hashes = hashed(inputs, steady.hashes(inputs.values()).__getitem__)
    return result, Receipt(
        version=__version__,
        command=command,
        options={name: value for name, value in options.items() if value not in (None, [], {})},
        paths=paths,
        rules=rule_file_hashes(library),
        provisions=provision_hashes(library),
        facts=hashes["facts"],
        inputs=hashes["inputs"],
        result=outcome,
        format=FORMAT,
    )


def _unread(facts: Any) -> Facts:
    """Facts that were read earlier may not be what their files now hold, so those are read again."""
    found = as_facts(facts)
    path = facts_path(found)
    return found if found._store is None else Facts(path)


def facts_path(facts: Any) -> Path:
    source = as_facts(facts)._source
    if not isinstance(source, Path):
        raise refusal(
            "a receipt needs the facts to be in a folder or file", hint="save them, and give the path"
        )
    return source


def choice_of(rules: Rules) -> dict[str, Any]:
    """Arguments that choose the same rules. What `known_at` left out is listed under `without`."""
    timeline, library = rules._timeline, rules._timeline.library
    drafts = [each.place.file for each in library.amendments if each.is_draft]
    if not all(map(os.path.isfile, drafts)):
        raise not_in_a_file("each draft")
    return {
        "rulebook": None if library.folder == bundled_folder() else library.folder,
        "rules_at": None if timeline.at is None else instant_text(timeline.at),
        "without": left_out(rules),
        "drafts": drafts,
        "readings": list(library.readings),
        "corrections": correction_files(library),
    }


def left_out(rules: Rules) -> list[str]:
    return [each.id for each in rules._timeline.library.amendments if each.id not in rules.amendments]


def plain_argument(value: Any, calendar: Calendar) -> Any:
    """An argument as JSON holds it. Numbers and dates are text."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Mapping):
        return {str(name): plain_argument(each, calendar) for name, each in value.items()}
    if isinstance(value, Iterable):
        return [plain_argument(each, calendar) for each in value]
    if isinstance(value, Fraction | Decimal):
        return exact_text(Fraction(value))
    return when_text(value, calendar) if isinstance(value, dt.date) else str(value)


def _path_from(folder: PathLike, path: Path) -> str:
    # A link keeps its own name, so that it can be moved with the receipt.
    real = path.resolve() if path.name == ".." else path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(real, Path(folder).resolve())).as_posix()
    except ValueError:  # on another drive
        return real.as_posix()
