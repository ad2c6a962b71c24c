"""A record of one question and its answer, from which the answer can be checked later."""

import datetime as dt
import inspect
import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from attrs import evolve, field, frozen

from ... import __version__
from ...facts.source import Facts
from ...language.calendar import Calendar, instant_text
from ...language.diagnostics import WemrulesError, refusal
from ...language.numbers import exact_text, exact_value_text
from ...runtime.atomic_write import whole_file
from ...timeline.loading import bundled_folder, rule_files
from ...timeline.model import Library
from ...timeline.readings import correction_files
from ...timeline.selection import PathLike, Rules, when_text
from .hashes import fact_files, file_hash, provision_hashes, rule_file_hashes, settings_files, text_hash
from .replayable import QUESTIONS, Replayable
from .steady_files import SteadyFiles

# Format 2 covers more files. A release that reads only format 1 would verify it without checking them.
TOOL, FORMAT, FORMATS = "wemrules", 2, (1, 2)
PATH_LISTS = ("drafts", "corrections")
# Options that are previewed together may be ids or files. Each file leaves a blank in its place among them.
OPTIONS = "amendments"
OPTION_FILES = "option_files"
NOTICES = "notices"

P = ParamSpec("P")
R = TypeVar("R")
Paths = Mapping[str, Path | Sequence[Path]]
# The files of `facts`, and every other input, by the names that a receipt gives them.
NamedInputs = tuple[Mapping[str, Path], Mapping[str, Path]]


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
        asked = {"version": self.version, "command": self.command, "options": self.options, "paths": paths}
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
    question = QUESTIONS.get(function.__name__)
    if question is None or question.function is not function:
        raise refusal(f"{function.__name__} gives no receipt", hint=f"these do: {', '.join(QUESTIONS)}")
    library, given = rules._timeline.library, {**arguments, **choice}
    sets = {n: _unread(given[n]) for n in ("facts", *question.more_facts) if given.get(n) is not None}
    paths = paths_in(given | {name: facts._source for name, facts in sets.items()}, question)
    if OPTIONS in given:
        given[OPTIONS], files = _option_files(given[OPTIONS])
        paths = {**paths, **({OPTION_FILES: files} if files else {})}
    if library.notices is not None:
        paths = {**paths, NOTICES: library.notices.absolute()}
    calendar = library.schema.calendar
    options = {name: plain_argument(value, calendar) for name, value in given.items() if name not in paths}
    with SteadyFiles(_every_file(_named_inputs(question, sets, paths, library))) as steady:
        result = function(**{**arguments, "facts": None, **sets, "rules": rules})
        outcome = result_hashes(question, result)
        named = _named_inputs(question, sets, paths, library)
        of_facts, of_inputs = _hashed(named, steady.hashes(_every_file(named)).__getitem__)
    options = {name: value for name, value in options.items() if value not in (None, [], {})}
    return result, Receipt(
        version=__version__,
        command=question.name,
        options=options,
        paths=paths,
        rules=rule_file_hashes(library),
        provisions=provision_hashes(library),
        facts=of_facts,
        inputs=of_inputs,
        result=outcome,
        format=FORMAT,
    )


def _option_files(given: Any) -> tuple[list[str], list[Path]]:
    listed = list(given) if isinstance(given, list | tuple) else [given]
    if not all(isinstance(each, str | os.PathLike) for each in listed):
        raise refusal("a receipt needs each draft to be in a file", hint="save it, and give its path")
    files = [Path(each).absolute() for each in listed if os.path.isfile(each)]
    return ["" if os.path.isfile(each) else str(each) for each in listed], files


def paths_in(arguments: Mapping[str, Any], question: Replayable | None = None) -> Paths:
    """The arguments that name inputs, as absolute paths."""
    names = [name for name in ("facts", "revised", "rulebook") if arguments.get(name) is not None]
    for name in question.files if question else ():
        if not isinstance(arguments.get(name), str | os.PathLike):
            raise refusal(f"a receipt needs the {name} to be in a file", hint="save it, and give its path")
        names += [name] * os.path.isfile(arguments[name])
    paths: dict[str, Path | list[Path]] = {name: Path(arguments[name]).absolute() for name in names}
    return paths | {
        n: [Path(each).absolute() for each in arguments[n]] for n in PATH_LISTS if arguments.get(n)
    }


def input_hashes(
    question: Replayable, sets: Mapping[str, Facts], paths: Paths, library: Library, format_: int = FORMAT
) -> tuple[dict[str, str], dict[str, str]]:
    """Of the files of `facts`, and of every other input. `sets` holds each set of facts, by its argument."""
    return _hashed(_named_inputs(question, sets, paths, library, format_), file_hash)


