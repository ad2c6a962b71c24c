"""The files that a question reads, by the names that its receipt gives them."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...facts.source import Facts
from ...language.diagnostics import WemrulesError, refusal
from ...timeline.loading.rule_files import bundled_folder, rule_files
from ...timeline.model import Library
from ...timeline.selection import Rules
from .hashes import fact_files, file_hash, settings_files
from .replayable import Replayable

PATH_LISTS = ("drafts", "corrections")
# Options that are previewed together may be ids or files. Each file leaves a blank in its place among them.
OPTIONS = "amendments"
OPTION_FILES = "option_files"
NOTICES = "notices"

Paths = Mapping[str, Path | Sequence[Path]]
# The files of `facts`, and every other input, by the names that a receipt gives them.
NamedInputs = tuple[Mapping[str, Path], Mapping[str, Path]]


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
    question: Replayable, sets: Mapping[str, Facts], paths: Paths, library: Library, format_: int
) -> tuple[dict[str, str], dict[str, str]]:
    """Of the files of `facts`, and of every other input. `sets` holds each set of facts, by its argument."""
    return hashed(named_inputs(question, sets, paths, library, format_), file_hash)


def hashed(named: NamedInputs, digest: Callable[[Path], str]) -> tuple[dict[str, str], dict[str, str]]:
    of_facts, of_others = ({name: digest(path) for name, path in files.items()} for files in named)
    return of_facts, of_others


def every_file(named: NamedInputs) -> list[Path]:
    return [path for files in named for path in files.values()]


def named_inputs(
    question: Replayable, sets: Mapping[str, Facts], paths: Paths, library: Library, format_: int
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
