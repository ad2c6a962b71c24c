"""What a rulebook has gained since drafts were first stored against it gives way to those drafts.

A draft that inserts such a provision replaces it. A draft that uses such a name keeps it, and the rulebook's
own is renamed.
"""

import re
from collections.abc import Mapping, Sequence

from attrs import evolve, frozen

from ...language.diagnostics import WemrulesError, warning
from ...language.formula import Formula
from ...language.syntax.parse_cache import parsed
from ...language.typecheck.signatures import resolve_signature
from ..loading.declarations import Sections, entries_in, only_cites, only_section
from ..loading.provisions import read_formulas, read_provisions
from ..loading.readings import restated_again
from ..loading.rule_files import read_amendment
from ..model import Library, is_within
from ..yaml_nodes import Node, items_in
from .timeline import Timeline

SUFFIX = "_in_rulebook"
_LISTS = ("provisions", "names", "tables", "columns")
_NAMING_FIELDS = ("formula", "fact", "row_exists", "of", "continues")


@frozen
class _Clashes:
    """`columns` are written `table.heading`. `names` are those of formulas and facts."""

    names: set[str]
    tables: set[str]
    columns: set[str]


def added_later(library: Library) -> dict[str, set[str]]:
    section = only_section(library.files, "added_later")
    fields = section.fields(optional=_LISTS) if section else {}
    return {name: {each.text() for each in items_in(fields, name)} for name in _LISTS}


def making_room(library: Library, drafts: Sequence[Sections]) -> Library:
    """The library, with any names that the drafts use renamed. Its schema is left to be read again.

    The drafts, which are freshly read, are altered: an insertion of an added provision becomes a replacement.
    """
    added = added_later(library)
    cautions = list(library.cautions)
    cleared = [
        clause
        for file in (*(each.sections for each in library.amendments), *drafts)
        for clause, stage in _stages(file)
        if _action(stage) in ("repeal", "renumber")
    ]
    for file in drafts:
        for clause, stage in _stages(file):
            is_there = clause in added["provisions"] and not any(is_within(clause, c) for c in cleared)
            if is_there and _action(stage) == "insert":
                fields, name = stage.mapping(), file["id"].text()
                stage.content = fields | {"action": evolve(fields["action"], content="replace")}
                message = f"the rulebook now has {clause}, so {name} replaces it"
                hint = "if that is meant, write `action: replace`; if not, give the new one another number"
                cautions.append(
                    warning(
                        message,
                        stage.key_place,
                        code="provision-now-exists",
                        hint=hint,
                        clause=clause,
                        amendments=(name,),
                    )
                )
    clashes = _clashes(library, drafts, added)
    if clashes.names or clashes.tables or clashes.columns:
        library = _renamed(library, clashes)
    return evolve(library, cautions=tuple(cautions))


def before_name_collisions(timeline: Timeline) -> Timeline:
    """The rules under the names that the rulebook's own examples use."""
    library = timeline.library.as_written
    return timeline.restated(library) if library else timeline


def _stages(file: Sections) -> list[tuple[str, Node]]:
    """Each change in a file, with its clause. A malformed one is left for the reader of provisions."""
    provisions = file["provisions"].content
    if not isinstance(provisions, dict):
        return []
    return [
        (clause, stage)
        for clause, node in provisions.items()
        for stage in node.stages()
        if isinstance(stage.content, dict)
    ]


def _action(stage: Node) -> object:
    return stage.mapping()["action"].content if "action" in stage.mapping() else ""


def _clashes(library: Library, drafts: Sequence[Sections], added: Mapping[str, set[str]]) -> _Clashes:
    names, tables, columns = set[str](), set[str](), set[str]()
    stages = [pair for file in drafts for pair in _stages(file)]
    changed = [(c, _action(stage)) for c, stage in stages if _action(stage) in ("replace", "repeal")]
    displaced = {
        formula.name
        for version in library.versions
        if any(
            version.clause == c or (act == "repeal" and is_within(version.clause, c)) for c, act in changed
        )
        for formula in version.formulas
    }
    for _, stage in stages:
        if node := stage.mapping().get("formula"):
            for formula in read_formulas(node, ""):
                if formula.name in added["names"] - displaced and not _works_out_a_fact(formula, library):
                    names.add(formula.name)
    for file in drafts:
        names |= {
            value.text() for node in entries_in(file, "enumerations").values() for value in node.items()
        }
        for table, node in entries_in(file, "tables").items():
            fields = node.mapping()
            if "keys" in fields:
                tables.add(table)
            if "row_exists" in fields:
                names.add(fields["row_exists"].text())
            for heading, column in entries_in(fields, "columns").items():
                if not only_cites(column):
                    names.add(_fact(heading, column))
                    columns.add(f"{table}.{heading}")
    return _Clashes(names & added["names"], tables & added["tables"], columns & added["columns"])


def _fact(heading: str, column: Node) -> str:
    fields = column.content if isinstance(column.content, dict) else {}
    return fields["fact"].text() if "fact" in fields else heading


def _works_out_a_fact(formula: Formula, library: Library) -> bool:
    if formula.name not in library.schema.facts:
        return False
    try:
        # This refuses a formula that has a fact's name but cannot take its place.
        resolve_signature(parsed(formula), library.schema)
    except WemrulesError:
        return False
    return True


def _renamed(library: Library, clashes: _Clashes) -> Library:
    day_starts = library.schema.calendar.day_starts
    files = tuple(_renamed_file(file, clashes) for file in library.files)
    sections = (file["provisions"] for file in files if "provisions" in file)
    amendments = tuple(
        each
        if each.is_draft
        else read_amendment(_renamed_file(each.sections, clashes), day_starts, is_draft=False)
        for each in library.amendments
    )
    base = tuple(version for section in sections for version in read_provisions(section, day_starts))
    as_written = library.as_written or library
    return restated_again(
        evolve(library, files=files, base=base, amendments=amendments, as_written=as_written)
    )


def _renamed_file(file: Sections, clashes: _Clashes) -> Sections:
    def new(name: str) -> str:
        return name + SUFFIX if name in clashes.names else name

    def renamed(node: Node, field: str) -> Node:
        if isinstance(node.content, list):
            return evolve(node, content=[renamed(each, field) for each in node.content])
        if isinstance(node.content, dict):
            content = {
                new(key) if field == "titles" else key: renamed(n, key) for key, n in node.content.items()
            }
            return evolve(node, content=content)
        return (
            evolve(node, content=re.sub(r"\w+", lambda m: new(m[0]), node.content))
            if field in _NAMING_FIELDS
            else node
        )

    spelt = {**file, "tables": _moved_tables(file["tables"], clashes)} if "tables" in file else file
    return {name: node if name == "examples" else renamed(node, name) for name, node in spelt.items()}


def _moved_tables(section: Node, clashes: _Clashes) -> Node:
    """Each column is given its `fact`, so that its heading and its name in formulas can change apart."""
    tables = {}
    for table, node in section.mapping().items():
        fields, columns = dict(node.mapping()), {}
        for heading, column in entries_in(fields, "columns").items():
            own = column.content if isinstance(column.content, dict) else {"type": column}
            fact = {} if only_cites(column) else {"fact": evolve(column, content=_fact(heading, column))}
            moves = f"{table}.{heading}" in clashes.columns and table not in clashes.tables
            columns[heading + SUFFIX if moves else heading] = evolve(column, content={**own, **fact})
        if columns:
            fields["columns"] = evolve(fields["columns"], content=columns)
        tables[table + SUFFIX if table in clashes.tables else table] = evolve(node, content=fields)
    return evolve(section, content=tables)