def _hashed(named: NamedInputs, digest: Callable[[Path], str]) -> tuple[dict[str, str], dict[str, str]]:
    of_facts, of_others = ({name: digest(path) for name, path in files.items()} for files in named)
    return of_facts, of_others


def _every_file(named: NamedInputs) -> list[Path]:
    return [path for files in named for path in files.values()]


def _named_inputs(
    question: Replayable, sets: Mapping[str, Facts], paths: Paths, library: Library, format_: int = FORMAT
) -> NamedInputs:
    is_first = format_ == 1
    libraries = _with_previewed(library, paths) if sets and not is_first else [library]
    files = {
        name: {
            n: path for each in libraries for n, path in fact_files(facts, each, as_format_1=is_first).items()
        }
        for name, facts in sets.items()
    }
    others = {name: path for name in question.files if isinstance(path := paths.get(name), Path)}
    if "statement" in others and not is_first:
        others |= {f"statement/{path.name}": path for path in settings_files(others["statement"])}
    for number, path in enumerate(_listed(paths.get(OPTION_FILES, ())), 1):
        others[f"draft {number}/{path.name}"] = path
    others |= {f"{NOTICES}/{name}": path for name, path in _notices(paths).items()}
    for name in question.more_facts:
        others |= {f"{name}/{file}": path for file, path in sorted(files.get(name, {}).items())}
    return dict(sorted(files.get("facts", {}).items())), others


def _notices(paths: Paths) -> dict[str, Path]:
    """The notices whose words may be quoted, by their paths within their folder."""
    if not isinstance(folder := paths.get(NOTICES), Path):
        return {}
    from ...notices.folder import notice_files

    return {path.relative_to(folder).as_posix(): path for path in sorted(notice_files(folder))}


def _with_previewed(library: Library, paths: Paths) -> list[Library]:
    """A draft that is previewed may declare tables of its own, whose files are then read."""
    found = [library]
    for draft in (path for name in ("amendment", OPTION_FILES) for path in _listed(paths.get(name, ()))):
        # It may be one of the drafts already. If it is at fault, the preview says so.
        with suppress(WemrulesError):
            drafts = [*_listed(paths.get("drafts", ())), draft]
            found.append(rules_at_paths({**paths, "drafts": drafts})._timeline.library)
    return found


def rules_at_paths(paths: Mapping[str, Any], **options: Any) -> Rules:
    return Rules(
        paths.get("rulebook"), **{name: paths[name] for name in PATH_LISTS if name in paths}, **options
    )


def _listed(given: Path | Sequence[Path]) -> Sequence[Path]:
    return [given] if isinstance(given, Path) else given


def result_hashes(question: Replayable, result: Any, format_: int = FORMAT) -> dict[str, str]:
    exact = (question.exact_in_format_1 if format_ == 1 else None) or question.exact
    return {"sha256": text_hash(exact(result)), "exact": exact_value_text(question.headline(result))}


def input_files(paths: Paths, rules: Rules | None = None) -> list[Path]:
    """Every file that a question with these paths reads. Giving its `rules` saves loading them again."""
    folder, files = paths.get("rulebook"), [path for given in paths.values() for path in _listed(given)]
    assert not isinstance(folder, Sequence)
    files += [
        file for part in ("rulebook", "amendments") for file in rule_files(folder or bundled_folder(), part)
    ]
    if sets := [path for name in ("facts", "revised") for path in _listed(paths.get(name, ()))]:
        for library in _with_previewed((rules or rules_at_paths(paths))._timeline.library, paths):
            files += [file for path in sets for file in fact_files(Facts(path), library).values()]
    files += _notices(paths).values()
    return files + [file for path in _listed(paths.get("statement", ())) for file in settings_files(path)]


def _unread(facts: Any) -> Facts:
    """Facts that were read earlier may not be what their files now hold, so those are read again."""
    found = facts if isinstance(facts, Facts) else Facts(facts)
    path = facts_path(found)
    return found if found._store is None else Facts(path)


def facts_path(facts: Any) -> Path:
    source = (facts if isinstance(facts, Facts) else Facts(facts))._source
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
        raise refusal("a receipt needs each draft to be in a file", hint="save it, and give its path")
    return {
        "rulebook": None if library.folder == bundled_folder() else library.folder,
        "rules_at": None if timeline.at is None else instant_text(timeline.at),
        "without": [each.id for each in library.amendments if each.id not in rules.amendments],
        "drafts": drafts,
        "readings": list(library.readings),
        "corrections": correction_files(library),
    }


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
