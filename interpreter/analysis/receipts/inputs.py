"""The files that a question reads, by the names that its receipt gives them."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...facts.source import Facts
from ...language.diagnostics import WemrulesError, refusal
from ...timeline.loading.rule_files import rule_files
from ...timeline.loading.shipped import rulebook_folder
from ...timeline.model import Library
from ...timeline.selection import Rules
from .hashes import fact_files, settings_files

# The arguments that name a set of facts, and those that may name one file.
FACT_SETS = ("facts", "revised")
FILES = ("amendment", "statement")
PATH_LISTS = ("drafts", "corrections")
# Options that are previewed together may be ids or files. Each file leaves a blank in its place among them.
OPTIONS = "amendments"
OPTION_FILES = "option_files"
NOTICES = "notices"

Paths = Mapping[str, Path | Sequence[Path]]


def paths_in(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments that name inputs, as absolute paths."""
    if arguments.get("rulebook") is not None:
        arguments = {**arguments, "rulebook": rulebook_folder(arguments["rulebook"])}
    names = [name for name in (*FACT_SETS, "rulebook") if arguments.get(name) is not None]
    for name in FILES:
        if not isinstance(given := arguments.get(name, ""), str | os.PathLike):
            raise not_in_a_file(f"the {name}")
        if os.path.isfile(given):
            names.append(name)
    lists = {n: [Path(each).absolute() for each in arguments[n]] for n in PATH_LISTS if arguments.get(n)}
    return {name: Path(arguments[name]).absolute() for name in names} | lists


def not_in_a_file(what: str) -> WemrulesError:
    return refusal(f"a receipt needs {what} to be in a file", hint="save it, and give its path")


def facts_at(paths: Mapping[str, Any]) -> dict[str, Facts]:
    return {name: Facts(paths[name]) for name in FACT_SETS if name in paths}


def named_inputs(
    sets: Mapping[str, Facts], paths: Mapping[str, Any], library: Library, *, as_format_1: bool = False
) -> dict[tuple[str, str], Path]:
    """Each file that is read, by the field of a receipt that holds its hash and its name there.

    For example, `("facts", "sales.csv")` or `("inputs", "revised/sales.csv")`.
    """
    libraries = _with_previewed(library, paths) if sets and not as_format_1 else [library]

    def files_of(name: str) -> list[tuple[str, Path]]:
        found: dict[str, Path] = {}
        if name in sets:
            for each in libraries:
                found |= fact_files(sets[name], each, as_format_1=as_format_1)
        return sorted(found.items())

    others = {name: paths[name] for name in FILES if name in paths}
    if "statement" in paths and not as_format_1:
        others |= {f"statement/{path.name}": path for path in settings_files(paths["statement"])}
    for number, path in enumerate(paths.get(OPTION_FILES, ()), 1):
        others[f"draft {number}/{path.name}"] = path
    if folder := paths.get(NOTICES):
        from ...notices.folder import notice_files

        others |= {
            f"{NOTICES}/{path.relative_to(folder).as_posix()}": path for path in sorted(notice_files(folder))
        }
    others |= {f"revised/{name}": path for name, path in files_of("revised")}
    return {("facts", name): path for name, path in files_of("facts")} | {
        ("inputs", name): path for name, path in others.items()
    }


def hashed(named: Mapping[tuple[str, str], Path], digest: Callable[[Path], str]) -> dict[str, dict[str, str]]:
    """The `facts` and `inputs` of a receipt."""
    found: dict[str, dict[str, str]] = {"facts": {}, "inputs": {}}
    for (field, name), path in named.items():
        found[field][name] = digest(path)
    return found


def _with_previewed(library: Library, paths: Paths) -> list[Library]:
    """A draft that is previewed may declare tables of its own, whose files are then read."""
    found = [library]
    for draft in (path for name in ("amendment", OPTION_FILES) for path in listed(paths.get(name, ()))):
        # It may be one of the drafts already. If it is at fault, the preview says so.
        with suppress(WemrulesError):
            drafts = [*listed(paths.get("drafts", ())), draft]
            found.append(rules_at_paths({**paths, "drafts": drafts})._timeline.library)
    return found


def rules_at_paths(paths: Mapping[str, Any], **options: Any) -> Rules:
    return Rules(
        paths.get("rulebook"), **{name: paths[name] for name in PATH_LISTS if name in paths}, **options
    )


def listed(given: Path | Sequence[Path]) -> Sequence[Path]:
    return [given] if isinstance(given, Path) else given


def input_files(paths: Mapping[str, Any], rules: Rules | None = None) -> list[Path]:
    """Every file that a question with these paths reads. Giving its `rules` saves loading them again."""
    library = (rules or rules_at_paths(paths))._timeline.library
    return [
        *(path for given in paths.values() for path in listed(given)),
        *rule_files(library.folder, "rulebook"),
        *rule_files(library.folder, "amendments"),
        *named_inputs(facts_at(paths), paths, library).values(),
    ]
