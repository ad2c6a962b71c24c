"""Reads a folder of rule files into a Library."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from attrs import evolve

from ...language.diagnostics import refusal
from ...runtime.options import option
from ..model import BASE, About, Acknowledgement, Amendment, Library, Version
from ..yaml_nodes import Document, Node, Problems, items_in, parse_yaml, read_document, text_in
from .calendar_declaration import read_date, read_instant
from .declarations import SECTIONS, Sections, only_section, read_schema
from .provisions import read_provisions
from .shipped import bundled_folder, is_named, named_rulebooks

FORMAT = "2"
EXAMPLES_FOLDER = "examples"
_ANY_FILE = ("examples", "expects", "payments", "titles", *SECTIONS)
_BASE_ONLY = ("about", "added_later", "calendar", "layouts", "notices", "readings", "register")
_BASE_SECTIONS = (*_BASE_ONLY, "provisions", *_ANY_FILE)
_AMENDMENT_SECTIONS = ("title", "made", "commences", "expires", "acknowledges", *_ANY_FILE)


def rule_files(folder: Path, part: str, unsaved: Iterable[Path] = ()) -> list[Path]:
    """The YAML files under `rulebook` or `amendments`, less examples and hidden files."""
    paths = {*(folder / part).rglob("*"), *(path for path in unsaved if folder / part in path.parents)}
    return sorted(
        path
        for path in paths
        if path.suffix.lower() in (".yaml", ".yml")
        and not any(name == EXAMPLES_FOLDER or name[0] == "." for name in path.relative_to(folder).parts)
    )


def load_library(folder: Path | None, unsaved: Mapping[Path, str] | None = None) -> Library:
    """`unsaved` gives the text of files that are being edited."""
    root, edited = folder or bundled_folder(), unsaved or {}
    if not rule_files(root, "rulebook", edited):
        hint = "a rulebook is a folder that holds rulebook/ and amendments/"
        hint += f", or one of these names: {', '.join(named_rulebooks())}"
        raise refusal(f"there are no rule files in {root / 'rulebook'}", hint=hint)
    problems, is_bundled = Problems(), folder is None or is_named(folder)

    def read(part: str, sections: Callable[[Node], Sections]) -> list[Sections]:
        files: list[Sections] = []
        for path in rule_files(root, part, edited):
            with problems:
                name = (path.relative_to(root) if is_bundled else path).as_posix()
                if path in edited:
                    document = Document(name, edited[path])
                else:
                    document = evolve(read_document(path, name), is_bundled=is_bundled)
                files.append(sections(parse_yaml(document)))
        return files

    base_files = read("rulebook", lambda node: read_sections(node, (), _BASE_SECTIONS))
    made_files = read("amendments", amendment_sections)
    problems.raise_any()
    # An enumeration's order comes from its files, so take them in an order that names cannot change.
    made_files.sort(key=lambda file: file["id"].text())
    schema = read_schema([*base_files, *made_files])
    day_starts = schema.calendar.day_starts
    base: list[Version] = []
    amendments: list[Amendment] = []
    for file in base_files:
        with problems:
            if "provisions" in file:
                base += read_provisions(file["provisions"], day_starts)
    for file in made_files:
        with problems:
            amendments.append(read_amendment(file, day_starts, is_draft=False))
    with problems:
        refuse_repeats(base, amendments)
    problems.raise_any()
    about, layouts = _about(only_section(base_files, "about")), only_section(base_files, "layouts")
    return Library(root, about, schema, tuple(base), tuple(amendments), tuple(base_files), layouts)


def read_sections(root: Node, required: Sequence[str], optional: Sequence[str]) -> Sections:
    version = root.mapping().get("format")
    if version is None:
        raise root.error("this rule file does not give its format", f"add `format: {FORMAT}` at the top")
    if version.text() not in ("1", FORMAT):
        hint = f"this release reads formats 1 and {FORMAT}; a later format needs a later release"
        raise version.error(f"unknown rule file format '{version.text()}'", hint)
    root.document.format = int(version.text())
    return root.fields(("format", *required), optional)


def amendment_sections(root: Node) -> Sections:
    return read_sections(root, ("id", "provisions"), _AMENDMENT_SECTIONS)


def read_amendment(file: Sections, day_starts: int, *, is_draft: bool) -> Amendment:
    name = file["id"].text()
    if not re.fullmatch(r"\w[\w.-]*", name) or name == BASE:
        raise file["id"].error(f"'{name}' cannot be an id", "use letters, digits, _ and -, as in DRAFT_1")
    dates = {key: file[key] for key in ("made", "commences") if text_in(file, key)}
    if not is_draft and len(dates) < 2:
        hint = (
            "an amendment that is not yet made is a draft: "
            f"keep it elsewhere and pass it with {option('drafts')}"
        )
        raise file["id"].error(f"{name} needs the dates `made` and `commences`", hint)
    made = read_date(dates["made"]) if "made" in dates else None
    commences = read_instant(dates["commences"], day_starts) if "commences" in dates else None
    return Amendment(
        name,
        text_in(file, "title"),
        made,
        commences,
        read_provisions(file["provisions"], day_starts, name, made, commences, file.get("expires")),
        tuple(map(_acknowledgement, items_in(file, "acknowledges"))),
        is_draft,
        file["id"].place,
        file,
    )


def _acknowledgement(node: Node) -> Acknowledgement:
    fields = node.fields(("finding", "clause", "reason"))
    reason = fields["reason"].prose()
    if not reason:
        raise fields["reason"].error("an acknowledgement needs a reason")
    return Acknowledgement(fields["finding"].text(), fields["clause"].text(), reason, fields["finding"].place)


def refuse_repeats(base: Sequence[Version], amendments: Sequence[Amendment]) -> None:
    for named in ([(v.clause, v.place) for v in base], [(a.id, a.place) for a in amendments]):
        first = dict(reversed(named))
        for name, place in named:
            if first[name] is not place:
                raise refusal(f"{name} is given twice", first[name], place)


def _about(node: Node | None) -> About:
    fields = node.fields(optional=("title", "covers", "protected_by")) if node else {}
    covers = fields["covers"].fields(("from", "to"), ("why",)) if "covers" in fields else {}
    return About(
        text_in(fields, "title"),
        (read_date(covers["from"]), read_date(covers["to"])) if covers else None,
        text_in(covers, "why"),
        text_in(fields, "protected_by"),
    )
